"""One small graph in every format: a path from ann over bo to cy, and di alone."""

import gzip
import io
import zipfile
from xml.sax.saxutils import escape

import pandas as pd
import xlwt
from scipy import sparse

_FRAME = pd.DataFrame({"source": ["ann", "bo", "di"], "target": ["bo", "cy", None], "weight": [2, 3, None]})

TEXTS = {
    "text": 'source,target,weight\nann,"bo",2\nbo,cy,3\ndi,,\n',
    "gml": """Creator "by hand"
graph [
  node [ id 1 label "ann" team "red" graphics [ x 1.5 y 2 ] ]
  node [ id 2 label "bo" ] node [ id 3 label "cy" ] node [ id 4 label "di" ]
  edge [ source 1 target 2 value 2 ]
  edge [ source 2 target 3 value 3 ]
]
""",
    "graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>2</default></key>
<key id="t" for="node" attr.name="team" attr.type="string"/>
<key id="x" for="node" attr.name="x" attr.type="float"/><key id="y" for="node" attr.name="y" attr.type="int"/>
<graph edgedefault="undirected">
<node id="ann"><data key="t">red</data><data key="x">1.5</data><data key="y">2</data></node>
<node id="bo"/><node id="cy"/><node id="di"/>
<edge source="ann" target="bo"/>
<edge source="bo" target="cy"><data key="w">3</data></edge>
</graph></graphml>
""",
    "gexf": """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3"><graph>
<attributes class="node"><attribute id="0" title="team" type="string"/></attributes>
<nodes><node id="1" label="ann"><attvalues><attvalue for="0" value="red"/></attvalues>
<viz:position x="1.5" y="2"/></node>
<node id="2" label="bo"/><node id="3" label="cy"/><node id="4" label="di"/></nodes>
<edges><edge source="1" target="2" weight="2"/>
<edge source="2" target="3" weight="3"/></edges>
</graph></gexf>
""",
    "pajek": """% by hand
*Vertices 4
1 "ann" 1.5 2 0.5 ic Red
2 bo
3 "cy"
4 "di"
*Edges
1 2 2 c Blue
2 3 3
""",
    "mtx": "%%MatrixMarket matrix coordinate real symmetric\n% by hand\n4 4 2\n2 1 2\n3 2 3\n",
    "metis": "% by hand\n4 2 001\n2 2\n1 2 3 3\n2 3\n\n",
    "sif": "ann\tpp\tbo\nbo\tpd\tcy\ndi\n",
    "dot": """/* by hand */
graph G {
  ann [team=red, pos="1.5,2!"]
  ann -- bo [weight=2];
  bo -- "cy" [weight=3]
  di
}
""",
    "json": """{"nodes": [{"id": "ann", "team": "red", "x": 1.5, "y": 2},
{"id": "bo"}, {"id": "cy"}, {"id": "di"}],
"links": [{"source": "ann", "target": "bo", "weight": 2},
{"source": "bo", "target": "cy", "weight": 3}]}
""",
    "xgmml": """<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<graph label="calls" directed="0" xmlns:cy="http://www.cytoscape.org" xmlns="http://www.cs.rpi.edu/XGMML">
<node id="1" label="ann"><att name="team" value="red" type="string"/><graphics x="1.5" y="2"/></node>
<node id="2" label="bo"/><node id="3" label="cy"/><node id="4" label="di"/>
<edge source="1" target="2" cy:directed="0"><att name="weight" value="2" type="real"/></edge>
<edge source="2" target="3" weight="3"/>
</graph>
""",
    "gdf": """nodedef>name VARCHAR,team VARCHAR(8),x DOUBLE,y DOUBLE
ann,'red',1.5,2
"bo",,,
cy
di
edgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE default 2,directed BOOLEAN
ann,bo,,false
bo,cy,3,false
""",
    "dl": 'dl n=4 format=edgelist1\nlabels:\nann,bo,"cy",di\ndata:\n1 2 2\n2 3 3\n',
    "lgl": "# ann\nbo 2\n# bo\ncy 3\n# di\n",
    "multiline": "ann 1\nbo {'weight': 2}\nbo 1\ncy {'weight': 3, 'note': 'a, b'}\ncy 0\ndi 0\n",
    "neo4j": """"_id","_labels","name","team","x","y","_start","_end","_type","weight"
"1",":Person","ann","red","1.5","2",,,,
"2",":Person","bo","","","",,,,
"3",":Person","cy","","","",,,,
"4",":Person","di","","","",,,,
,,,,,,"1","2","CALLS","2"
,,,,,,"2","3","CALLS","3"
""",
}


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _workbook():
    file = io.BytesIO()
    _FRAME.to_excel(file, index=False, engine="xlsxwriter")
    return file.getvalue()


def xls(sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                sheet.write(down, across, cell)
    book.save(file)
    return file.getvalue()


def ods(sheets):
    """Each sheet is a list of rows. A row that is text goes in as XML."""

    def cell(value):
        typed = "string" if isinstance(value, str) else f'float" office:value="{value}'
        shown = f"<text:p>{escape(str(value))}</text:p>"
        return f'<table:table-cell office:value-type="{typed}">{shown}</table:table-cell>'

    def row(cells):
        return (
            cells
            if isinstance(cells, str)
            else f"<table:table-row>{''.join(map(cell, cells))}</table:table-row>"
        )

    spaces = (
        f'xmlns:{s}="urn:oasis:names:tc:opendocument:xmlns:{s}:1.0"' for s in ("office", "table", "text")
    )
    tables = (
        f'<table:table table:name="{name}">{"".join(map(row, rows))}</table:table>'
        for name, rows in sheets.items()
    )
    body = f"<office:body><office:spreadsheet>{''.join(tables)}</office:spreadsheet></office:body>"
    content = f"<office:document-content {' '.join(spaces)}>{body}</office:document-content>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def npz(matrix):
    file = io.BytesIO()
    sparse.save_npz(file, matrix)
    return file.getvalue()


_SHEETS = {"Calls": [["source", "target", "weight"], ["ann", "bo", 2], ["bo", "cy", 3], ["di"]]}

FILES = {name: text.encode() for name, text in TEXTS.items()}
FILES |= {"xlsx": _workbook(), "parquet": _FRAME.to_parquet(), "xls": xls(_SHEETS), "ods": ods(_SHEETS)}
FILES["npz"] = npz(sparse.csr_array(([2, 3], ([0, 1], [1, 2])), shape=(4, 4)))
PACKED = {"gzip": gzip.compress(FILES["text"], mtime=0), "zip": zipped({"calls.csv": FILES["text"]})}
