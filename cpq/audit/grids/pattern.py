"""Finds the pattern in a grid's prices, and the cells that are far from it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from itertools import combinations, islice, product
from math import exp, log, remainder
from statistics import median

from cpq.audit.grids.curves import LineEstimate, Point, estimate, roughness
from cpq.audit.grids.size_grid import Place, SizeGrid
from cpq.audit.space.axes import moved

_FAR_IN_A_GRID = log(2.5)
_LARGE_STEP = log(1.5)
_NEIGHBOURS = 4
_WIDEST_GAP = 24
_MOST_SUSPECTS = 2_000
_MANY_ZIGZAGS = 20
_ROUNDS = 6


class Pattern:
    def __init__(self, grid: SizeGrid, amounts: Mapping[Place, Decimal]) -> None:
        self.grid = grid
        self.amounts = amounts
        # A table of discounts may be below zero throughout.
        self._sign = -1 if 2 * sum(price < 0 for price in amounts.values()) > len(amounts) else 1
        sizes = ((place, float(price) * self._sign) for place, price in amounts.items())
        self._logs = {place: log(size) for place, size in sizes if size > 0}
        self._doubted: set[Place] = set()
        """The outliers so far. They are no witnesses for others."""
        self.outliers = self._find_outliers() | dict(self._zeros_amid_prices())
        """For each, the price that its neighbours imply."""

    @cached_property
    def steps(self) -> Counter[tuple[int, int]]:
        """Count the steps between sound cells, by direction and by 1 for up or -1 for down."""
        return Counter(
            (direction, int(self.amounts[after].compare(self.amounts[place])))
            for place in self._logs.keys() - self._doubted
            for direction in self.grid.directions
            for after in self._beside(place, direction, 1, 1)
        )

    def excess(self, place: Place, direction: int) -> float:
        """How clearly a price is above what its line implies. Negative where it is below."""
        line = self._along(place, direction) if place in self._logs else None
        if line is None:
            return 0
        return self._sign * (self._logs[place] - line.log_prices[0]) / (1 + 20 * line.noise)

    def neighbours(self, place: Place, direction: int, side: int) -> Iterator[Place]:
        """The cells with an amount on one side, 1 or -1, the nearest first."""
        at = place[direction]
        end = len(self.grid.breaks[direction]) if side > 0 else -1
        for index in range(at + side, end, side)[:_WIDEST_GAP]:
            if (other := moved(place, direction, index)) in self.amounts:
                yield other

    def _find_outliers(self) -> dict[Place, Decimal]:
        """Find outliers, the worst first, as a wrong cell makes its neighbours look wrong too."""
        suspects = self._suspects()
        for _ in range(_ROUNDS):
            misfits = self._worst_first(place for place in suspects if place not in self._doubted)
            if not misfits:
                break
            for place in misfits:
                if self._misfit(place) is not None:
                    self._doubted.add(place)
        outliers = {}
        for place in sorted(self._doubted):
            if (implied := self._misfit(place)) is None:
                self._doubted.remove(place)
            else:
                outliers[place] = self._amount(implied)
        return outliers

    def _worst_first(self, places: Iterable[Place]) -> list[Place]:
        misfits = {p: implied for p in places if (implied := self._misfit(p)) is not None}
        return sorted(misfits, key=lambda place: -self._roughness_added(place, misfits[place]))

    def _zeros_amid_prices(self) -> Iterator[tuple[Place, Decimal]]:
        zeros = [place for place, price in self.amounts.items() if not price]
        for place in zeros[:_MOST_SUSPECTS] if 3 * len(zeros) < len(self.amounts) else ():
            lines = (self._along(place, direction) for direction in self.grid.directions)
            if line := next((line for line in lines if line and line.flat is None), None):
                yield place, self._amount(line.log_prices[0])

    def _suspects(self) -> list[Place]:
        """List the cells beside a large step, and those next to them: wrong cells come in runs."""
        steps, signs = Counter[Place](), Counter[tuple[int, bool]]()
        for place, own in self._logs.items():
            for direction in self.grid.directions:
                for other in self._beside(place, direction, 1, 1):
                    if abs(step := self._logs[other] - own) >= _LARGE_STEP:
                        steps.update(dict.fromkeys((place, other), round(100 * abs(step))))
                        signs[direction, step > 0] += 1
        zigzags = sum(min(signs[n, True], signs[n, False]) for n in self.grid.directions)
        if zigzags > max(_MANY_ZIGZAGS, len(self._logs) * len(self.grid.directions) / 5):
            return []  # there is no pattern to be far from
        beside = [place for place, _ in steps.most_common(_MOST_SUSPECTS)]
        return sorted({*beside, *(other for place in beside for other in self._around(place, 1))})

    def _misfit(self, place: Place) -> float | None:
        """Return the log price that a cell's neighbours imply, if its own is far from that."""
        own, across = self._logs[place], self._across(place)
        if across and all(abs(own - price) < _LARGE_STEP for price in across):
            return None
        lines = [line for n in self.grid.directions if (line := self._along(place, n))]
        if across:
            implied = median(across)
            noise = median(abs(price - implied) for price in across)
            # A fixed part or a minimum charge bends a steep grid, but leaves its lines smooth.
            if abs(own - implied) >= _FAR_IN_A_GRID + 2 * noise:
                is_doubted = any(line.doubts(own) for line in lines)
                return implied if is_doubted and not any(n.confirms(own) for n in lines) else None
        is_far = len(lines) > bool(across) and all(line.is_far(own) for line in lines)
        return lines[0].log_prices[0] if is_far else None

    def _roughness_added(self, place: Place, implied: float) -> float:
        """Measure how much smoother a cell's lines would be at its implied price.

        In a tie, the likelier culprit has the more unusual price, or one that is off by a decimal.
        """
        own, harm = self._logs[place], 0.0
        for direction in self.grid.directions:
            before, point, after = self._line(place, direction)
            harm += roughness([*before, point, *after]) - roughness([*before, *after])
        usual = median(self._logs[p] for p in (place, *self._around(place, _WIDEST_GAP)))
        return harm + abs(own - usual) / 4 - 2 * abs(remainder(own - implied, log(10)))

    def _across(self, place: Place) -> list[float]:
        """Estimate a cell from each rectangle of neighbours, as adjacent lines step alike."""
        implied, logs = [], self._logs
        near = {
            direction: sorted(
                [*self._beside(place, direction, -1, 3), *self._beside(place, direction, 1, 3)],
                key=lambda other: abs(other[direction] - place[direction]),
            )[:3]
            for direction in (self.grid.directions if self.grid.directions[1:] else ())
        }
        for one, other in combinations(near, 2):
            for first, second in product(near[one], near[other]):
                corner = moved(first, other, second[other])
                if corner in logs and corner not in self._doubted:
                    implied.append(logs[first] + logs[second] - logs[corner])
        return implied

    @cached_property
    def _sizes(self) -> dict[int, list[float]]:
        """Each direction's breaks. A last one that catches all, such as 9999, is one more step."""
        every = {n: list(map(float, self.grid.breaks[n])) for n in self.grid.directions}
        for direction, sizes in every.items():
            last = len(sizes) - 1
            lines = (
                [moved(place, direction, last - back) for back in (2, 1, 0)]
                for place in self._logs
                if place[direction] == last
            )
            ends = (map(self._logs.__getitem__, n) for n in lines if self._logs.keys() >= {*n})
            is_usual = [abs(c - b) < 2 * abs(b - a) for a, b, c in ends]
            if is_usual[2:] and 2 * sum(is_usual) > len(is_usual):
                gap = sizes[-2] - sizes[-3]
                sizes[-1] = sizes[-2] + gap if sizes[-1] - sizes[-2] > 8 * gap else sizes[-1]
        return every

    def _along(self, place: Place, direction: int) -> LineEstimate | None:
        return estimate(*self._line(place, direction))

    def _line(self, place: Place, direction: int) -> tuple[list[Point], Point, list[Point]]:
        def point(at: Place) -> Point:
            rank = at[direction]
            return Point(rank, self._sizes[direction][rank], self._logs.get(at, 0))

        before, after = (self._beside(place, direction, side, _NEIGHBOURS) for side in (-1, 1))
        return list(map(point, before)), point(place), list(map(point, after))

    def _around(self, place: Place, count: int) -> Iterator[Place]:
        for direction, side in product(self.grid.directions, (-1, 1)):
            yield from self._beside(place, direction, side, count)

    def _beside(self, place: Place, direction: int, side: int, count: int) -> Iterator[Place]:
        near = self.neighbours(place, direction, side)
        return islice((p for p in near if p in self._logs and p not in self._doubted), count)

    def _amount(self, log_price: float) -> Decimal:
        return Decimal(f"{self._sign * exp(log_price):.3g}")
