import io
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from clustering import cluster, read_graph
from clustering.methods.registry import all_methods
from clustering.support.flags import flag
from clustering.workspace import load_workspace, save_workspace

COMMAND = [sys.executable, "-m", "clustering"]


def test_data_goes_to_stdout_and_talk_to_stderr(atlas):
    done = atlas("run ring.csv")
    table = done.table()
    assert list(table.columns[:2]) == ["node", "cluster"]
    cliques = table["node"].str[1:].astype(int) // 5
    assert table["cluster"].nunique() == len(set(zip(cliques, table["cluster"], strict=True))) == 6
    assert "30 nodes, 66 edges" in done.err
    assert "6 clusters" in done.err


def test_flags_reach_the_method_in_any_order(atlas):
    table = atlas(
        "run --starts 3 --no-slacken --seed 5 ring.csv --threshold=-0.5 --method barycentric"
    ).table()
    expected = cluster(read_graph("ring.csv"), "barycentric", 5, starts=3, slacken=False, threshold=-0.5)
    assert table["cluster"].tolist() == expected.labels.tolist()


def test_a_row_a_cluster(atlas):
    assert atlas("run ring.csv --method ganc --clusters").table()["size"].tolist() == [5] * 6


def test_quiet_keeps_only_warnings(atlas):
    assert atlas("run ring.csv --method ganc -q").err == ""
    assert atlas("run ring.csv --method leiden --resolution 0.001 -q").err.startswith("Warning: ")


def test_standard_input(atlas, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("ring.csv").read_bytes())))
    assert atlas("run - --method ganc").out == atlas("run ring.csv --method ganc").out != ""


def test_a_demo(atlas):
    assert len(atlas("run demo:karate --method ganc").table()) == 34


def test_preparation_in_rounds(atlas):
    assert len(atlas("run demo:karate --method ganc --drop-hubs 2 --then --drop-hubs 3").table()) == 29


def test_several_outputs_hold_the_same_clusters(atlas):
    expected = atlas("run ring.csv --method ganc").table()["cluster"].tolist()
    done = atlas(
        "run ring.csv --method ganc -o a.csv -o a.parquet -o a.xlsx -o a.graphml -o a.atlas -o a.svg"
    )
    assert (done.status, done.out) == (0, "")
    for table in (
        pd.read_csv("a.csv"),
        pd.read_parquet("a.parquet"),
        pd.read_excel("a.xlsx", engine="openpyxl"),
    ):
        assert table["cluster"].tolist() == expected
    assert [found for _, found in nx.read_graphml("a.graphml").nodes(data="cluster")] == expected
    assert load_workspace("a.atlas").runs[0].labels.tolist() == expected
    assert Path("a.svg").read_text(encoding="utf-8").count("<circle") == 30


def test_a_workspace_gives_its_run_and_names_unless_another_is_asked_for(atlas):
    atlas("run ring.csv --method ganc --k 3 -o a.atlas")
    work = load_workspace("a.atlas")
    work.names[0] = {2: "Ours"}
    save_workspace(work, "a.atlas")
    assert atlas("run a.atlas --clusters").table()["name"].tolist()[2:] == ["Ours"]
    assert atlas("run a.atlas --method ganc -o b.atlas").status == 0
    assert [run.n_clusters for run in load_workspace("b.atlas").runs] == [3, 6]


def test_a_damaged_workspace_is_called_one(atlas):
    atlas("run ring.csv --method ganc -o a.atlas")
    Path("a.atlas").write_bytes(Path("a.atlas").read_bytes()[:-40])
    assert "workspace" in atlas("run a.atlas").mistake()


def test_formulas_are_defused_unless_verbatim(atlas):
    Path("odd.csv").write_text("source,target\n=1+1,b\n")
    done = atlas("run odd.csv --method ganc")
    assert done.table()["node"][0] == "'=1+1"
    assert "--verbatim" in done.err
    assert atlas("run odd.csv --method ganc --verbatim").table()["node"][0] == "=1+1"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "FILE"),
        ("missing.csv", "missing.csv"),
        ("demo:karat", "Did you mean 'karate'?"),
        ("demo:karate --header 1", "--header is for reading a graph file"),
        ("ring.csv other.csv", "Did not expect 'other.csv'"),
        ("ring.csv --method gank", "Did you mean 'ganc'?"),
        ("ring.csv --method", "--method"),
        ("ring.csv --metod ganc", "The nearest is --method"),
        ("ring.csv --starts 3", "goes with --method barycentric or spring"),
        ("ring.csv --method barycentric --starts many", "--starts must be a whole number"),
        ("ring.csv --method leiden --resolution nan", "--resolution must be a number"),
        ("ring.csv --method ganc --k-min 5 --k-max 3", "--k-max"),
        ("ring.csv --seed -1", "--seed must be"),
        ("ring.csv --min-degree 9", "Nothing is left"),
        ("ring.csv -o out.doc", ".xlsx"),
        ("ring.csv -o nowhere/out.csv", "no folder nowhere"),
        ("ring.csv -o ./ring.csv", "never overwritten"),
    ],
)
def test_a_mistake_gives_one_message_and_writes_nothing(atlas, line, message):
    before = Path("ring.csv").read_bytes()
    assert message in atlas(f"run {line}").mistake()
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


def test_a_bad_file_offers_flags_that_work(atlas):
    Path("bad.csv").write_text("source,target,weight\na,b,1\nb,c,-2\nc,a,3\n")
    assert "--bad-weights drop" in atlas("run bad.csv --method ganc").mistake()
    assert len(atlas("run bad.csv --method ganc --bad-weights drop").table()) == 3


def test_the_help_has_every_method_and_flag(atlas):
    done = atlas("run --help")
    assert done.status == 0
    for method in all_methods():
        assert method.name in done.out
        assert all(flag(parameter.name) in done.out for parameter in method.parameters)


def test_names_survive_a_terminal_that_is_not_utf8(atlas):
    Path("far.csv").write_text("source,target\n東京,Zoë\n", encoding="utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(
        [*COMMAND, "run", "far.csv", "--method", "ganc"], capture_output=True, env=environment
    )
    assert done.returncode == 0
    assert "東京,0" in done.stdout.decode()


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe differently")
def test_a_reader_that_leaves_early_causes_no_traceback(atlas):
    words = [*COMMAND, "run", "ring.csv", "--method", "ganc", "-q"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
