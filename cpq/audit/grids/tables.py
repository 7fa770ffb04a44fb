"""Each table's grids and their patterns, worked out once for all the detectors."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from cpq.audit.grids.pattern import Pattern
from cpq.audit.grids.size_grid import SizeGrid
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.table_index import Choices, Row, Sizes


class Cell(NamedTuple):
    table_id: str
    choices: Choices
    sizes: Sizes
    period: str | None = None
    """A billing period's key, where the price is that period's own."""


class TableGrids:
    def __init__(self, table: PriceTable, unordered_ids: set[str]) -> None:
        self.table = table
        variable_ids = [column.variable_id for column in table.variable_columns]
        self.grids = {
            choices: SizeGrid(grid, variable_ids, unordered_ids)
            for choices, grid in (table.index.grids.items() if variable_ids else ())
        }
        self.patterns = {
            (choices, period): Pattern(grid, grid.amounts(period))
            for choices, grid in self.grids.items()
            for period in (None, *sorted(_own_periods(grid)))
        }
        self.outliers: dict[Cell, Decimal] = {
            Cell(table.id, choices, pattern.grid.rows[place].sizes, period): implied
            for (choices, period), pattern in self.patterns.items()
            for place, implied in pattern.outliers.items()
        }
        """For each, the price that its neighbours imply."""

    def row(self, cell: Cell) -> Row:
        return self.table.index.grids[cell.choices].rows[cell.sizes]

    def cell(self, row: Row, period: str | None) -> Cell:
        """Return the cell that gives a row's price in a billing period."""
        is_own = period in (row.period_prices or ())
        return Cell(self.table.id, row.choices, row.sizes, period if is_own else None)

    def amount(self, cell: Cell) -> Decimal | None:
        row = self.row(cell)
        price = (row.period_prices or {})[cell.period] if cell.period else row.price
        return price if isinstance(price, Decimal) else None

    def blanks(self) -> Iterator[Cell]:
        for grid in self.grids.values():
            yield from (self.cell(row, None) for row in grid.blanks_amid_prices())


def _own_periods(grid: SizeGrid) -> set[str]:
    return {key for row in grid.rows.values() for key in row.period_prices or ()}
