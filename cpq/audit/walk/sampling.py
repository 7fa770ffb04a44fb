"""Ways to sample a project that is too large to try whole."""

from collections import defaultdict
from contextlib import suppress
from itertools import combinations

from cpq.audit.space.axes import moved, thinned
from cpq.audit.space.combinations import GaveUpError
from cpq.audit.walk.finder import Finder
from cpq.audit.walk.trial_runner import Trial

Answer = tuple[int, str | None]

_PAIRED_POINTS = 16
_LINE_POINTS = 48
_LONGEST_LINE = 4000
_PAIRS_A_CALCULATION = 300


def cover_pairs(finder: Finder) -> None:
    """Try every two answers that can go together.

    An answer keeps one bit for each trial that had it, so whether two have met is one AND.
    """
    seen: dict[Answer, int] = defaultdict(int)
    bit = 1

    def cover(*wanted: Answer) -> None:
        nonlocal bit
        if trial := finder.anywhere(dict(wanted)):
            bit <<= 1
            for answer in enumerate(finder.decisions.answers(trial.combination)):
                seen[answer] |= bit

    answers = [(index, a) for index, d in enumerate(finder.decisions.all) for a in d.answers]
    for answer in answers:
        if not seen[answer]:
            cover(answer)
    possible = [answer for answer in answers if seen[answer]]
    for position, first in enumerate(possible):
        finder.runner.budget.spend(position / _PAIRS_A_CALCULATION)
        for second in possible[:position]:
            if not seen[first] & seen[second] and first[0] != second[0]:
                cover(first, second)


def cover_axes(finder: Finder) -> None:
    """Try every axis from end to end: alone, with every answer, and with every other axis."""
    moving = {index: axis for index, axis in enumerate(finder.runner.axes) if axis.reach[1:]}
    usual = finder.near_defaults({})
    for index, axis in moving.items():
        finder.sweep(usual, {index: thinned(axis.spread(_LINE_POINTS), _LONGEST_LINE)})
    for position, decision in enumerate(finder.decisions.all):
        for answer in decision.answers:
            start = finder.near_defaults({position: answer})
            finder.sweep(start, {})
            for index, axis in moving.items():
                finder.sweep(start, {index: thinned(axis.reach, _LINE_POINTS)})
    for pair in combinations(moving, 2):
        finder.sweep(usual, {index: thinned(moving[index].reach, _PAIRED_POINTS) for index in pair})


def hill_climb(finder: Finder, start: Trial, direction: int) -> None:
    """Change one thing at a time, for as long as that moves the price this way."""
    runner, best, before = finder.runner, start, None

    def better(other: Trial) -> Trial:
        if best.total is None or other.total is None:
            return best
        return other if (other.total - best.total) * direction > 0 else best

    while best is not before:
        before = best
        for index, decision in enumerate(finder.decisions.all):
            pins = dict(enumerate(finder.decisions.answers(best.combination)))
            for answer in thinned(decision.answers, _LINE_POINTS):
                with suppress(GaveUpError):
                    for combination in finder.combinations.matching(pins | {index: answer}):
                        best = better(runner.run_trial(combination, best.point, best.period))
        for index, axis in enumerate(runner.axes):
            for value in filter(axis.is_in_price_range, thinned(axis.points, _LINE_POINTS)):
                point = moved(best.point, index, value)
                best = better(runner.run_trial(best.combination, point, best.period))


def scatter(finder: Finder) -> None:
    """Try random configurations, and lines through some of them, until the budget ends."""
    axes = finder.runner.axes
    for count in range(finder.runner.budget.total):
        start = finder.anywhere({})
        if axes and count % 8 == 0:
            index = finder.random.randrange(len(axes))
            finder.sweep(start, {index: thinned(axes[index].reach, _LINE_POINTS)})
        elif start is None:
            return
