"""The formats that can be read: what the option `format` calls each, and what a person does."""

FORMATS = {
    "text": "Text table",
    "xlsx": "Excel workbook",
    "parquet": "Parquet",
    "gml": "GML",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "mtx": "Matrix Market",
    "metis": "METIS",
    "sif": "SIF",
    "dot": "DOT",
    "json": "JSON",
}

WORKBOOKS = ("xlsx",)
