"""What every kind of file is read into: sheets that hold only their filled cells."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from cpq.errors import quoted
from cpq.formula.numbers import WIDE

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Stored(NamedTuple):
    """A number that a workbook holds as a number, so that its marks are in no doubt."""

    value: Decimal
    unit: str = ""
    """What its format shows beside it: a currency, a unit or %."""
    places: int | None = None
    """How many decimals its format shows."""


class Broken(NamedTuple):
    """A cell that is a fault wherever a size or a price is wanted."""

    reason: str
    text: str = ""


Cell = str | Stored | Broken
Row = dict[int, Cell]


class Area(NamedTuple):
    """Rows and columns count from 1, and both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Sheet:
    name: str = ""
    """Empty for a text file."""
    is_hidden: bool = False
    rows: dict[int, Row] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    field_counts: dict[int, int] = field(default_factory=dict)
    """By row, where commas part the fields and so might have cut a number in two."""


class Place(NamedTuple):
    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        cell = f"row {self.row}, column {letters(self.column)}"
        return f"sheet {quoted(self.sheet)}, {cell}" if self.sheet else cell

    @property
    def reference(self) -> str:
        """As a spreadsheet writes it: Blackout!C7."""
        return f"{self.sheet}!{letters(self.column)}{self.row}".removeprefix("!")


class BadCellError(ValueError):
    """Says what is wrong with a cell. Whoever catches it knows where the cell is."""


def letters(column: int) -> str:
    name = ""
    while column > 0:
        column, last = divmod(column - 1, 26)
        name = chr(ord("A") + last) + name
    return name


def digits(number: Decimal) -> str:
    return f"{WIDE.normalize(number):f}"


def shown(cell: Cell | None) -> str:
    if isinstance(cell, Stored):
        return f"{digits(cell.value)} {cell.unit}".strip()
    return cell if isinstance(cell, str) else ""


def raised(text: str) -> str:
    """Figures that are set as superscript, so that 64 with a footnote's 1 is not 641."""
    return text.translate(_RAISED)


def error_cell(text: str) -> Broken:
    return Broken(f"It holds the spreadsheet error {text or '#VALUE!'}.", text)


DATE = Broken(
    "It holds a date or a time. Spreadsheets turn a range such as 1-5 into one: "
    "format the cell as text, and type it again."
)
UNCALCULATED = Broken(
    "It holds a formula that was never calculated. Open the file in a spreadsheet program "
    "and save it again."
)
