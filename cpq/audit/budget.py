"""Limits an audit's work. It counts calculations, not time, so every run gives the same result."""

from collections.abc import Callable

from cpq.pricing.model.model import Model

Progress = Callable[[int, int], None]
"""Told the calculations done and those expected. It cancels the run by raising."""

SMALLEST_BUDGET = 100
LARGEST_BUDGET = 5_000_000
_USUAL_BUDGET = 250_000
_USUAL_SIZE = 150
_FEWEST_CALCULATIONS = 2_000
_REPORT_EVERY = 200


class OutOfBudgetError(Exception):
    pass


def default_budget(model: Model) -> int:
    """Return how many calculations to allow: fewer where the project makes each one slow."""
    formulas = [model.formula, *(rule.when for rule in model.rules)]
    tokens = sum(len(formula.program.tokens) for formula in formulas)
    size = 2 * len(model.options) + 4 * len(model.blocks) + tokens // 4
    return max(_USUAL_BUDGET * _USUAL_SIZE // max(size, _USUAL_SIZE), _FEWEST_CALCULATIONS)


class Budget:
    def __init__(self, total: int, progress: Progress | None = None) -> None:
        self.total = total
        self.spent = 0.0
        self._limit = float(total)
        self._expected = total
        self._progress = progress
        self._next_report = 0.0

    def allow(self, more: float, expected: float | None = None) -> None:
        """Begin a stage that may spend this much more."""
        self._limit = self.spent + more
        self._expected = int(self.spent + min(more, more if expected is None else expected))

    def spend(self, calculations: float = 1) -> None:
        self.spent += calculations
        if self.spent > self._limit:
            raise OutOfBudgetError
        if self._progress and self.spent >= self._next_report:
            self._next_report = self.spent + _REPORT_EVERY
            if self.spent > self._expected:
                self._expected = int(min(self._limit, self.spent * 1.5))
            self._progress(int(self.spent), self._expected)
