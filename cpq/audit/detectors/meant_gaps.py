"""Tells an oversight in a table from a gap that its author meant."""

from functools import cache
from math import prod
from typing import NamedTuple

from cpq.pricing.blocks.price_table import Miss, NoMatch, PriceTable
from cpq.pricing.blocks.table_index import Choices, Grid, Row, Sizes


class Hole(NamedTuple):
    table_id: str
    choices: Choices
    """None where the column plays no part."""
    sizes: Sizes | None = None


class Gaps:
    def __init__(self, table: PriceTable) -> None:
        self.table = table
        self._is_strict = table.no_match is NoMatch.ERROR
        self._wild = {i for keys in table.index.grids for i, key in enumerate(keys) if key is None}
        self._hole = cache(self._classify)
        self.idle_rows = {
            keys: rows for keys, grid in table.index.grids.items() if (rows := _idle_rows(grid))
        }
        """By grid, the rows with no size in a column that has breaks. They never match."""

    def hole(self, miss: Miss) -> Hole | None:
        return None if miss.beyond else self._hole(miss.chosen, miss.cell)

    def has_idle_rows(self, miss: Miss) -> bool:
        grid = self.table.index.grid_for(miss.chosen) if self.idle_rows else None
        return grid is not None and _keys_of(grid) in self.idle_rows

    def _classify(self, chosen: Choices, cell: Sizes | None) -> Hole | None:
        table = self.table
        if cell and (grid := table.index.grid_for(chosen)):
            is_hole = self._is_strict or self._is_oversight(grid, cell)
            return Hole(table.id, _keys_of(grid), cell) if is_hole else None
        for index, column in enumerate(table.option_columns):
            if chosen[index] not in column.cells and index not in self._wild:
                # In a list of surcharges, a variant with no row is simply not charged.
                alone = tuple(key if i == index else None for i, key in enumerate(chosen))
                return Hole(table.id, alone) if self._is_strict else None
        cells = prod(len(column.cells) for column in table.option_columns)
        is_oversight = cells > 4 and not self._wild and _is_nearly(len(table.index.grids), cells)
        return Hole(table.id, chosen) if self._is_strict or is_oversight else None

    def _is_oversight(self, grid: Grid, cell: Sizes) -> bool:
        if not _is_nearly(len(grid.rows), prod(len(breaks) or 1 for breaks in grid.breaks)):
            return False
        # The largest sizes are often left on request.
        return self.table.no_match is NoMatch.ZERO or any(
            all((size or 0) >= (own or 0) for size, own in zip(sizes, cell, strict=True))
            for sizes in grid.rows
        )


def _keys_of(grid: Grid) -> Choices:
    return next(iter(grid.rows.values())).choices


def _idle_rows(grid: Grid) -> list[Row]:
    sized = [index for index, breaks in enumerate(grid.breaks) if breaks]
    return [row for row in grid.rows.values() if any(row.sizes[i] is None for i in sized)]


def _is_nearly(filled: int, cells: int) -> bool:
    return cells - filled <= max(1, cells // 10)
