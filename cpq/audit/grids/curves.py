"""Estimates a price from others on its line, by the curves that price lists follow.

Prices are logarithms here, so that ten times too high is as far off as ten times too low. They are
floats, as they only ever point at a cell and are never charged.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from math import exp, inf, log
from typing import NamedTuple

_GOOD_FIT = 0.05
_AS_GOOD = 0.03
_STEEPEST = log(1e6)
_OFF = log(1.5)
_FAR = log(3)
_FAR_AT_AN_END = log(4)
_FAR_YET_IN_ORDER = log(7)


class Point(NamedTuple):
    rank: int
    size: float
    log_price: float


class Curve(NamedTuple):
    """A straight line, once the size is measured by `along`."""

    along: Callable[[Point], float]
    is_by_ratio: bool

    def through(self, first: Point, second: Point, at: Point) -> float | None:
        """Return the log price `at` a size on the curve through two points, if it has one."""
        try:
            start = self.along(first)
            share = (self.along(at) - start) / (self.along(second) - start)
            if self.is_by_ratio:
                step = share * (second.log_price - first.log_price)
                return first.log_price + max(-_STEEPEST, min(step, _STEEPEST))
            start_price = exp(first.log_price)
            price = start_price + share * (exp(second.log_price) - start_price)
        except (ValueError, ZeroDivisionError):  # a size of 0 or less
            return None
        # Near its end at 0, a straight line would excuse any low price.
        return log(price) if price > min(start_price, exp(second.log_price)) / 9 else None


_CURVES = (
    Curve(lambda point: point.size, False),  # so much a metre
    Curve(lambda point: log(point.size), True),  # by area or volume, or less for each of many
    Curve(lambda point: 1 / point.size, False),  # a set-up cost, shared by the pieces
    Curve(lambda point: point.rank, False),  # so much more in each band
    Curve(lambda point: point.rank, True),  # so many times more in each band
)


class LineEstimate(NamedTuple):
    log_prices: Sequence[float]
    """What the curves that fit would have there, the best one first."""
    noise: float
    """How far the neighbours themselves are from the best curve."""
    flat: float | None
    """At the end of a line, the nearest price: a minimum charge or a cap may have repeated it."""
    between: tuple[float, ...]
    """Amid a line, the prices on both sides."""

    def confirms(self, log_price: float) -> bool:
        return self.noise + abs(log_price - self.log_prices[0]) < 3 * _GOOD_FIT

    def doubts(self, log_price: float) -> bool:
        return self._outside(log_price, self._possible) >= _OFF

    def is_far(self, log_price: float) -> bool:
        """Whether the line alone shows a price to be wrong."""
        least = _FAR if self.flat is None else _FAR_AT_AN_END
        if self.between and min(self.between) <= log_price <= max(self.between):
            least = _FAR_YET_IN_ORDER
        is_possible = self._outside(log_price, self._possible) < _OFF
        return not is_possible and self._outside(log_price, self.log_prices) >= least

    @property
    def _possible(self) -> Sequence[float]:
        return self.log_prices if self.flat is None else [*self.log_prices, self.flat]

    def _outside(self, log_price: float, prices: Sequence[float]) -> float:
        return max(min(prices) - log_price, log_price - max(prices)) - 2 * self.noise


def roughness(points: Sequence[Point]) -> float:
    """Add up how far each point is from the best curve through its two neighbours."""
    line = sorted(points)
    if len(line) == 2:  # any curve fits, but a gentle one is likelier
        return abs(line[0].log_price - line[1].log_price)
    return sum(min(_errors(*three)) for three in zip(line, line[1:], line[2:], strict=False))


def estimate(before: Sequence[Point], at: Point, after: Sequence[Point]) -> LineEstimate | None:
    """Estimate from the three nearest neighbours that fit a curve, given nearest first."""
    best: tuple[float, Point, Point, list[float]] | None = None
    for first, second, third in _curve_points(at, before, after):
        errors = _errors(first, second, third)
        if best is None or min(errors) < best[0]:
            best = min(errors), first, second, errors
        if best[0] < _GOOD_FIT:
            break
    if best is None:
        return None
    noise, first, second, errors = best
    ranked = sorted(range(len(_CURVES)), key=errors.__getitem__)
    fitting = (_CURVES[n] for n in ranked if errors[n] <= 2 * noise + _AS_GOOD)
    prices = [p for curve in fitting if (p := curve.through(first, second, at)) is not None]
    if not prices:  # they run below zero, so any price up to the neighbour's may be meant
        return None
    if before and after:
        return LineEstimate(prices, noise, None, (before[0].log_price, after[0].log_price))
    return LineEstimate(prices, noise, first.log_price, ())


def _curve_points(
    at: Point, before: Sequence[Point], after: Sequence[Point]
) -> Iterator[tuple[Point, Point, Point | None]]:
    """Yield two points to draw a curve through and one to test it by, the nearest first.

    They never lie all beyond a neighbour, or the cells before a real jump would be blamed.
    """
    near = sorted([*before, *after], key=lambda point: abs(point.rank - at.rank))
    if len(near) == 2:
        yield near[0], near[1], None
    for first, *others in combinations(near, 3):
        if before and after:
            others.sort(key=lambda point: (point.rank < at.rank) == (first.rank < at.rank))
            if (others[0].rank < at.rank) != (first.rank < at.rank):
                yield first, others[0], others[1]
        elif first is near[0]:
            yield first, others[0], others[1]


def _errors(first: Point, second: Point, third: Point | None) -> list[float]:
    """For each curve, how far the middle point is from it."""
    if third is None:
        return [0.0] * len(_CURVES)
    low, middle, high = sorted((first, second, third))
    expected = (curve.through(low, high, middle) for curve in _CURVES)
    return [inf if price is None else abs(price - middle.log_price) for price in expected]
