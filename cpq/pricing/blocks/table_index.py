"""Finds a price table's row by hashing and bisection, so that its size does not matter."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from cpq.pricing.evaluation import PlacedFormula

Choices = tuple[str | None, ...]
Sizes = tuple[Decimal | None, ...]


class Match(StrEnum):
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
    def __init__(self, rows: Iterable[Row]) -> None:
        grouped: dict[Choices, dict[Sizes, Row]] = defaultdict(dict)
        for row in rows:
            grouped[row.choices][row.sizes] = row
        self.grids = {choices: Grid.of(group) for choices, group in grouped.items()}
        wildcards = {tuple(cell is None for cell in keys) for keys in self.grids if None in keys}
        self.has_wildcards = bool(wildcards)
        # The fewest wildcards win, then the leftmost exact cell.
        self._wildcards = sorted(wildcards, key=lambda pattern: (sum(pattern), pattern))

    def grid_for(self, chosen: Choices) -> Grid | None:
        if grid := self.grids.get(chosen):
            return grid
        for pattern in self._wildcards:
            key = tuple(None if wild else one for wild, one in zip(pattern, chosen, strict=True))
            if grid := self.grids.get(key):
                return grid
        return None
