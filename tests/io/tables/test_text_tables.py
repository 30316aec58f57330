"""Tables in text, as people and programs write them."""

import pytest

from tests.io.helpers import edges, noted, read, refusal, weighted

PATH = weighted(("ann", "bo"), ("bo", "cy"))
HEAVY = weighted(("ann", "bo", 2), ("bo", "cy", 0.5))


@pytest.mark.parametrize(
    "text",
    [
        "ann,bo\nbo,cy",
        "ann bo\n  bo   cy  \n",
        "ann\tbo\rbo\tcy\r",
        "ann|bo\r\r\nbo|cy\r\r\n",
        "ann, bo\nbo, cy\n",
        "ann -> bo\nbo -> cy\n",
        "ann -- bo\nbo -- cy\n",
        "ann - bo\nbo - cy\n",
        "[('ann', 'bo'), ('bo', 'cy')]",
        '[\n  ("ann", "bo"),\n  ("bo", "cy"),\n]\n',
        "ann\t\tbo\nbo\tcy\n",
        "ann bo 1700000000.25\nbo cy 1700000500.5\n",
        "SUID,interaction,name,selected\n71,pp,ann (pp) bo,false\n72,pp,bo (pp) cy,false\n",
        "ann->bo\nbo->cy\n",
        '"ann", "bo"\n"bo" ,"cy"\n',
        '"ann" "bo"\n"bo" "cy"\n',
        "SOURCE;TARGET;\nann;bo;\nbo;cy;\n;;\n",
        "sep=:\nfrom:to\nann:bo\nbo:cy\n",
        "Target,Source\nbo,ann\ncy,bo\n",
        "Node 1,Node 2\nann,bo\nbo,cy\n",
        "V1,V2\nann,bo\nbo,cy\n",
        "u,v\nann,bo\nbo,cy\n",
        "Person A,Person B\nann,bo\nbo,cy\n",
        "employee,manager\nann,bo\nbo,cy\n",
        "name,friend\nann,bo\nbo,cy\n",
        "0,1\nann,bo\nbo,cy\n",
        ",0,1\n0,ann,bo\n1,bo,cy\n",
        '"","V1","V2"\n"1","ann","bo"\n"2","bo","cy"\n',
        '"from" "to"\n"1" "ann" "bo"\n"2" "bo" "cy"\n',
        "1,ann,bo\n2,bo,cy\n",
        "id,who,whom\n7,ann,bo\n9,bo,cy\n",
        "date,who,whom\n2024-01-05,ann,bo\n2024-01-06,bo,cy\n",
        "ann,likes,bo\nbo,likes,cy\n",
        "ann bo {}\nbo cy {}\n",
        "# Directed graph: calls, March\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\nann\tbo\nbo\tcy\n",
        "#source,target\nann,bo\nbo,cy\n",
        "#made by hand\nann,bo\n# one, two\nbo,cy\n// the end\n",
        "Calls in March\n\nann,bo\nbo,cy\n",
        "Calls in March\nann bo\nbo cy\n",
        "Exported,today\nBy,me\n\nfrom,to\nann,bo\nbo,cy\n",
        "from,to\nann,bo\nfrom,to\nbo,cy\n",
        "from,to\nann,bo\n   \nbo,cy\n\nMade with a spreadsheet\n",
        "| from | to |\n|------|----|\n| ann | bo |\n| bo | cy |\n",
        " from | to\n------+----\n ann | bo\n bo | cy\n(2 rows)\n",
        "```csv\nann,bo\nbo,cy\n```\n",
        'from,to,note\nann,bo,"two\n# lines"\nbo,cy,5" disk\n',
        "source,target,id\nann,bo,17\nbo,cy,4\n",
        "source,target,Year\nann,bo,1999\nbo,cy,2004\n",
        "source,target,distance\nann,bo,17\nbo,cy,4\n",
        "ann,bo,1999\nbo,cy,2004\n",
        "ann,bo,20240131\nbo,cy,20240201\n",
        "ann bo 1700000000\nbo cy 1700000500\n",
        "1700000000 ann bo\n1700000500 bo cy\n",
        "ann,bo,2024-01-31\nbo,cy,2024-02-01\n",
    ],
)
def test_unweighted_forms(text):
    graph = read(text)
    assert edges(graph) == PATH
    assert sorted(graph.names) == ["ann", "bo", "cy"]


@pytest.mark.parametrize(
    "text",
    [
        "ann,bo,2\nbo,cy,0.5\n",
        "ann;bo;2\nbo;cy;0,5\n",
        "ann;bo;2,0\nbo;cy;0,5\n",
        "ann bo 2,0\nbo cy 0,5\n",
        "ann\tbo\t2\nbo\tcy\t0,5\n",
        'ann,bo,2\nbo,cy,"0,5"\n',
        "ann bo 2 1700000000\nbo cy 5e-1 1700000500\n",
        "weight,to,from\n2,bo,ann\n.5,cy,bo\n",
        "Id,Source,Target,Type,Year,Weight\n0,ann,bo,Undirected,1999,2\n1,bo,cy,Undirected,2001,0.5\n",
        "who,whom,minutes\nann,bo,2\nbo,cy,0.5\n",
        "gene_a,gene_b,kind,combined_score\nann,bo,x,2\nbo,cy,y,0.5\n",
        "#node1\tnode2\tscore\nann\tbo\t2\nbo\tcy\t0.5\n",
        "#,from,to,value\n1,ann,bo,2\n2,bo,cy,0.5\n",
        "Unnamed: 0,p,q,w\n0,ann,bo,2\n1,bo,cy,0.5\n",
        "from,to,count\nann,bo,2\nbo,cy,0.5\nTotal,,2.5\n",
        "ann bo {'colour': 'red', 'weight': 2}\nbo cy {'weight': np.float64(0.5)}\n",
        "ann,bo,{'weight': 2}\nbo,cy,{'weight': 0.5, 'kind': 'x'}\n",
    ],
)
def test_weighted_forms(text):
    graph = read(text)
    assert edges(graph) == HEAVY
    assert graph.n_nodes == 3


@pytest.mark.parametrize(
    "rows",
    [
        [("a", "b"), ("c", "d")],
        [("1", "2"), ("3", "4")],
        [("0", "1"), ("1", "2"), ("2", "0")],
        [("node1", "node2"), ("node3", "node4")],
        [("user1", "user2"), ("user2", "ann")],
        [("head", "tail"), ("tail", "dog")],
        [("cat", "dog"), ("dog", "bone"), ("parent", "child"), ("dog", "tail")],
        [("#rust", "F#"), ("C#", "#go"), ("%d", "%s")],
        [("New York", "Los Angeles"), ("Los Angeles", "San Jose")],
        [("gi|1", "gi|2"), ("gi|2", "gi|3")],
        [("10.0.0.1", "10.0.0.2"), ("10.0.0.3", "10.0.0.4"), ("10.0.0.5", "10.0.0.6")],
        [("1.1", "1.2"), ("1.2", "2.1"), ("2.1", "1.1")],
        [("<b>", "<i>"), ("[x]", "{y}")],
        [("graph", "node"), ("node", "edge")],
        [("http://a.org/", "http://b.org/"), ("http://b.org/", "http://c.org/")],
    ],
)
@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_a_first_row_of_names_is_an_edge(rows, separator):
    assert edges(read("\n".join(map(separator.join, rows)))) == weighted(*rows)


def test_a_header_of_unknown_words_is_known_by_touching_nothing():
    ring = [(f"{one}x", f"{other}x") for one, other in zip("abcdefghijkl", "bcdefghijkla", strict=True)]
    body = "\n".join(map(",".join, ring))
    graph = read("Maler,Modell\n" + body)
    assert edges(graph) == weighted(*ring)
    assert noted(graph, "header=0")
    assert read("Maler,Modell\n" + body, header=0).n_edges == 13


def test_the_usual_headings_may_be_nodes_too():
    assert edges(read("from,to\ngo,to\nfar,from\n")) == weighted(("go", "to"), ("far", "from"))


def test_a_doubtful_first_row_is_kept_with_a_note():
    graph = read("Maler,Modell\nann,bo\ncy,di\n")
    assert graph.n_edges == 3
    assert noted(graph, "set header=1")
    assert read("Maler,Modell\nann,bo\ncy,di\n", header=1).n_edges == 2


def test_each_guess_can_be_overridden():
    text = "junk:x\np:q:r:s\n9:ann:bo:2\n9:bo:cy:0.5\n"
    assert edges(read(text, separator=":", header=2, source="q", target=3, weight="S")) == HEAVY
    assert edges(read("a,b,weight\nann,bo,2\nbo,cy,x\n", weight="none")) == PATH
    assert edges(read("source,target\nann,bo\n", header=0)) == weighted(("source", "target"), ("ann", "bo"))
    assert edges(read("s,t,year\nann,bo,1999\n", weight="year")) == weighted(("ann", "bo", 1999))


def test_separators_inside_quotes_and_other_separators_inside_names():
    assert edges(read('"Li, A","say ""hi"""\n')) == weighted(("Li, A", 'say "hi"'))
    assert edges(read("Li, A;Wu, B\nWu, B;Xu, C\n")) == weighted(("Li, A", "Wu, B"), ("Wu, B", "Xu, C"))
    assert edges(read('"Li A" "Wu B" 2\n')) == weighted(("Li A", "Wu B", 2))
    assert edges(read('"\tthe\nthe\t"Big" Al\n')) == weighted(('"', "the"), ("the", '"Big" Al'))


def test_spaces_and_tabs_may_mix_between_numbers():
    assert edges(read("1 2\t3\n2 3\t4\n")) == weighted(("1", "2", 3), ("2", "3", 4))
    assert edges(read("1\t2\n2 3\n3\t4\n")) == weighted(("1", "2"), ("2", "3"), ("3", "4"))


def test_short_rows_are_lone_nodes_and_blank_weights():
    graph = read("ann,bo,2\nbo,cy\ndi\n")
    assert edges(graph) == weighted(("ann", "bo", 2), ("bo", "cy"))
    assert "di" in graph.names
    assert read("ann,bo\n\nbo,cy,2\ncy,di,3\n").n_edges == 3
    assert read("from,to,weight\n#rust,go\nann,bo,2\n").n_edges == 2
    assert read("di,\nann,bo\nbo,cy\n").n_nodes == 4


def test_ratings_are_weights_and_no_nodes():
    assert edges(read("1,Up,3\n2,Up,1\n3,Jaws,2\n4,Heat,2\n5,Heat,1\n6,Big,3\n"))["1", "Up"] == 3


def test_a_line_of_counts_is_no_edge():
    pairs = [(str(one), str(other)) for one in range(1, 7) for other in range(1, one)]
    graph = read("\n".join(["6 15", *map(" ".join, pairs)]))
    assert edges(graph) == weighted(*pairs)


def test_konect_keeps_two_kinds_of_node_apart():
    graph = read("% bip unweighted\n% 2 2 1\n1 1\n2 1\n")
    assert edges(graph) == weighted(("left 1", "right 1"), ("left 2", "right 1"))
    assert noted(read("% asym unweighted\n1 2\n"), "Direction was dropped")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("from,to\nann,bo\nLi, A,cy\n", 3, "3 cells"),
        ("from,to,weight\nann,bo,0,5\nbo,cy,1,5\n", 2, "4 cells"),
        ("Oslo Bergen\nNew York Oslo\nBergen Bodo\nOslo Bodo\n", 2, "3 cells"),
        ("Oslo Bergen 1\nNew York Oslo 2\nBergen Bodo 4\nOslo Bodo 1\n", 2, "4 cells"),
        ('from,to\nann,"bo\nbo,cy\n', 2, "never closed"),
        ("from,to\nann,bo\nbo;cy\ncy,di\n", 3, "another separator"),
        ("# note\n\nfrom,to,weight\n\nann,bo,1\n# note\n\nbo,cy,-1\n", 8, "negative"),
        ('from,to,note,weight\nann,bo,"a\nb",1\nbo,cy,,many\n', 4, "many"),
        ("ann,bo,1\nbo,cy,2\ncy,di,high\n", 3, "high"),
        ("ann,bo,high\nbo,cy,2\ncy,di,1\n", 1, "high"),
        ('from,to,weight\nann,bo,"1,234"\n', 2, "thousands"),
    ],
)
def test_faults_name_their_line(text, line, words):
    error = refusal(text)
    assert error.line == line
    assert f"line {line}" in str(error)
    assert words in str(error)
    for remedy in list(error.remedies.values())[:1]:
        assert read(text, **remedy).n_nodes


@pytest.mark.parametrize(
    "text", ["", "\n \n", "# nothing\n", "from,to\n", "ann\nbo\n", "name,count\nann,3\n", "Id,Label\n1,Ann\n"]
)
def test_no_edges(text):
    assert "no edges" in str(refusal(text))


def test_wrong_options_list_the_choices():
    assert "from, to" in str(refusal("from,to\na,b\n", source="frm"))
    assert "Choose two" in str(refusal("from,to\na,b\n", source="to", target="to"))
    assert "Line 9" in str(refusal("from,to\na,b\n", header=9))
    assert "one character" in str(refusal("from,to\na,b\n", separator="::"))
    assert "Did you mean 'sheet'" in str(refusal("from,to\na,b\n", shet="x"))
