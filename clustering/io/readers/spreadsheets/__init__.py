"""The sheets of a workbook as rows of text. `grids/workbooks.py` finds the table among them."""
