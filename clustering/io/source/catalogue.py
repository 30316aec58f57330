"""The formats that can be read: what the option `format` calls each, and what a person does."""

FORMATS = {
    "text": "Text table",
    "xlsx": "Excel workbook",
    "xls": "Old Excel workbook",
    "ods": "OpenDocument spreadsheet",
    "parquet": "Parquet",
    "gml": "GML",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "xgmml": "XGMML",
    "gdf": "GDF",
    "pajek": "Pajek",
    "dl": "UCINET DL",
    "mtx": "Matrix Market",
    "npz": "SciPy or NumPy array",
    "metis": "METIS",
    "sif": "SIF",
    "dot": "DOT",
    "lgl": "LGL",
    "multiline": "Multiline adjacency list",
    "neo4j": "Neo4j CSV",
    "json": "JSON",
}

WORKBOOKS = ("xlsx", "xls", "ods")
BINARY = (*WORKBOOKS, "parquet", "npz")
