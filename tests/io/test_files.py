"""Paths, open files, archives and the preview."""

import bz2
import gzip
import hashlib
import io
import lzma
import tarfile

import pytest

from clustering import InputError, read_graph
from clustering.io.preview import preview
from tests.io.helpers import edges, noted, read, refusal, upload, weighted
from tests.io.samples import FILES, TEXTS, zipped

CALLS = weighted(("ann", "bo", 2), ("bo", "cy", 3))


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "calls.csv"
    path.write_bytes(FILES["text"])
    with path.open("rb") as binary, path.open() as text:
        for file in (path, str(path), binary, text):
            graph = read_graph(file, count_repeats=True)
            assert edges(graph) == CALLS
            assert (graph.origin.name, graph.origin.options) == ("calls.csv", {"count_repeats": True})
            assert graph.origin.sha256 == hashlib.sha256(FILES["text"]).hexdigest()


def test_pasted_text_can_be_read_twice():
    pasted = io.StringIO("Zoë,李\r\n")
    assert read_graph(pasted).names == read_graph(pasted).names == ("Zoë", "李")


def test_what_is_no_file(tmp_path):
    closed = io.BytesIO()
    closed.close()
    for file, words in [
        (tmp_path / "gone.csv", "no file"),
        (tmp_path, "folder"),
        ("a,b\nb,c", "StringIO"),
        ("nul\0", "Cannot read"),
        (closed, "Cannot read"),
        (3, "as_graph"),
    ]:
        with pytest.raises(InputError, match=words):
            read_graph(file)


def tarred(data):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        for name in ("set/README", "set/out.calls"):
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return file.getvalue()


@pytest.mark.parametrize("format", FILES)
@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, tarred, lambda d: zipped({"g": d})]
)
def test_every_format_can_be_packed(format, pack):
    assert edges(read(pack(FILES[format]))) == edges(read(FILES[format]))


def test_the_graph_is_found_among_other_members():
    clutter = {"__MACOSX/._calls.csv": "x", "README.txt": "about", ".DS_Store": "x"}
    assert edges(read(zipped({**clutter, "calls.csv": TEXTS["text"]}))) == CALLS
    assert read(zipped({"calls.txt": "About the calls", "calls.gml": TEXTS["gml"]})).n_edges == 2
    graph = read(zipped({"nodes.csv": "id\nann", "calls.csv": TEXTS["text"]}))
    assert edges(graph) == CALLS
    assert noted(graph, "calls.csv")


def test_several_graphs_in_an_archive_are_offered():
    data = zipped({"march.csv": "a,b\n", "april.csv": "c,d\n"})
    assert [edges(read(data, **way)) for way in refusal(data).remedies.values()] == [
        weighted("ab"),
        weighted("cd"),
    ]
    assert preview(upload(data)).choices["member"] == ("march.csv", "april.csv")


def test_a_given_format_is_obeyed_or_refused():
    assert edges(read("a likes b c\n", format="sif")) == weighted("ab", "ac")
    assert "Excel" in str(refusal("a,b\n", format="xlsx"))
    assert "GML" in str(refusal(FILES["xlsx"], format="gml"))


def test_the_preview_shows_each_guess():
    seen = preview(upload("Calls\n\nvon;nach;Anzahl;Jahr\nJörg;bo;0,5;1999\n".encode("cp1252")))
    assert seen.error is None
    assert seen.used == {
        "format": "text",
        "encoding": "cp1252",
        "separator": "semicolon",
        "header": 3,
        "table": "edges",
        "source": "von",
        "target": "nach",
        "weight": "Anzahl",
        "time": "Jahr",
        "decimal": "comma",
    }
    assert seen.choices["weight"] == ("none", "Anzahl", "Jahr")
    assert seen.rows.to_dict("records") == [{"von": "Jörg", "nach": "bo", "Anzahl": "0,5", "Jahr": "1999"}]
    assert seen.lines[:2] == [(1, "Calls"), (2, "")]


@pytest.mark.parametrize(
    "content",
    [
        *FILES.values(),
        "1 2 3\n2 3 4\n",
        "# from to\na b\n",
        "Title\n\na,b\nb,c\n",
        "a -> b\nb -> c\n",
        "a b {'weight': 2}\n",
        ",a,b\na,0,1\nb,1,0\n",
        "sep=;\nfrom;to\na;b\n",
        "1 2\t3\n2 3\t4\n",
        "6 15\n" + "".join(f"{one} {other}\n" for one in range(1, 7) for other in range(1, one)),
    ],
    ids=lambda content: ascii(content[:12]),
)
def test_giving_the_guesses_back_changes_nothing(content):
    seen = preview(upload(content))
    again = read(content, **seen.used)
    assert (again.names, edges(again)) == (seen.graph.names, edges(seen.graph))


def test_the_preview_of_a_fault_shows_its_lines_and_ways_out():
    text = "from,to,weight\n" + "a,b,1\n" * 20 + "b,c,inf\n" + "c,d,1\n" * 5
    seen = preview(upload(text))
    assert (seen.graph, seen.error.line) == (None, 22)
    assert [line for line, _ in seen.lines] == [20, 21, 22, 23, 24]
    assert dict(seen.lines)[22] == "b,c,inf"
    assert list(seen.rows) == ["from", "to", "weight"]
    assert all(preview(upload(text), **way).graph for way in seen.error.remedies.values())


def test_the_preview_never_raises_and_has_no_lines_for_a_workbook(tmp_path):
    assert "no file" in str(preview(tmp_path / "gone").error)
    assert "header" in str(preview(upload("a,b"), header=-1).error)
    seen = preview(upload(FILES["xlsx"]))
    assert (seen.lines, seen.choices["sheet"], len(seen.rows)) == ([], ("Sheet1",), 3)
