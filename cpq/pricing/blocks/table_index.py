"""Finds a price table's row by hashing and bisection, so that its size does not matter."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from operator import is_
from typing import NamedTuple

from cpq.pricing.evaluation import PlacedFormula

Choices = tuple[str | None, ...]
Sizes = tuple[Decimal | None, ...]


class Match(StrEnum):
    """How a size picks one of a column's breaks."""

    UP_TO = "up-to"
    FROM = "from"
    EXACT = "exact"

    def pick(self, breaks: Sequence[Decimal], size: Decimal) -> Decimal | None:
        if self is Match.FROM:
            index = bisect_right(breaks, size) - 1
            return breaks[index] if index >= 0 else None
        index = bisect_left(breaks, size)
        if index == len(breaks) or (self is Match.EXACT and breaks[index] != size):
            return None
        return breaks[index]


class Row(NamedTuple):
    """A compiled row of a price table."""

    id: str
    choices: Choices
    """Its option cells; None matches anything."""
    sizes: Sizes
    """Its variable cells; None where it names no break."""
    price: Decimal | PlacedFormula | str | None
    """Text is the label of a price on request; None cannot be made."""
    period_prices: Mapping[str, Decimal] | None = None


@dataclass(frozen=True, slots=True)
class Grid:
    """The rows that share their option cells."""

    rows: Mapping[Sizes, Row]
    breaks: tuple[list[Decimal], ...]
    """For each variable column, in rising order. With none, the column does not matter."""

    @classmethod
    def of(cls, rows: Mapping[Sizes, Row]) -> "Grid":
        columns = zip(*rows, strict=True)
        return cls(rows, tuple(sorted(set(column) - {None}) for column in columns))


class TableIndex:
    """A table's rows, grouped into grids. Models share one, so it never changes."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        """In the document's order."""
        self.grids = {choices: Grid.of(group) for choices, group in _grouped(rows).items()}
        wildcards = {tuple(cell is None for cell in keys) for keys in self.grids if None in keys}
        self.has_wildcards = bool(wildcards)
        # The fewest wildcards win, then the leftmost exact cell.
        self._wildcards = sorted(wildcards, key=lambda pattern: (sum(pattern), pattern))

    def repriced(self, rows: Sequence[Row], changed: Iterable[Row]) -> "TableIndex":
        """The index of `rows`: its own, but that `changed` replace those with the same keys."""
        index = copy(self)
        index.rows, index.grids = rows, self.grids.copy()
        for choices, group in _grouped(changed).items():
            grid = self.grids[choices]
            index.grids[choices] = Grid({**grid.rows, **group}, grid.breaks)
        return index

    def grid_for(self, chosen: Choices) -> Grid | None:
        """The grid with these option cells or, failing that, the closest one with wildcards."""
        if grid := self.grids.get(chosen):
            return grid
        for pattern in self._wildcards:
            key = tuple(None if wild else one for wild, one in zip(pattern, chosen, strict=True))
            if grid := self.grids.get(key):
                return grid
        return None


class IndexBuilder:
    """Makes an index from rows that are added in order, and notices those that repeat another.

    While each row has the id and the keys of the one at its position in the `former` index, none
    can repeat another, and the new index shares with that one all the grids that keep their prices.
    """

    def __init__(self, former: TableIndex | None) -> None:
        self._rows: list[Row] = []
        self._former = former
        self._changed: list[Row] = []
        self._ids: set[str] = set()
        self._positions: dict[tuple[Choices, Sizes], int] = {}

    def add_unchanged(self, position: int, rows: Sequence[Row]) -> bool:
        """Add all the rows, if they are the very ones that the former index has there."""
        known = self._former.rows[position : position + len(rows)] if self._former else ()
        if position != len(self._rows) or len(known) != len(rows) or not all(map(is_, known, rows)):
            return False
        self._rows += rows
        return True

    def add(self, position: int, row: Row) -> None:
        """Add a row, or raise DuplicateRowError."""
        if self._former:
            known = self._former.rows
            if position == len(self._rows) < len(known) and _has_same_keys(row, known[position]):
                self._rows.append(row)
                if row is not known[position]:
                    self._changed.append(row)
                return
            self._former = None
            self._ids = {one.id for one in self._rows}
            self._positions = {(one.choices, one.sizes): n for n, one in enumerate(self._rows)}
        if row.id in self._ids:
            raise DuplicateRowError(None)
        if (twin := self._positions.setdefault((row.choices, row.sizes), position)) != position:
            raise DuplicateRowError(twin)
        self._ids.add(row.id)
        self._rows.append(row)

    def build(self) -> TableIndex:
        if self._former is None or len(self._former.rows) != len(self._rows):
            return TableIndex(self._rows)
        return self._former.repriced(self._rows, self._changed) if self._changed else self._former


class DuplicateRowError(Exception):
    def __init__(self, twin: int | None) -> None:
        self.twin = twin
        """The position of the row with the same keys, or None where it is the id that is taken."""


def _has_same_keys(row: Row, other: Row) -> bool:
    """Whether id and keys are even spelt alike, as messages show 600.0 and 600 differently."""
    is_same_size = row.sizes is other.sizes or str(row.sizes) == str(other.sizes)
    return is_same_size and row.id == other.id and row.choices == other.choices


def _grouped(rows: Iterable[Row]) -> dict[Choices, dict[Sizes, Row]]:
    grouped: dict[Choices, dict[Sizes, Row]] = defaultdict(dict)
    for row in rows:
        grouped[row.choices][row.sizes] = row
    return grouped
