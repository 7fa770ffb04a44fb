"""A block is one list or grid of prices on a sheet: its header row, and the rows beneath."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cpq.errors import quoted
from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.cells import Cell, Place, Row, Sheet, letters, shown
from cpq.exchange.sheets.words import NOTES, heading
from cpq.units import unit_named

SAMPLED_ROWS = 200


def lone_text(row: Row) -> str | None:
    """The words of a title, a section's heading or a footnote, which may be merged across."""
    first = next(iter(row.values()))
    if type(first) is not str or len(set(row.values())) > 1 or is_amount(first):
        return None
    band = band_in(first)
    is_size = band and all(not size.unit or unit_named(size.unit) for size in band.sizes)
    return None if is_size and not heading(first).is_price else first


def _are_words(cell: Cell | None) -> bool:
    return isinstance(cell, str) and cell[0].isalpha() and not band_in(cell)


class Notice(NamedTuple):
    """Words anywhere in the file on its units or its prices, such as "All sizes in cm"."""

    text: str
    is_general: bool
    """Whether it surely holds for this block, wherever it stands."""


@dataclass(eq=False)
class Block:
    sheet: Sheet
    header: int
    headings: dict[int, str]
    """By column: all of a list's, or those that stand left of a grid's prices."""
    run: list[int] = field(default_factory=list)
    """A grid's columns of prices. A list has none."""
    above: list[int] = field(default_factory=list)
    """Further header rows, the nearest first."""
    below: list[int] = field(default_factory=list)
    """Rows under the header that only add names or units to it."""
    body: list[int] = field(default_factory=list)
    captions: list[str] = field(default_factory=list)
    """The titles over it, the nearest first."""
    notices: list[Notice] = field(default_factory=list)

    def cell(self, row: int, column: int) -> Cell | None:
        return self.sheet.rows[row].get(column)

    def place(self, row: int, column: int) -> Place:
        return Place(self.sheet.name, row, column)

    def sample(self, column: int) -> list[Cell]:
        """The first filled cells of a column, less titles and footnotes."""
        numbers = self.body[:SAMPLED_ROWS]
        rows = [self.sheet.rows[n] for n in [n for n in numbers if not self.text_of(n)] or numbers]
        return [row[column] for row in rows if column in row]

    def text_of(self, number: int) -> str | None:
        """The words of a row that is a heading or a footnote, even with a remark beside it."""
        row = self.sheet.rows[number]
        if len(row) > 1 and self._is_remark(max(row)):
            row = {c: cell for c, cell in row.items() if not self._is_remark(c)} or row
        return lone_text(row)

    def _is_remark(self, column: int) -> bool:
        """Whether a column is to the right of a grid, or has notes after a key and a price."""
        if self.run:
            return column > self.run[-1]
        is_notes = heading(self.headings.get(column, "")).name in NOTES
        return is_notes and sum(other < column for other in self.headings) > 1

    @property
    def corner(self) -> str:
        return next((text for text in reversed(self.headings.values()) if text), "")

    @property
    def start(self) -> Place:
        return self.place(self.header, min(self.sheet.rows[self.header]))

    @property
    def title(self) -> str:
        """Such as: sheet "2027", "Blackout"."""
        sheet = [f"sheet {quoted(self.sheet.name)}"] if self.sheet.name else []
        caption = quoted(self.captions[0]) if self.captions else None
        return ", ".join([*sheet, caption or f"from {self.start._replace(sheet='').reference}"])

    def sections(self) -> list["Block"]:
        """Cut at each line of words that has prices beneath it, which becomes a caption."""
        parts = [replace(self, body=[])]
        pending: list[int] = []
        stub = max(self.headings, default=0)
        is_by_size = self.run and any(map(band_in, self.sample(stub)[:1]))
        for number in self.body:
            if self.text_of(number):
                pending.append(number)
                continue
            if pending and is_by_size and _are_words(self.cell(number, stub)):
                parts[
                    -1
                ].body += pending  # such as "Extras" over "Motor", which is no more of a grid
                pending = []
            if pending:
                captions = [self.text_of(n) or "" for n in reversed(pending)]
                parts.append(replace(self, body=[], captions=captions))
                pending = []
            parts[-1].body.append(number)
        parts[-1].body += pending
        return [part for part in parts if part.body]


@dataclass(frozen=True, eq=False)
class Line:
    """A column, or a header row, whose cells may be those of a key."""

    is_across: bool
    index: int
    name: str
    sample: list[Cell]

    @property
    def id(self) -> str:
        return str(self.index) if self.is_across else letters(self.index)

    @property
    def with_examples(self) -> str:
        examples = [shown(cell)[:20] for cell in dict.fromkeys(self.sample)][:3]
        return f"{self}: {', '.join(examples) or 'empty'}"

    def __str__(self) -> str:
        where = f"{'row' if self.is_across else 'column'} {self.id}"
        return f"{where} ({quoted(self.name)})" if self.name else where


def mostly_amounts(cells: list[Cell]) -> bool:
    return sum(map(is_amount, cells)) * 2 >= len(cells) > 0
