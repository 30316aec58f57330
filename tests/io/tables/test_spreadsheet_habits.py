"""What a spreadsheet or its user adds to a table changes nothing in the graph."""

import csv
import io

import pytest

from benchmarks.inputs.random_tables import random_table
from benchmarks.tables import outcome
from tests.io.helpers import edges, noted, read, weighted

R_MATRIX = ",V1,V2,V3,V4\n1,0,3,2,0\n2,3,0,4,0\n3,2,4,0,1\n4,0,0,1,0\n"
TICKS = "Member,Choir,Chess,Rowing\nann,{y},{n},{y}\nbo,{y},{y},{n}\ncy,{n},{y},{n}\ndi,{n},{y},{y}\n"
PADDINGS = {
    "a column": lambda rows: [[*row, ""] for row in rows],
    "columns and rows": lambda rows: [[*row, "", "", ""] for row in [*rows, *[[""] * len(rows[0])] * 3]],
    "many rows": lambda rows: rows + [[""] * len(rows[0])] * 700,
}


def padded(text, padding):
    separator = next((mark for mark in "\t;" if mark in text.partition("\n")[0]), ",")
    file = io.StringIO()
    rows = list(csv.reader(io.StringIO(text), delimiter=separator))
    csv.writer(file, delimiter=separator, lineterminator="\n").writerows(PADDINGS[padding](rows))
    return file.getvalue()


@pytest.mark.sweep
@pytest.mark.parametrize("padding", PADDINGS)
def test_blank_cells_at_the_end_of_generated_tables(padding):
    cases = [case for case in map(random_table, range(40)) if case.headings != "none"]
    assert [outcome(case._replace(text=padded(case.text, padding))) for case in cases] == [
        outcome(case) for case in cases
    ]


@pytest.mark.parametrize("padding", PADDINGS)
def test_blank_cells_at_the_end_of_a_matrix(padding):
    expected = weighted(("1", "2", 3), ("1", "3", 2), ("2", "3", 4), ("3", "4", 1))
    assert edges(read(padded(R_MATRIX, padding))) == expected


def test_a_blank_last_column_of_a_matrix_is_still_a_node():
    graph = read("a,,1,1,\nb,1,,1,\nc,1,1,,\nd,,,,\n", table="matrix")
    assert (graph.names, graph.n_edges) == (("a", "b", "c", "d"), 3)


def test_a_header_in_a_comment_may_end_in_a_tab():
    graph = read("#node1\tnode2\tyear\tscore\t\nann\tbo\t2001\t0.5\t\nbo\tcy\t2002\t0.25\t\n")
    assert edges(graph) == weighted(("ann", "bo", 0.5), ("bo", "cy", 0.25))


@pytest.mark.parametrize(
    "table", [TICKS.format(y="x", n=""), "lender,borrower\nB1,B2\nB2,B3\nB3,B1\nB3,B4\n", R_MATRIX]
)
def test_a_title_of_one_word(table):
    graph = read("Export" + "," * table.partition("\n")[0].count(",") + "\n" + table)
    assert (graph.names, edges(graph)) == (read(table).names, edges(read(table)))
    assert noted(graph, "Export")


def test_a_first_node_without_an_edge_is_no_title():
    assert read("zed,\nann,bo\nbo,cy\ncy,ann\ncy,di\n").names == ("zed", "ann", "bo", "cy", "di")


@pytest.mark.parametrize(
    ("yes", "no"), [("\uff11", "\uff10"), ("1.00", "0.00"), ("1E+00", "0E+00"), ("\uff38", "")]
)
def test_ticks_however_they_are_written(yes, no):
    assert edges(read(TICKS.format(y=yes, n=no))) == edges(read(TICKS.format(y="x", n="")))


@pytest.mark.parametrize("blank", ["NaN", "NA", "<NA>"])
def test_ids_with_a_point_beside_a_word_for_a_blank(blank):
    graph = read(f"source,target\n1,2.0\n2,3.0\n3,1.0\n4,{blank}\n")
    assert (graph.names, edges(graph)) == (("1", "2", "3", "4"), weighted("12", "23", "13"))


def test_a_thousand_is_no_tick():
    graph = read("Member\tA\tB\nann\t1,000\t2,500.5\nbo\t3\t\n", table="memberships")
    assert edges(graph) == weighted(("ann", "A", 1000), ("ann", "B", 2500.5), ("bo", "A", 3))


def test_a_matrix_takes_the_same_ticks():
    assert edges(read(",a,b,c\na,,\uff38,\nb,\uff38,,\uff38\nc,,\uff38,\n")) == weighted("ab", "bc")
