"""Limits the lines, rows and cells that a file may unfold into."""

from cpq.exchange.sheets.cells import Row, Sheet
from cpq.exchange.sheets.import_context import REPORT_EVERY, Progress, refusal

MAX_CELLS = 4_000_000
MAX_COLUMNS = 16_384
MAX_FILLED_ROWS = 500_000
_MOST_LINES = 2_000_000


def check_lines(count: int) -> None:
    if count > _MOST_LINES:
        raise refusal("too-large", f"The file has more than {_MOST_LINES:,} lines.")


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise refusal("too-large", f"The file has more than {MAX_CELLS:,} filled cells.")


class Budget:
    """Counts what a file unfolds into, so that a small one cannot fill the memory."""

    def __init__(self, report: Progress) -> None:
        self._report = report
        self._cells = 0
        self._rows = 0

    def spend(self, cells: int) -> None:
        self._cells += cells
        check_cells(self._cells)

    def add(self, sheet: Sheet, number: int, row: Row, done: float) -> None:
        """Keep a row, unless it is empty. `done` is how much of the file has been read."""
        if not row:
            return
        self.spend(len(row))
        if len(row) > MAX_COLUMNS:
            raise refusal("too-large", f"Row {number} has more than {MAX_COLUMNS:,} cells.")
        if self._rows % REPORT_EVERY == 0:
            self._report("reading", done)
        self._rows += 1
        if self._rows > MAX_FILLED_ROWS:
            raise refusal("too-large", f"The file has more than {MAX_FILLED_ROWS:,} rows.")
        sheet.rows[number] = row
