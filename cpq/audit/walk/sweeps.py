"""Tries one combination of options over a grid of points, and follows each line of the grid."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import product

from cpq.audit.space.axes import moved
from cpq.audit.space.crossings import crossings
from cpq.audit.space.decisions import Combination
from cpq.audit.walk.trial_runner import Period, Trial, TrialRunner

Grid = Sequence[Sequence[Decimal]]
"""For each axis, its values in rising order."""
LineWatcher = Callable[[int, Sequence[Trial]], None]
"""Shown an axis's index, and trials that differ along it alone, in rising order."""


class Sweeper:
    def __init__(self, runner: TrialRunner, packed: set[int]) -> None:
        self.runner = runner
        self.packed = packed
        """The axes on which it looks for the nearest values that the pack rules allow."""
        self.watchers: list[LineWatcher] = []

    def sweep(self, combination: Combination, grid: Grid, period: Period) -> None:
        trials = [self.runner.run_trial(combination, point, period) for point in product(*grid)]
        is_lost = bool(self.packed) and not _has_price(trials)
        stride = len(trials)
        for index, values in enumerate(grid if stride > 1 else ()):
            span, stride = stride, stride // len(values)
            for block in range(0, len(trials), span) if values[1:] else ():
                for start in range(block, block + stride):
                    self._follow(index, trials[start : block + span : stride], is_lost)

    def _follow(self, index: int, line: Sequence[Trial], is_lost: bool) -> None:
        # Where other lines have prices, one with none is refused for its value on another axis.
        is_packed = index in self.packed and (is_lost or _has_price(line))
        if is_packed or (line[0].readings is not None and not self.runner.axes[index].is_list):
            line = self._refined(index, line, is_packed)
        for watcher in self.watchers:
            watcher(index, line)

    def _refined(self, index: int, line: Sequence[Trial], is_packed: bool) -> list[Trial]:
        """The line, with both sides of each switch that flips along it, or the nearest allowed."""
        first = line[0]
        trials = {trial.point[index]: trial for trial in line}

        def tried(value: Decimal) -> Trial:
            if value not in trials:
                point = moved(first.point, index, value)
                trials[value] = self.runner.run_trial(first.combination, point, first.period)
            return trials[value]

        crossings(self.runner.axes[index], list(trials), lambda at: tried(at).readings or {})
        if is_packed:
            steps = self.runner.steps_on_line(first, index)
            steps.nearest_allowed(sorted(trials), lambda at: tried(at).total is not None)
        return [trials[value] for value in sorted(trials)]


def _has_price(trials: Sequence[Trial]) -> bool:
    return any(trial.total is not None for trial in trials)
