"""Reaches every row of every table, and the cells that they lack, without trying everything."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from math import prod

from cpq.audit.space.axes import thinned
from cpq.audit.space.decisions import Pins
from cpq.audit.space.outline import Outline
from cpq.audit.walk.finder import Finder, Values
from cpq.audit.walk.trial_runner import Trial
from cpq.formula.numbers import ONE
from cpq.pricing.blocks.block import Block
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.table_index import Choices, Grid, Row

_MOST_KEYS = 5_000
_ATTEMPTS_A_ROW = 8
_MOST_OUT_OF_REACH = 40


class TableCover:
    def __init__(self, outline: Outline, finder: Finder) -> None:
        self._outline = outline
        self._finder = finder
        self._axes = finder.runner.axes
        self._index = {axis.input: index for index, axis in enumerate(self._axes)}
        self._matched: set[tuple[str, str]] = set()
        grids = sum(len(table.index.grids) for table in outline.tables if table.variable_columns)
        self._room = finder.runner.budget.total / 16 / max(grids, 1) / len(finder.runner.periods)
        """The calculations that one grid may take beyond one for each cell."""

    def run(self) -> None:
        watchers = self._finder.runner.watchers
        watchers.append(self._note_rows)
        try:
            for table in self._outline.tables:
                self._cover_grids(table)
            for block in self._outline.other_blocks:
                self._cover_breaks(block)
            for table in self._outline.tables:
                self._cover_missed_rows(table)
        finally:
            watchers.remove(self._note_rows)

    def _cover_breaks(self, block: Block) -> None:
        """Sweep each input that a block has breaks in, once with each choice that it reads."""
        options = self._outline.single_choices_of(block)
        choices = [self._finder.decisions.pin(o.id, value) for o in options for value in o.variants]
        for breaks in block.breaks or ():
            index = self._index.get((breaks.input_id, breaks.module))
            if index is not None:
                for pins in choices if options else [{}]:
                    start = self._finder.near_defaults(
                        pins, {index: [ONE]} if breaks.module else {}
                    )
                    self._finder.sweep(start, {index: self._axes[index].reach})

    def _note_rows(self, trial: Trial, _configuration: object) -> None:
        self._matched.update((key, row.id) for key, rows in trial.rows.items() for row in rows)

    def _cover_grids(self, table: PriceTable) -> None:
        for chosen in _keys(table):
            grid = table.index.grid_for(chosen)
            start = self._finder.near_defaults(*self._choosing(table, chosen))
            self._finder.sweep(start, self._sizes(table, grid) if grid and start else {})

    def _cover_missed_rows(self, table: PriceTable) -> None:
        """Try to reach the rows not yet matched, which a rule may keep for other choices."""
        out_of_reach = 0
        for grid in table.index.grids.values():
            for row in grid.rows.values():
                if (table.id, row.id) not in self._matched and out_of_reach < _MOST_OUT_OF_REACH:
                    out_of_reach += not self._reach(table, grid, row)

    def _reach(self, table: PriceTable, grid: Grid, row: Row) -> bool:
        pins, within = self._choosing(table, row.choices)
        for column, breaks, size in zip(
            table.variable_columns, grid.breaks, row.sizes, strict=True
        ):
            index = self._index.get((column.variable_id, None))
            if index is not None and breaks:
                points = self._axes[index].points
                within[index] = [at for at in points if column.match.pick(breaks, at) == size]
        for _ in range(_ATTEMPTS_A_ROW if all(within.values()) else 0):
            trial = self._finder.anywhere(pins, within)
            if trial is None:
                break
            if (table.id, row.id) in self._matched:
                self._finder.sweep(trial, self._sizes(table, grid))
                return True
        return False

    def _choosing(
        self, table: PriceTable, chosen: Choices
    ) -> tuple[Pins, dict[int, Sequence[Decimal]]]:
        """The answers, the counts of modules and the texts that choose these option cells."""
        pins: dict[int, str | None] = {}
        within: dict[int, Sequence[Decimal]] = {}
        for column, value in zip(table.option_columns, chosen, strict=True):
            if column.option is None or value is None:
                continue
            pins |= self._finder.decisions.pin(column.option.id, value)
            if (module := self._index.get((column.option.id, value))) is not None:
                within[module] = [ONE]
            elif (text := self._index.get((column.option.id, None))) is not None:
                within[text] = [Decimal(-1 - self._axes[text].texts.index(value))]
        return pins, within

    def _sizes(self, table: PriceTable, grid: Grid) -> Values:
        """Choose sizes to try: both sides of each break or, if too many, one value in each cell."""
        inputs = self._outline.inputs(column.variable_id for column in table.variable_columns)
        indexes = sorted(self._index[key] for key in inputs if key in self._index)
        values = {index: self._axes[index].reach for index in indexes}
        if not values or _size(values) <= self._room:
            return values
        most = max(int(max(self._room, len(grid.rows)) ** (1 / len(values))), 2)
        few = {index: thinned(reach, most) for index, reach in values.items()}
        cells = dict(few)
        for column, breaks in zip(table.variable_columns, grid.breaks, strict=True):
            if (index := self._index.get((column.variable_id, None))) is not None:
                reach = values[index]
                one_in_each = {column.match.pick(breaks, at): at for at in reach if breaks}
                cells[index] = sorted({reach[0], *one_in_each.values()})
        is_sparse = _size(cells) > 4 * len(grid.rows) + _MOST_KEYS
        return few if is_sparse else cells


def _size(values: Values) -> int:
    return prod(map(len, values.values()))


def _keys(table: PriceTable) -> Iterator[Choices]:
    """The option cells of its rows, and those that it might lack."""
    yield from table.index.grids
    offered = [list(c.option.variants) if c.option else [] for c in table.option_columns]
    if prod(map(len, offered)) <= 1.5 * len(table.index.grids) + _MOST_KEYS:
        yield from (keys for keys in product(*offered) if keys not in table.index.grids)
