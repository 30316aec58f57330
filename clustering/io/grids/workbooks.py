"""Finding the table in a workbook, whichever program wrote it."""

from importlib import import_module
from itertools import islice

from clustering.errors import InputError
from clustering.io.grids.grid import Grid, Table
from clustering.io.grids.headers import HeaderTest, first_line, with_header
from clustering.io.readers.spreadsheets.sheets import Sheet, check_span
from clustering.io.reading import Reading, quoted
from clustering.io.source.formats import binary_format
from clustering.io.tables.columns import chosen, end_columns, words

_HEAD_ROWS = 200


class Workbook:
    """The visible sheets of an xlsx, xls or ods file."""

    def __init__(self, data: bytes, reading: Reading) -> None:
        format = binary_format(data)
        read = getattr(import_module(f"clustering.io.readers.spreadsheets.{format}"), f"{format}_sheets")
        self._sheets: dict[str, Sheet] = {sheet.name: sheet for sheet in read(data, reading)}
        self.all_sheets = list(self._sheets)
        self.sheets = [name for name, sheet in self._sheets.items() if sheet.visible] or self.all_sheets
        if not self.sheets:
            raise InputError("Found no edges: the workbook has no sheets.")

    def named(self, wanted: frozenset[str]) -> list[str]:
        """The sheets with one of the `wanted` words in their name, the shortest name first."""
        found = [sheet for sheet in self.sheets if wanted.intersection(words(sheet))]
        return sorted(found, key=lambda sheet: len(words(sheet)))

    def table(self, reading: Reading, wanted: frozenset[str], is_header: HeaderTest) -> Table:
        sheet = self._sheet(reading, wanted)
        rows = [(line, row) for line, row in self._sheets[sheet].rows() if any(row)]
        if not rows:
            raise InputError(f"Found no edges: the sheet {quoted(sheet)} is empty.")
        margin = min(next(at for at, cell in enumerate(row) if cell) for _, row in rows)
        start = first_line([(line, row[margin:]) for line, row in rows[:_HEAD_ROWS]], reading)
        rows = [(line, row) for line, row in rows if line >= start]
        margin = min((next(at for at, cell in enumerate(row) if cell) for _, row in rows), default=0)
        width = max((len(row) for _, row in rows), default=0)
        check_span(len(rows) * width, sum(len(row) for _, row in rows), reading)
        rows = [(line, row + [""] * (width - len(row))) for line, row in rows]
        grid = Grid.of_rows(
            [cell for _, row in rows for cell in row[margin:]],
            [len(row) - margin for _, row in rows],
            [line for line, _ in rows],
        )
        return with_header(grid, reading, is_header)

    def _sheet(self, reading: Reading, wanted: frozenset[str]) -> str:
        reading.choices["sheet"] = tuple(self.sheets)
        if (given := reading.options["sheet"]) is not None:
            names = self.all_sheets if given in self.all_sheets else self.sheets
            sheet = given if given in names else names[chosen(given, names, "sheet")]
        elif len(self.sheets) == 1:
            sheet = self.sheets[0]
        else:
            sheet = max(self.named(wanted)[:1] or self.sheets, key=self._promise)
            reading.notes.append(f"Read the sheet {quoted(sheet)}, one of {len(self.sheets):,}.")
        reading.used["sheet"] = sheet
        return sheet

    def _promise(self, sheet: str) -> tuple[bool, bool, bool]:
        """How much a sheet looks like a table of edges."""
        rows = [row[:100] for _, row in islice(self._sheets[sheet].rows(), 30)]
        full = sum(sum(map(bool, row)) > 1 for row in rows)
        return full > 1 and any(end_columns(row, strictly=True) for row in rows), full > 2, full > 0
