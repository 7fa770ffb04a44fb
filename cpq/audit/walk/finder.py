"""Finds a configuration that the rules allow, with some of its answers given."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from random import Random

from cpq.audit.space.combinations import Combinations, GaveUpError
from cpq.audit.space.decisions import Combination, Pins
from cpq.audit.walk.sweeps import Sweeper
from cpq.audit.walk.trial_runner import Outcome, Trial

Values = Mapping[int, Sequence[Decimal]]
"""By an axis's index, the values that it may take."""

_SEED = 1
_ATTEMPTS = 24
_ATTEMPTS_FOR_A_PRICE = 5


class Finder:
    def __init__(self, combinations: Combinations, sweeper: Sweeper) -> None:
        self.combinations = combinations
        self.decisions = combinations.decisions
        self.runner = sweeper.runner
        self.random = Random(_SEED)
        self._sweeper = sweeper

    def near_defaults(self, pins: Pins, within: Values | None = None) -> Trial | None:
        """Find an allowed trial near the defaults, with a price if one can be had."""
        best = None
        for attempt, trial in self._attempts(pins, within or {}, first=0):
            if trial.outcome > (best.outcome if best else Outcome.NOT_ALLOWED):
                best = trial
            if best and (best.outcome is Outcome.PRICED or attempt >= _ATTEMPTS_FOR_A_PRICE):
                break
        return best

    def anywhere(self, pins: Pins, within: Values | None = None) -> Trial | None:
        trials = (trial for _, trial in self._attempts(pins, within or {}, first=1))
        return next((trial for trial in trials if trial.is_valid), None)

    def place(self, combination: Combination) -> None:
        """Try it at the defaults or, if it is not allowed there, elsewhere."""
        for attempt in range(_ATTEMPTS if self.runner.axes else 1):
            if self._try(combination, {}, scatter=attempt > 0).is_valid:
                return

    def sweep(self, start: Trial | None, values: Values) -> None:
        """Move a trial over these values, in every billing period."""
        if start is None:
            return
        grid = [values.get(index, [value]) for index, value in enumerate(start.point)]
        for period in self.runner.periods:
            if values or period is not start.period:
                self._sweeper.sweep(start.combination, grid, period)

    def _attempts(self, pins: Pins, within: Values, first: int) -> Iterator[tuple[int, Trial]]:
        """Yield numbered trials. Attempt 0 keeps to the defaults, and the others are random."""
        for attempt in range(first, _ATTEMPTS):
            try:
                found = next(
                    self.combinations.matching(pins, self.random if attempt else None), None
                )
            except GaveUpError:
                continue
            if found is None:
                return
            yield attempt, self._try(found, within, scatter=attempt > 0)

    def _try(self, combination: Combination, within: Values, scatter: bool) -> Trial:
        point = []
        share = self.random.choice((0.1, 0.5, 1)) if scatter else 0
        for index, axis in enumerate(self.runner.axes):
            values = within.get(index, axis.points)
            stays = self.random.random() >= share and (index not in within or axis.base in values)
            point.append(axis.base if stays else self.random.choice(values))
        return self.runner.run_trial(combination, tuple(point), self.runner.periods[0])
