"""Decides how much of a project can be tried, tries it, and keeps the count and the price range."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import islice, product
from math import prod

from cpq.audit.budget import Budget, OutOfBudgetError
from cpq.audit.space.axes import Axis, thinned
from cpq.audit.space.combinations import Combinations, GaveUpError
from cpq.audit.space.decisions import Combination, Decisions
from cpq.audit.space.outline import Outline
from cpq.audit.space.survey import Survey
from cpq.audit.walk import sampling
from cpq.audit.walk.edge_search import EdgeSearch
from cpq.audit.walk.finder import Finder
from cpq.audit.walk.rounding_steps import try_end_steps, with_every_step
from cpq.audit.walk.sweeps import Grid, Sweeper
from cpq.audit.walk.table_cover import TableCover
from cpq.audit.walk.trial_runner import Period, Trial, TrialRunner
from cpq.pricing.model.model import Model

_SPARE_SHARE = 25
"""A small project is also tried between its points, within this fraction of the budget."""
_FINENESS = (200, 40, 12, 4, 0)
_STEPPED_COMBINATIONS = 12


class Walk:
    """One pass over a project's configurations. Add watchers to `runner` and `sweeper`, then `run`.

    The caller enters the WIDE context. The breaks of an `other_version` are tried too.
    """

    def __init__(self, model: Model, budget: Budget, other_version: Model | None = None) -> None:
        self.model = model
        self.outline = Outline(model)
        self.survey = Survey(self.outline, budget)
        other_outline = Outline(other_version) if other_version else None
        if other_outline:
            self.survey.add_points_of(Survey(other_outline, budget))
        self.decisions = Decisions(self.outline, other_outline)
        self.combinations = Combinations(self.decisions, model.rules, budget)
        self.runner = TrialRunner(model, self.decisions.options, self.survey, budget)
        self.runner.watchers.append(self._tally)
        packed = {index for index, repeats in self.survey.repeats.items() if repeats.pack_rules}
        self.sweeper = Sweeper(self.runner, packed)
        self.edges = EdgeSearch(self.runner, self.survey)
        self.budget = budget

        self.valid: set[Combination] = set()
        self.first: Trial | None = None
        """The first valid trial, or the defaults if those are valid."""
        self.cheapest: Trial | None = None
        self.dearest: Trial | None = None
        self.steps_left_out = sorted(self.survey.repeats)
        """The indexes of the axes on which not every step of a rounding was tried."""
        self.is_exhaustive = False
        """Whether every combination was tried at every point, in the first billing period."""
        self.is_covered = True
        """Whether the sample, if one was needed, got through the rows and the pairs."""
        self.is_whole = False
        """Whether that also goes for the other periods, and past the last break of open axes."""

    @property
    def has_every_step(self) -> bool:
        """Whether it is exhaustive, at every step too. With no maximum, there is no last step."""
        return self.is_exhaustive and all(
            self.runner.axes[n].high is None for n in self.steps_left_out
        )

    @property
    def count(self) -> int:
        return sum(map(self.decisions.weight, self.valid))

    def run(self, between_points: bool = True) -> None:
        listed = self._listed()
        if listed is not None:
            stepped = self._stepped_axes(listed) if between_points else {}
            self._try_everything(listed, stepped, _FINENESS if between_points else _FINENESS[-1:])
        if not self.is_whole:
            self._sample(listed)
        if self.steps_left_out and between_points:
            self._stage(self._try_end_steps, self.budget.total / 4, self.budget.total / 8)
        if self.edges.indexes:
            self._stage(self.edges.run, self.budget.total / 16, 2000)
            self._stage(self._try_extremes, self.budget.total / 16, 0)
        self.is_exhaustive &= not self.outline.with_unknown_breaks

    def _stepped_axes(self, listed: Sequence[Combination]) -> dict[int, Axis]:
        stepped: dict[int, Axis] = {}
        each = self.budget.total / max(len(listed), 1)

        def find() -> None:
            # Half is kept back, as lines grow where switches are movable.
            stepped.update(with_every_step(self.survey, each / _SPARE_SHARE, each / 2))

        self._stage(find, self.budget.total, 0)
        return stepped

    def _try_end_steps(self) -> None:
        if self.first is None:
            return
        some = thinned(sorted(self.valid), _STEPPED_COMBINATIONS)
        starts = [self.cheapest, self.dearest, *(replace(self.first, combination=c) for c in some)]
        distinct = {(start.combination, start.point): start for start in starts if start}
        room = self.budget.total / 8
        try_end_steps(self.sweeper, list(distinct.values()), self.steps_left_out, room)

    def _try_extremes(self) -> None:
        """Try each extreme with every combination: one fabric's may be beyond another's grid."""
        points = sorted({extreme.point for extreme in self.edges.extremes})
        for combination, point in product(sorted(self.valid), points):
            self.runner.run_trial(combination, point, self.runner.periods[0])

    def _sample(self, listed: Sequence[Combination] | None) -> None:
        total = self.budget.total
        finder = Finder(self.combinations, self.sweeper)
        rows = sum(len(grid.rows) for t in self.outline.tables for grid in t.index.grids.values())
        for_rows = total / 4 + 6 * rows * len(self.runner.periods)
        self.is_covered = self._stage(TableCover(self.outline, finder).run, for_rows, 3 * rows)
        if not self.is_exhaustive:
            self.is_covered &= self._stage(partial(sampling.cover_pairs, finder), total / 4, 500)
        self.is_covered &= self._stage(partial(sampling.cover_axes, finder), total / 4, 1000)
        if self.is_exhaustive:
            return
        if listed is not None and len(listed) <= total / 2:
            self._stage(lambda: list(map(finder.place, listed)), total / 2, len(listed))
        self._stage(partial(sampling.scatter, finder), total / 16)
        for start, direction in ((self.cheapest, -1), (self.dearest, 1)):
            if start:
                self._stage(partial(sampling.hill_climb, finder, start, direction), total / 32, 200)

    def _stage(
        self, work: Callable[[], object], most: float, expected: float | None = None
    ) -> bool:
        """Whether it came to its end."""
        self.budget.allow(most, expected)
        try:
            work()
        except (OutOfBudgetError, GaveUpError):
            return False
        return True

    def _listed(self) -> list[Combination] | None:
        """Every combination, unless there are too many."""
        total, listed = self.budget.total, list[Combination]()
        if self.combinations.at_least > total:
            return None
        every = islice(self.combinations.every(most_steps=25 * total), total + 1)
        is_listed = self._stage(lambda: listed.extend(every), total, total / 8)
        return listed if is_listed and len(listed) <= total else None

    def _try_everything(
        self, listed: Sequence[Combination], stepped: Mapping[int, Axis], fineness: Sequence[int]
    ) -> None:
        axes = [stepped.get(index, axis) for index, axis in enumerate(self.runner.axes)]
        periods, packed = self.runner.periods, self.sweeper.packed
        # Lines grow where switches are movable, by a factor that is not known beforehand.
        spare = self.budget.total / _SPARE_SHARE / (4 if self.survey.movable else 1)
        grids = ([axis.spread(parts) for axis in axes] for parts in fineness)
        grid: Grid | None = next((g for g in grids if _size(listed, g, periods) <= spare), None)
        is_whole = grid is not None or (len(periods) == 1 and not any(a.far for a in axes))
        is_large = grid is None
        if grid is None:
            grid, periods = [axis.points for axis in axes], periods[:1]

        def sweep_all() -> None:
            for period in periods:
                for combination in listed:
                    own = self._points_for(combination, stepped) if is_large and stepped else grid
                    self.sweeper.sweep(combination, own, period)

        size = _size(listed, grid, periods)
        self.sweeper.packed = packed - stepped.keys()  # the grid has their allowed values
        if size <= self.budget.total and self._stage(sweep_all, self.budget.total, size):
            self.is_exhaustive = self.survey.is_complete
            self.is_whole = self.is_exhaustive and is_whole
            self.steps_left_out = [index for index in self.steps_left_out if index not in stepped]
        self.sweeper.packed = packed

    def _points_for(self, combination: Combination, stepped: Mapping[int, Axis]) -> Grid:
        """Return a combination's grid, without the steps of rows that it cannot match."""
        chosen = {o.id: v for o, v in zip(self.decisions.options, combination, strict=True)}
        kept = {n: a for n, a in stepped.items() if self.survey.repeats[n].matter_with(chosen)}
        return [kept.get(index, axis).points for index, axis in enumerate(self.runner.axes)]

    def _tally(self, trial: Trial, _configuration: object) -> None:
        if not trial.is_valid:
            return
        self.valid.add(trial.combination)
        first, base = self.first, self.runner.base
        if first is None or (trial.point == base != first.point):
            self.first = trial
        total = trial.total
        if total is None or trial.period is not self.runner.periods[0]:
            return
        if self.cheapest is None or total < _total(self.cheapest):
            self.cheapest = trial if self.is_in_price_range(trial) else self.cheapest
        if self.dearest is None or total > _total(self.dearest):
            self.dearest = trial if self.is_in_price_range(trial) else self.dearest

    def is_in_price_range(self, trial: Trial) -> bool:
        return all(map(Axis.is_in_price_range, self.runner.axes, trial.point))


def _total(trial: Trial) -> Decimal:
    assert trial.total is not None
    return trial.total


def _size(listed: Sequence[Combination], grid: Grid, periods: Sequence[Period]) -> int:
    return len(listed) * prod(map(len, grid)) * len(periods)
