"""Sorts the falls between a table's rows into those of one wrong cell, and those of its design."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain, product
from typing import NamedTuple

from cpq.audit.detectors.fall_causes import Cause, Fall
from cpq.audit.dismissals import Causes, Dismissals, each, in_turn, variations
from cpq.audit.findings import Code
from cpq.audit.grids.pattern import Pattern
from cpq.audit.grids.size_grid import Place
from cpq.audit.grids.tables import Cell, TableGrids
from cpq.audit.walk.trial_runner import TrialRunner

_MOST_ALIKE = 5
"""Past so many runs of falls that follow a table's design, they are told as one."""


class Step(NamedTuple):
    """Two neighbouring cells: that of the smaller size, and that of the larger."""

    before: Cell
    after: Cell
    direction: int | None
    """None unless both are amounts, on one line."""


class TableFalls:
    def __init__(self, runner: TrialRunner, grids: TableGrids, falls: Mapping[Cause, Fall]) -> None:
        self._runner, self._grids, self._falls = runner, grids, falls
        self.steps = {cause: self._step(cause, fall) for cause, fall in falls.items()}
        self._trend = sum((pattern.steps for pattern in grids.patterns.values()), Counter())
        against = [cause for cause in falls if self._is_against_trend(cause)]
        self._counts = Counter(
            (cell, side) for cause in against for side, cell in enumerate(self.steps[cause][:2])
        )
        self.by_cell: dict[Cell, list[Cause]] = defaultdict(list)
        self.by_design: list[Cause] = []
        """Such as the cliffs in a list of unit prices, which no one cell is to blame for."""
        for cause in falls:
            if cell := self._culprit(cause):
                self.by_cell[cell].append(cause)
            else:
                self.by_design.append(cause)
        self._in_design = {cell for cause in self.by_design for cell in self.steps[cause][:2]}

    def runs(self, dismissals: Dismissals) -> Iterator[list[Cause]]:
        """Yield the falls by design, a finding at a time. New ones never join dismissed ones."""
        by_id = defaultdict(list)
        for cause in self.by_design:
            by_id[dismissals.id_for(Code.LARGER_COSTS_LESS, [cause])].append(cause)
        for key, causes in by_id.items():
            # Where each fall is at an outlier, that finding says it all.
            runs = [
                run
                for run in _sharing_rows(causes)
                if key or not all(map(self._outliers_causing, run))
            ]
            yield from [list(chain(*runs))] if len(runs) > _MOST_ALIKE else runs

    def falls_of(self, outlier: Cell) -> list[Cause]:
        """List the falls that an outlier makes, or would make but for wrong cells beside it."""
        side = -1 if self._amount(outlier) < self._grids.outliers[outlier] else 1
        would_make = self._around(outlier, [side], falling=[False])
        return self.by_cell.get(outlier) or [c for c in would_make if c not in self._falls]

    def is_amid_design(self, cell: Cell) -> bool:
        return cell in self._in_design

    def is_clear(self, cell: Cell) -> bool:
        """Whether more speaks against the cell than one fall, which either end might cause."""
        return cell in self._grids.outliers or len(self.by_cell[cell]) > 1

    def recognise(self, dismissals: Dismissals) -> None:
        """Finds the dismissals that were made when the table had other wrong cells, or fewer."""
        code, every = Code.LARGER_COSTS_LESS, set(self._falls)
        of_cells: list[Causes] = [set(causes) for causes in self.by_cell.values()]
        runs: list[Causes] = [set(run) for run in _sharing_rows(self.by_design)]
        clusters = _sharing_rows(list(self._falls))
        dismissals.recognise(code, [*of_cells, *runs, *map(set, clusters), every])
        around = (self._around(cell) for cell in {**self.by_cell, **self._grids.outliers})
        dismissals.recognise(code, in_turn(variations(set(), each(falls)) for falls in around))
        # Beside an outlier, a fall by design may be hidden, or there may be one too many.
        unsure = {c: None for o in self._grids.outliers for c in self._around(o, falling=[True])}
        mended = {*self.by_design, *unsure}
        joined = _sharing_rows(list({**self._falls, **unsure}))
        dismissals.recognise(
            code,
            in_turn(
                variations(start & {*run}, each(run)) for run in joined for start in (every, mended)
            ),
        )
        parts = [*of_cells, *each(unsure), *runs]
        starts = every, mended, set(self.by_design)
        dismissals.recognise(code, in_turn(variations(start, parts) for start in starts))

    def _step(self, cause: Cause, fall: Fall) -> Step:
        period = fall.larger.period.key if fall.larger.period else None
        before, after = (self._grids.cell(row, period) for row in cause.row_pair(self._grids.table))
        if before.period != after.period or None in map(self._grids.amount, (before, after)):
            return Step(before, after, None)
        pattern, start = self._locate(before)
        end = self._locate(after)[1]
        moving = [n for n in pattern.grid.directions if start[n] != end[n]]
        return Step(before, after, moving[0] if len(moving) == 1 else None)

    def _locate(self, cell: Cell) -> tuple[Pattern, Place]:
        pattern = self._grids.patterns[cell.choices, cell.period]
        return pattern, pattern.grid.places[cell.sizes]

    def _is_falling(self, direction: int) -> bool:
        return self._trend[direction, -1] > self._trend[direction, 1]

    def _is_against_trend(self, cause: Cause) -> bool:
        before, after, direction = self.steps[cause]
        if direction is None or self._is_falling(direction):
            return False
        return self._amount(after) < self._amount(before)

    def _amount(self, cell: Cell) -> Decimal:
        return self._grids.amount(cell) or Decimal(0)

    def _outliers_causing(self, cause: Cause) -> list[Cell]:
        """List those of a fall's two cells that are off in the direction that makes it."""
        (before, after, _), outliers = self.steps[cause], self._grids.outliers
        return [
            cell
            for cell, sign in ((after, -1), (before, 1))
            if cell in outliers and self._amount(cell).compare(outliers[cell]) == sign
        ]

    def _culprit(self, cause: Cause) -> Cell | None:
        before, after, direction = self.steps[cause]
        if direction is None:
            return None
        slipped = self._outliers_causing(cause)
        if not self._is_against_trend(cause):
            return next((cell for cell in slipped if self._alone_makes(cell, cause)), None)

        def suspicion(cell: Cell) -> tuple[bool, int, float]:
            pattern, place = self._locate(cell)
            excess = pattern.excess(place, direction)
            is_after = cell is after
            return cell in slipped, self._counts[cell, is_after], -excess if is_after else excess

        return max(after, before, key=suspicion)

    def _alone_makes(self, cell: Cell, cause: Cause) -> bool:
        """Whether the fall is gone with the cell mended, even to a step twice that implied."""
        fall, step = self._falls[cause], self.steps[cause]
        is_after = cell == step.after
        other = step.before if is_after else step.after
        implied = self._grids.outliers[cell]
        beside = self._grids.outliers.get(other, self._amount(other))
        trial = fall.larger if is_after else fall.smaller
        value = self._runner.again(trial).values[cell.table_id] - self._amount(cell)
        value += implied * implied / beside if beside else implied
        mended = self._runner.total_with(trial, cell.table_id, value)
        if mended is None:
            return False
        if is_after:
            return mended >= (fall.smaller.total or 0)
        return mended <= (fall.larger.total or 0)

    def _around(
        self, cell: Cell, sides: Sequence[int] = (-1, 1), falling: Sequence[bool] = (True, False)
    ) -> Iterator[Cause]:
        """The falls that there could be between a cell and those next to it.

        `falling` picks the directions, by whether the table's prices fall in them.
        """
        pattern, place = self._locate(cell)
        for direction, side in product(pattern.grid.directions, sides):
            other = next(pattern.neighbours(place, direction, side), None)
            if other is not None and self._is_falling(direction) in falling:
                rows = (pattern.grid.rows[at] for at in sorted((place, other)))
                yield Cause(cell.table_id, tuple((row.choices, row.sizes) for row in rows))


def _sharing_rows(causes: Sequence[Cause]) -> list[list[Cause]]:
    """Group falls into runs in which each has a row in common with another."""
    by_row = defaultdict(list)
    for cause in causes:
        for row in cause.rows:
            by_row[row].append(cause)
    runs, seen = [], set[Cause]()
    for first in causes:
        run = [] if first in seen else [first]
        seen.add(first)
        for cause in run:
            fresh = {
                other: None for row in cause.rows for other in by_row[row] if other not in seen
            }
            seen.update(fresh)
            run += fresh
        runs.append(run)
    return list(filter(None, runs))
