"""The rows of one grid, laid out along its sizes."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from cpq.audit.space.axes import moved
from cpq.pricing.blocks.table_index import Grid, Row, Sizes
from cpq.pricing.evaluation import PlacedFormula

Place = tuple[int, ...]
"""In each direction, the index of a break."""


class SizeGrid:
    """A grid's rows by their place. `variable_ids` has an id for each variable column."""

    def __init__(self, grid: Grid, variable_ids: Sequence[str], unordered_ids: set[str]) -> None:
        sized = [column for column, breaks in enumerate(grid.breaks) if breaks]
        rows = [row for row in grid.rows.values() if None not in (row.sizes[i] for i in sized)]
        # The two ends of a band are one direction.
        columns = list({variable_ids[column]: column for column in sized}.values())
        if columns != sized and len({tuple(r.sizes[i] for i in columns) for r in rows}) < len(rows):
            columns = sized
        self.breaks = [grid.breaks[column] for column in columns]
        self.directions = [
            direction
            for direction, column in enumerate(columns)
            if grid.breaks[column][1:] and variable_ids[column] not in unordered_ids
        ]
        """Those in which sizes rise. A list of zones or a yes or no has no order."""
        indexes: list[tuple[int, Mapping[Decimal | None, int]]] = [
            (column, {size: n for n, size in enumerate(grid.breaks[column])}) for column in columns
        ]
        self.places: dict[Sizes, Place] = {
            row.sizes: tuple(index[row.sizes[column]] for column, index in indexes) for row in rows
        }
        self.rows = {self.places[row.sizes]: row for row in rows}

    def amounts(self, period: str | None) -> dict[Place, Decimal]:
        """The prices that are plain amounts or, with a period's key, that period's own prices."""
        prices = (
            (place, (row.period_prices or {}).get(period) if period else row.price)
            for place, row in self.rows.items()
        )
        return {place: price for place, price in prices if isinstance(price, Decimal)}

    def blanks_amid_prices(self) -> Iterator[Row]:
        """The unavailable rows that have a price somewhere on both sides, in one direction."""
        blanks = [place for place, row in self.rows.items() if row.price is None]
        spans: dict[tuple[int, Place], list[int]] = {}
        for place, row in self.rows.items() if blanks else ():
            for direction in self.directions if _has_price(row) else ():
                at = place[direction]
                span = spans.setdefault((direction, moved(place, direction, 0)), [at, at])
                span[:] = min(span[0], at), max(span[1], at)
        for place in blanks:
            for direction in self.directions:
                first, last = spans.get((direction, moved(place, direction, 0)), (0, 0))
                if first < place[direction] < last:
                    yield self.rows[place]
                    break


def _has_price(row: Row) -> bool:
    return isinstance(row.price, Decimal | PlacedFormula)
