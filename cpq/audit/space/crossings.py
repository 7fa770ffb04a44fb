"""Closes in on the two neighbouring values between which a switch flips."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

from cpq.audit.space.axes import Axis
from cpq.audit.space.switches import Switch

Readings = Mapping[Switch, Decimal | None]


def crossings(
    axis: Axis, values: Sequence[Decimal], readings_at: Callable[[Decimal], Readings]
) -> set[Decimal]:
    """The values at and beside each flip. `readings_at` is asked for some values twice."""
    found: set[Decimal] = set()
    pending = [(low, high, 0) for low, high in pairwise(values) if low >= 0 or not axis.texts]
    while pending:
        low, high, depth = pending.pop()
        share = _share_before_mark(readings_at(low), readings_at(high))
        if share is None:
            continue
        if high - low <= axis.step:
            found |= {low, high}
            continue
        # The first guess is right for a straight line. Halving in between bounds the others.
        guess = low + (high - low) * (Decimal("0.5") if depth > 2 and depth % 2 else share)
        middle = axis.snap(min(max(guess, low + axis.step), high - axis.step))
        if low < middle < high:
            pending += [(low, middle, depth + 1), (middle, high, depth + 1)]
    return found


def _share_before_mark(before: Readings, after: Readings) -> Decimal | None:
    """How far from one reading to the next a mark lies, for the first switch that flips."""
    for switch, start in before.items():
        end = after.get(switch)
        if start is not None and end is not None and start != end:
            sides = switch.side(start), switch.side(end)
            if sides[0] != sides[1]:
                mark = switch.marks[(sum(sides) - 1) // 4]
                return (mark - start) / (end - start)
    return None
