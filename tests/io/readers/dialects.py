"""One graph as the formats' various writers spell it: ann to bo with weight 2, and bo to cy with weight 3."""

import io
import json

import numpy as np
import pandas as pd
from scipy import sparse

from tests.io.samples import npz, ods, xls

MATRIX = np.array([[0, 2, 0], [2, 0, 3], [0, 3, 0]])
PEOPLE = ["ann", "bo", "cy"]
CALLS = [(0, 1, 2), (1, 2, 3)]


def saved(save, *arrays, **named):
    file = io.BytesIO()
    save(file, *arrays, **named)
    return file.getvalue()


def _person(at, **more):
    return {"labels": ["Person"], "properties": {"name": PEOPLE[at]}, **more}


def _call(weight, **more):
    return {"type": "CALLS", "properties": {"weight": weight}, **more}


def _low(number):
    return {"low": number, "high": 0}


def _apoc(at):
    return _person(at, type="node", id=str(at))


_APOC = [
    {**_call(weight, id=str(one), label="CALLS", start=_apoc(one), end=_apoc(other)), "type": "relationship"}
    for one, other, weight in CALLS
]
_SEGMENTS = [
    {
        "start": _person(one, identity=one),
        "relationship": _call(weight, identity=one, start=one, end=other),
        "end": _person(other, identity=other),
    }
    for one, other, weight in CALLS
]
_DOCUMENTS = {
    "CX2 with aliases and defaults": [
        {"CXVersion": "2.0", "hasFragments": True},
        {
            "attributeDeclarations": [
                {
                    "nodes": {"name": {"a": "n", "d": "string"}},
                    "edges": {"weight": {"a": "w", "d": "double", "v": 2}},
                }
            ]
        },
        {"nodes": [{"id": at, "x": at, "y": 0, "v": {"n": name}} for at, name in enumerate(PEOPLE)]},
        {"edges": [{"id": 0, "s": 0, "t": 1}]},
        {"edges": [{"id": 1, "s": 1, "t": 2, "v": {"w": 3}}]},
        {"status": [{"error": "", "success": True}]},
    ],
    "CX": [
        {"numberVerification": [{"longNumber": 281474976710655}]},
        {"metaData": [{"name": "nodes"}]},
        {"nodes": [{"@id": at, "n": name} for at, name in enumerate(PEOPLE)]},
        {"edges": [{"@id": 7 + one, "s": one, "t": other, "i": "calls"} for one, other, _ in CALLS]},
        {
            "edgeAttributes": [
                {"po": 7 + one, "n": "weight", "v": str(w), "d": "double"} for one, _, w in CALLS
            ]
        },
        {"cartesianLayout": [{"node": 0, "x": 1, "y": 2}]},
    ],
    "VOSviewer": {
        "network": {
            "items": [
                {
                    "id": at + 1,
                    "label": name,
                    "cluster": 1,
                    "weights": {"Links": 1},
                    "scores": {"Year": 2020.5},
                }
                for at, name in enumerate(PEOPLE)
            ],
            "links": [
                {"source_id": one + 1, "target_id": other + 1, "strength": w} for one, other, w in CALLS
            ],
            "clusters": [{"cluster": 1, "label": "All"}],
        },
        "config": {"terminology": {"item": "Author"}},
    },
    "APOC's object": {"nodes": list(map(_apoc, range(3))), "rels": _APOC},
    "APOC's array": [*map(_apoc, range(3)), *_APOC],
    "Neo4j's browser, which repeats": [
        {"p": {"segments": _SEGMENTS[:count], "length": count}} for count in (1, 2)
    ],
    "Neo4j's driver": [
        {
            "keys": ["a", "r", "b"],
            "_fields": [
                _person(one, identity=_low(one)),
                _call(_low(weight), identity=_low(one), start=_low(one), end=_low(other)),
                _person(other, identity=_low(other)),
            ],
        }
        for one, other, weight in CALLS
    ],
    "Neo4j's HTTP API": {
        "results": [
            {
                "data": [
                    {
                        "graph": {
                            "nodes": [_person(at, id=str(at)) for at in (one, other)],
                            "relationships": [_call(w, id=str(one), startNode=str(one), endNode=str(other))],
                        }
                    }
                    for one, other, w in CALLS
                ]
            }
        ]
    },
}
_BLANK_ROWS = (
    '<table:table-row table:number-rows-repeated="{}">'
    '<table:table-cell table:number-columns-repeated="999"/></table:table-row>'
)
_TABLE = [["from", "to", "count"], ["ann", "bo", 2], ["bo", "cy", 3]]

DIALECTS = {
    **{name: json.dumps(document) for name, document in _DOCUMENTS.items()},
    "APOC's CSV of a query": '"_start:id","_end:id","_type:label","weight:int"\n0,1,CALLS,2\n1,2,CALLS,3\n',
    "Neo4j's import tool": ":START_ID(Person);weight:float;:END_ID(Person);:TYPE\nann;2;bo;C\nbo;3;cy;C\n",
    "APOC's CSV of objects": pd.DataFrame(_SEGMENTS).map(json.dumps).to_csv(index=False),
    "Neo4j's patterns": """p
"(:Person {name: ""ann""})-[:CALLS {weight: 2}]->(:Person {name: ""bo""})"
"(:Person {name: ""cy""})<-[:CALLS {weight: 3, note: ""a, (b)""}]-(:Person {name: ""bo""})"
""",
    "Gephi's GDF": """nodedef> name VARCHAR,label VARCHAR,color VARCHAR,visible BOOLEAN default true
0,"ann",'153,153,153',true
1,"bo",'153,153,153',
2,"cy",'153,153,153',false
edgedef> node1,node2,weight DOUBLE,directed BOOLEAN,color VARCHAR
0,1,2.0,false,'1,2,3'
1,2,3.0,true,'1,2,3'
""",
    "GDF from a spreadsheet": "nodedef>name;;\nann;;\nbo;;\ncy;;\n"
    "edgedef>node1;node2;weight\nann;bo;2\nbo;cy;3,0\n",
    "GDF of edges alone": "edgedef>node1,node2,weight DECIMAL(5,2)\nann,bo,2\nbo,cy,3\n",
    "UCINET's own DL": """DL
N=3
FORMAT = FULLMATRIX DIAGONAL PRESENT
ROW LABELS:
"ann"
"bo"
"cy"
COLUMN LABELS:
"ann"
"bo"
"cy"
DATA:
 0.000 2.000 1E38
 2.000 0.000
 3.000
 1E38 3.000 0.000
""",
    "DL with embedded labels": "dl n=3\nlabels embedded\ndata:\n ann bo cy\nann 0 2 0\nbo 2 0 3\ncy 0 3 0\n",
    "DL's lower half": "dl n = 3, format = lowerhalf\nlabels:\nann bo cy\ndata:\n0\n2 0\n0 3 0\n",
    "DL's upper half": "dl n 3 format upperhalf diagonal absent\ndata:\n2 0\n3\n",
    "DL without a diagonal": "DL N=3 DIAGONAL=ABSENT\nDATA:\n2 0\n2 3\n0 3\n",
    "DL's edges": "dl\nformat=edgelist1\nn=3\nlabels embedded:\ndata:\nann bo 2\n'bo',cy,3\n",
    "DL with two relations": "dl n=3 nm=2 format=el1\nmatrix labels:\nwork,home\ndata:\n1 2 2\n!\n2 3 3\n",
    "Cytoscape 2's XGMML": """<?xml version="1.0"?>
<!DOCTYPE graph PUBLIC "-//John Punin//DTD graph description//EN" "xgmml.dtd">
<graph label="calls" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns="http://www.cs.rpi.edu/XGMML">
<att name="documentVersion" value="1.1"/>
<node label="ann" id="-1"><att type="list" name="tags"><att type="string" value="a"/></att></node>
<node label="bo" id="-2"><att><graph><node xlink:href="#-1"/></graph></att></node>
<node label="cy" id="-3"><graphics><center x="1" y="2"/></graphics></node>
<edge label="ann (pp) bo" source="-1" target="-2"><att type="integer" name="Weight" value="2"/></edge>
<edge label="bo (pp) cy" source="-2" target="-3"><att type="real" name="Weight" value="3.0"/></edge>
</graph>""",
    "LGL with numbers": "# 0\n1 2\n# 1\n2 3\n",
    "a multiline list with its date": "#write.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n"
    "0 1\n1 {'weight': np.float64(2.0)}\n1 1\n2 {'weight': 3, 'tags': ['a', {'b': 1}]}\n2 0\n",
    "a multiline list with commas": "ann,1\nbo,{'weight': 2}\nbo,1\ncy,{'weight': 3}\ncy,0\n",
    **{f"SciPy's {kind}": npz(sparse.coo_array(MATRIX).asformat(kind)) for kind in ("csc", "coo", "dia")},
    "SciPy's bsr": npz(sparse.bsr_matrix(MATRIX, blocksize=(3, 1))),
    "NumPy's npy": saved(np.save, np.asfortranarray(MATRIX.astype(">f4"))),
    "NumPy's npz": saved(np.savez_compressed, labels=np.arange(3), adjacency=MATRIX),
    "an npy of edges": saved(np.save, np.array(CALLS)),
    "xls with a title and a second sheet": xls({"Notes": [["About"]], "Edges": [["Calls"], [], *_TABLE]}),
    "ods with blanks to its end": ods({"Calls": [_BLANK_ROWS.format(2), *_TABLE, _BLANK_ROWS.format(10**6)]}),
    "ods of a matrix": ods(
        {"Calls": [["", *PEOPLE], *([n, *r] for n, r in zip(PEOPLE, MATRIX.tolist(), strict=True))]}
    ),
    "Graphviz's own DOT": """digraph {
	graph [bb="0,0,54,180",
		rankdir=LR
	];
	node [label="\\N"];
	ann -> bo	[pos="e,27,108.1 27,143.7", weight=2];
	bo -> cy	[weight=3];
}""",
    "GEXF with times": """<gexf version="1.3">
<graph mode="dynamic" timeformat="date" defaultedgetype="directed">
<attributes class="edge" mode="dynamic"><attribute id="w" title="Weight" type="float"/></attributes>
<nodes><node id="ann" start="2020-01-01"/><node id="bo"/><node id="cy"/></nodes>
<edges><edge source="ann" target="bo" weight="2"/>
<edge source="bo" target="cy"><spells><spell start="2020-02-01" endopen="2020-03-01"/></spells>
<attvalues><attvalue for="w" value="3"/></attvalues></edge></edges></graph></gexf>""",
    "Pajek with times": '*Vertices 3\n1 "ann"\n2 "bo"\n3 "cy"\n'
    '*Arcs :1 "calls"\n1 2 2 [1-3,7]\n*Edges\n2 3 3 [2-*]\n',
    "GML in a run": "graph [\n"
    + " edge [\n  source 0\n  target 0\n  weight 1\n ]\n" * 22
    + "".join(
        f" edge [\n  source {one}\n  target {other}\n  weight {weight}\n ]\n" for one, other, weight in CALLS
    )
    + "]\n",
}
DIALECTS = {name: file if isinstance(file, bytes) else file.encode() for name, file in DIALECTS.items()}
