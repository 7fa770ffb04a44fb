"""Tries one combination of options over a grid of points, and follows each line of the grid."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import product

from cpq.audit.space.axes import Point
from cpq.audit.space.crossings import Readings, crossings
from cpq.audit.space.decisions import Combination
from cpq.audit.walk.bench import Bench, Period, Trial

Grid = Sequence[Sequence[Decimal]]
"""For each axis, its values in rising order."""
LineWatcher = Callable[[int, Sequence[Trial]], None]
"""Shown an axis's index, and trials that differ along it alone, in rising order."""


class Sweeper:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.watchers: list[LineWatcher] = []

    def sweep(self, combination: Combination, grid: Grid, period: Period) -> None:
        trials = [self.bench.try_out(combination, point, period) for point in product(*grid)]
        stride = len(trials)
        for index, values in enumerate(grid if stride > 1 else ()):
            span, stride = stride, stride // len(values)
            for block in range(0, len(trials), span) if values[1:] else ():
                for start in range(block, block + stride):
                    self._follow(index, trials[start : block + span : stride])

    def _follow(self, index: int, line: Sequence[Trial]) -> None:
        if line[0].readings is not None and not self.bench.axes[index].is_list:
            line = self._refined(index, line)
        for watcher in self.watchers:
            watcher(index, line)

    def _refined(self, index: int, line: Sequence[Trial]) -> list[Trial]:
        """The line, with both sides of each switch that flips somewhere along it."""
        first = line[0]
        trials = {trial.point[index]: trial for trial in line}

        def readings_at(value: Decimal) -> Readings:
            if value not in trials:
                point = moved(first.point, index, value)
                trials[value] = self.bench.try_out(first.combination, point, first.period)
            return trials[value].readings or {}

        crossings(self.bench.axes[index], list(trials), readings_at)
        return [trials[value] for value in sorted(trials)]


def moved(point: Point, index: int, value: Decimal) -> Point:
    return (*point[:index], value, *point[index + 1 :])
