"""Files that ask for too much are refused, quickly and in little memory."""

import gzip
import io
import json
import re
import subprocess
import sys
import tracemalloc

import numpy as np
import psutil
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from clustering import InputError, read_graph
from clustering.io.source import memory
from tests.io.helpers import read, refusal
from tests.io.readers.dialects import saved
from tests.io.samples import FILES, ods, unzipped, zipped

# Reads each file with only 400 MB to spare, and prints what it was told.
CAPPED = """
import io, json, resource, sys
import psutil
from clustering.io.preview import preview
preview(io.StringIO("a,b"))
cap = psutil.Process().memory_info().data + 400 * 2**20
resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))
print(json.dumps({path: str(preview(path).error) for path in sys.argv[1:]}))
"""


@pytest.mark.parametrize("format", FILES)
def test_the_limits_on_edges_and_nodes_are_adjustable(format):
    assert "max_edges" in str(refusal(FILES[format], max_edges=1))
    assert "max_nodes" in str(refusal(FILES[format], max_nodes=3))
    assert read(FILES[format], max_edges=4, max_nodes=4).n_edges == 2


def test_the_limit_on_size_holds_once_unpacked():
    data = b"ann,bo\n" * 150_000
    for content in (data, gzip.compress(data), zipped({"calls.csv": data})):
        assert "max_megabytes" in str(refusal(content, max_megabytes=1))
        assert read(content, max_megabytes=2).n_edges == 1


def test_layers_of_packing_are_limited():
    data = b"a,b\n"
    for _ in range(9):
        data = gzip.compress(data)
    assert "layers" in str(refusal(data))


def test_xml_never_reads_another_file(tmp_path):
    (tmp_path / "other").write_text("private")
    doctype = f'<!DOCTYPE graphml [<!ENTITY e SYSTEM "{(tmp_path / "other").as_uri()}">]>'
    text = doctype + '<graphml><graph><node id="a"><data key="k">&e;</data></node></graph></graphml>'
    assert "entity" in str(refusal(text))


def greedy_files():
    sheets = unzipped(FILES["xlsx"])
    sheet = "xl/worksheets/sheet1.xml"
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    laughs = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    group = "{" + " ".join(f"n{node}" for node in range(5_000)) + "}"
    column = pa.DictionaryArray.from_arrays(pa.repeat(0, 20_000), ["a" * 100_000])
    parquet = pa.BufferOutputStream()
    pq.write_table(pa.table({"source": column, "target": column}), parquet, store_schema=False)
    cell = '<table:table-cell table:number-columns-repeated="9999" office:string-value="a"/>'
    repeated = f'<table:table-row table:number-rows-repeated="999999">{cell}</table:table-row>'
    return {
        "repeats.ods": ods({"Calls": [repeated]}),
        "deep.ods": ods({"Calls": ["<table:table-row>" * 100_000]}),
        "many.npz": zipped(unzipped(FILES["npz"]) | {"shape.npy": saved(np.save, np.array([4 * 10**7] * 2))}),
        "bomb.npz": zipped({"a.npy": saved(np.save, np.zeros((3000, 3000)))}),
        "many.dl": b"dl n=40000000 format=edgelist1\ndata:\n1 2\n",
        "deep.xgmml": b"<graph>" + b"<att>" * 100_000,
        "deep.cx2": b'[{"CXVersion": "2.0"}, ' + b'{"nodes": [' * 100_000,
        "deep.adjlist": b"a 2\nc {}\nb " + b"{1: " * 100_000 + b"}\n",
        "bomb.gz": gzip.compress(b"1 2\n" * 2**20) * 500,
        "bomb.zip": zipped({"edges.txt": b"1 2\n" * 10_000_000}),
        "far.xlsx": zipped(sheets | {sheet: sheets[sheet].replace(b"</sheetData>", far)}),
        "long.parquet": parquet.getvalue().to_pybytes(),
        "many.net": b"*Vertices 40000000\n",
        "many.mtx": b"%%MatrixMarket matrix coordinate pattern general\n9 9 99999999999\n",
        "wide.mtx": b"%%MatrixMarket matrix array real general\n40000000 40000000\n",
        "many.graph": b"40000000 1\n2\n1\n",
        "pairs.dot": f"graph {{ {group} -- {group} }}".encode(),
        "deep.dot": b"graph " + b"{" * 100_000,
        "deep.json": b"[" * 100_000,
        "deep.gml": b"graph [ " + b"a [ " * 100_000,
        "deep.graphml": b"<graphml>" + b"<graph>" * 100_000,
        "laughs.graphml": f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{laughs}]><graphml a="&e9;"/>'.encode(),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux to cap the memory")
def test_greedy_files_are_refused_under_a_memory_cap(tmp_path):
    files = greedy_files()
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    command = [sys.executable, "-c", CAPPED, *files]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=True)
    messages = json.loads(run.stdout)
    assert set(messages) == set(files)
    assert {
        name: text for name, text in messages.items() if "limit" not in text and "entity" not in text
    } == {}


class Counting(io.RawIOBase):
    """An endless table that cannot be rewound, as from a pipe."""

    given = 0

    def read(self, size):
        self.given += size
        return b"12,3456\n" * (size // 8)


def test_a_file_too_large_for_the_machine_is_refused_before_it_is_taken_in(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "free_memory", lambda: 100_000_000)
    rows = "".join(f"{at * 7919 % 99_991},{at * 104_729 % 99_989}\n" for at in range(50_000)).encode()
    (tmp_path / "calls.csv").write_bytes(rows * 40)
    (tmp_path / "calls.csv.gz").write_bytes(gzip.compress(rows, 1) * 40)
    pq.write_table(
        pa.table({"a": pa.repeat(1, 2_000_000), "b": pa.repeat(2, 2_000_000)}), tmp_path / "calls.pq"
    )
    for path in tmp_path.iterdir():
        tracemalloc.start()
        with pytest.raises(InputError, match=r"about [12]\d\d MB of memory.*100 MB free.*max_memory"):
            read_graph(path)
        peak, _ = tracemalloc.get_traced_memory()[1], tracemalloc.stop()
        assert peak < len(rows) * 40 / 2, path.name
    with pytest.raises(InputError, match="at least"):
        read_graph(pipe := Counting())
    assert pipe.given < 20_000_000


def test_the_limit_on_memory_can_be_set_and_the_message_gets_past_it():
    data = b"ann,bo\n" * 100_000
    allowed = re.search(r"max_memory to (\d+)", str(refusal(data, max_memory=1)))
    assert read(data, max_memory=int(allowed[1])).n_edges == 1
    assert "memory" in str(refusal("*Vertices 900000\n", max_memory=10))


def test_a_containers_limit_counts_without_its_cache_of_files(tmp_path):
    files = {"memory.max": "1000", "memory.current": "700", "memory.stat": "anon 500\ninactive_file 200"}
    for path, text in {
        "proc/self/cgroup": "0::/app\n",
        **{f"sys/fs/cgroup/{n}": t for n, t in files.items()},
    }.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text)
    assert memory._room_in_containers(tmp_path) == [500]
    assert 0 < memory.free_memory() <= psutil.virtual_memory().total


def test_a_graph_format_imports_no_other_reader(tmp_path):
    (tmp_path / "calls.gml").write_bytes(FILES["gml"])
    script = "import sys, clustering; clustering.read_graph(sys.argv[1]); print(*sys.modules)"
    modules = subprocess.check_output(
        [sys.executable, "-c", script, tmp_path / "calls.gml"], text=True
    ).split()
    assert not {"lxml", "xlrd", "python_calamine", "psutil", "networkx", "sklearn"}.intersection(modules)
    assert [name for name in modules if re.search(r"readers\.(named|numbered|xml|json)\.", name)] == [
        "clustering.io.readers.named.gml"
    ]
