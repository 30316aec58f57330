"""Tables that are no lists of edges, and tables that are no text."""

import io
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

from tests.io.helpers import edges, noted, read, refusal, values, weighted

PATH = weighted(("a", "b", 2), ("b", "c", 3))


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n",
        "name;a;b;c\na;;2,0;\nb;2,0;;3,0\nc;;3,0;\n",
        ",c,a,b\na,0,0,2\nb,3,2,0\nc,0,0,3\n",
        ",a,b,c\na,-\nb,2,-\nc,0,3,-\n",
        ",a,b,c\na,NA,2,0\n  \nb,2,NA,3\nc,0,3,NA\n",
        "a,b,c\n0,2,0\n2,0,3\n0,3,0\n",
        "a b c\na 0 2 0\nb 2 0 3\nc 0 3 0\n",
        "a,0,2,0\nb,2,0,3\nc,0,3,0\n",
        "Trade\n,Buyer,,Other\n,a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n",
        ",a,b,c,Total\na,0,2,0,2\nb,2,0,3,5\nc,0,3,0,3\nTotal,2,5,3,10\n",
        ",A,B,C\na,0,2,0\nb,2,0,3\nc,0,3,0\n",
    ],
)
def test_matrices(text):
    graph = read(text)
    assert edges(graph) == PATH
    assert graph.names == ("a", "b", "c")


@pytest.mark.parametrize("n", [3, 4, 5, 12, 250])
@pytest.mark.parametrize("named", ["bare", "columns", "both"])
def test_matrices_of_numbered_nodes(n, named):
    upper = np.triu(np.random.default_rng(n).integers(0, 3, (n, n)), 1)
    upper[0, 1] = 1
    frame = pd.DataFrame(upper + upper.T)
    graph = read(frame.to_csv(index=named == "both", header=named != "bare"))
    assert graph.names == tuple(map(str, range(n)))
    assert (graph.adjacency.toarray() == frame.to_numpy()).all()


def test_a_few_edges_are_no_matrix():
    assert edges(read("0 1 2\n1 2 3\n2 0 1\n")) == weighted(("0", "1", 2), ("1", "2", 3), ("2", "0", 1))
    assert read("".join(f"{at} {at + 1} 1 1700000000\n" for at in range(1, 5))).n_edges == 4


def test_a_matrix_of_two_kinds_of_node():
    graph = read(",fair,ball\nann,1,\nbo,x,2\n")
    assert edges(graph) == weighted(("ann", "fair"), ("bo", "fair"), ("bo", "ball", 2))
    assert noted(graph, "two kinds")


def test_faults_of_matrices():
    error = refusal(",a,b,c\na,1,0.5,0\nb,0.5,1,-0.2\nc,0,-0.2,1\n")
    assert error.line == 3
    assert {"bad_weights": "abs"} in error.remedies.values()
    assert "earlier" in str(refusal(",a,b,b\na,0,1,1\nb,1,0,1\nb,1,1,0\n"))
    assert "square" in str(refusal("0,1,1,0\n1,0,0,1\n", table="matrix"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("a b c d\nb c\nc\nd\ne\n", None),
        ("a: b c d\nb: c\nc:\ne:\n", None),
        ("a,b,c,d\nb,c,,\ne,,,\n", "g.adjlist"),
    ],
)
def test_neighbour_lists(text, name):
    graph = read(text, name)
    assert edges(graph) == weighted("ab", "ac", "ad", "bc")
    assert sorted(graph.names) == list("abcde")


def test_neighbour_lists_of_numbers():
    assert edges(read("1 2 3 4\n2 3\n3\n4\n")) == weighted("12", "13", "14", "23")
    assert edges(read("1 2 3\n2 3 4\n", table="neighbours")) == weighted("12", "13", "23", "24")


def test_points_are_joined_only_on_request():
    text = "name,x,y,kind\np,0.1,0.5,u\nq,0.2,0.6,u\nr,9.1,0.4,v\ns,9.3,0.7,v\n"
    assert {"table": "points"} in refusal(text).remedies.values()
    graph = read(text, table="points", neighbours=1)
    assert set(edges(graph)) == {("p", "q"), ("r", "s")}
    assert values(graph, "kind")["r"] == "v"
    assert values(graph, "x")["s"] == 9.3
    assert set(edges(read(text, table="points", neighbours=1, coordinates="y"))) >= {("p", "r")}
    assert refusal(text.replace("9.1", ""), table="points").line == 4


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_a_workbooks_cells_are_read_as_typed():
    rows = [
        ["Calls"],
        [],
        [None, "From", "To", "Count"],
        [None, 7, "007", 1.234],
        [None, "7", date(2024, 3, 1), 2],
    ]
    assert edges(read(workbook(One=rows))) == weighted(("7", "007", 1.234), ("7", "2024-03-01", 2))


def test_faults_in_a_workbook_name_their_row():
    error = refusal(workbook(One=[[], ["from", "to", "weight"], ["a", "b", 1], [], ["b", "c", "#DIV/0!"]]))
    assert error.line == 5
    assert "#DIV/0!" in str(error)


def test_the_sheet_of_edges_is_found_and_the_sheet_of_nodes_joined():
    data = workbook(
        About=[["Made in March"]],
        Nodes=[["id", "team"], ["a", "red"], ["b", "blue"]],
        Calls=[["from", "to"], ["a", "b"]],
        Grid=[[None, "a", "b", "c"], ["a", 0, 2, 0], ["b", 2, 0, 3], ["c", 0, 3, 0]],
    )
    graph = read(data)
    assert edges(graph) == weighted("ab")
    assert values(graph, "team") == {"a": "red", "b": "blue"}
    assert edges(read(data, sheet="grid")) == edges(read(data, sheet=4)) == PATH
    assert "About, Nodes" in str(refusal(data, sheet="Other"))


def test_parquet_columns_of_any_type():
    frame = pd.DataFrame(
        {
            "to": pd.Categorical(["007", "7", None]),
            "from": [7.0, 8.0, 9.0],
            "weight": [2, None, 1],
            "more": [[1], [], []],
        },
        index=[5, 3, 9],
    )
    graph = read(frame.to_parquet())
    assert edges(graph) == weighted(("7", "007", 2), ("8", "7"))
    assert "9" in graph.names
    matrix = pd.DataFrame([[0, 2, 0], [2, 0, 3], [0, 3, 0]], list("abc"), list("abc"))
    assert edges(read(matrix.to_parquet())) == PATH
