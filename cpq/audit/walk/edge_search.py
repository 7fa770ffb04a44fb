"""Searches along a rule that ties sizes together, such as a parcel's girth.

The largest volume or price under such a rule lies on its edge, and between the points of any grid.
"""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from cpq.audit.space.axes import moved
from cpq.audit.space.survey import Survey
from cpq.audit.space.switches import Effect, Switch
from cpq.audit.walk.trial_runner import Trial, TrialRunner

_FIRST_STRIDE = Decimal("0.5")
"""As a share of the size that it changes."""


class Goal(NamedTuple):
    switch: Switch | None
    """Whose reading is sought. With None, it is the total."""
    direction: int

    def score(self, trial: Trial) -> Decimal | None:
        value = (trial.readings or {}).get(self.switch) if self.switch else trial.total
        return None if value is None or not trial.is_valid else value * self.direction


class EdgeSearch:
    """Hill-climbs along such rules. It is made before the walk, to see where to start."""

    def __init__(self, runner: TrialRunner, survey: Survey) -> None:
        self._runner = runner
        sizes = {a.input: n for n, a in enumerate(runner.axes) if not (a.is_list or a.is_text)}
        ties = [s.inputs & sizes.keys() for s in survey.movable if s.effect is Effect.RULE]
        tied = {key for inputs in ties if len(inputs) > 1 for key in inputs}
        self.indexes = sorted(sizes[key] for key in tied)
        """Of the axes that some rule ties to another."""
        watched = [s for s in survey.movable if s.effect is not Effect.RULE and s.inputs & tied]
        self._goals = [Goal(switch, way) for way in (1, -1) for switch in (None, *watched)]
        self._starts: dict[Goal, tuple[Decimal, Trial]] = {}
        self._latest: Trial | None = None
        self.extremes: list[Trial] = []
        if tied:
            runner.watchers.append(self._see)

    def run(self) -> None:
        self._see(None, None)
        for goal in self._goals:
            if goal in self._starts:
                self.extremes.append(self._hill_climb(goal, *self._starts[goal]))

    def _see(self, trial: Trial | None, _configuration: object) -> None:
        """Looks at the trial before this one, as a trial gets its readings last."""
        former, self._latest = self._latest, trial
        if former is None or former.period is not self._runner.periods[0]:
            return
        for goal in self._goals:
            score = goal.score(former)
            if score is not None and (goal not in self._starts or score > self._starts[goal][0]):
                self._starts[goal] = score, former

    def _hill_climb(self, goal: Goal, score: Decimal, best: Trial) -> Trial:
        share, axes = _FIRST_STRIDE, self._runner.axes
        while True:
            for trial in self._neighbours(best, share):
                if (other := goal.score(trial)) is not None and other > score:
                    score, best = other, trial
                    break
            else:
                if all(abs(best.point[n]) * share <= axes[n].step for n in self.indexes):
                    return best
                share /= 2

    def _neighbours(self, start: Trial, share: Decimal) -> Iterator[Trial]:
        """Yield trials with one size moved a stride. Where that is refused, another gives way."""
        for index in self.indexes:
            axis, value = self._runner.axes[index], start.point[index]
            stride = max(abs(value) * share, axis.step)
            for target in (value + stride, value - stride):
                target = min(max(axis.snap(target), axis.reach[0]), axis.reach[-1])
                if target == value:
                    continue
                trial = self._moved(start, index, target)
                if trial.is_valid:
                    yield trial
                else:
                    others = (other for other in self.indexes if other != index)
                    yield from (t for other in others for t in self._nearest_allowed(trial, other))

    def _nearest_allowed(self, refused: Trial, index: int) -> Iterator[Trial]:
        axis = self._runner.axes[index]
        for end in (axis.reach[0], axis.reach[-1]):
            outside = refused.point[index]
            if end == outside or not (inside := self._moved(refused, index, end)).is_valid:
                continue
            while abs(inside.point[index] - outside) > axis.step:
                middle = axis.snap((inside.point[index] + outside) / 2)
                if middle in (outside, inside.point[index]):
                    break
                trial = self._moved(refused, index, middle)
                inside, outside = (trial, outside) if trial.is_valid else (inside, middle)
            yield inside

    def _moved(self, trial: Trial, index: int, value: Decimal) -> Trial:
        point = moved(trial.point, index, value)
        return self._runner.run_trial(trial.combination, point, trial.period)
