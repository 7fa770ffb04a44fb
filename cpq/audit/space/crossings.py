"""Finds, by bisection, the two neighbouring values between which a switch flips."""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from itertools import pairwise

from cpq.audit.space.axes import Axis
from cpq.audit.space.switches import Effect, Switch

Readings = Mapping[Switch, Decimal | None]
ReadingsAt = Callable[[Decimal], Readings]
"""It is asked for some values twice."""

_HALF = Decimal("0.5")


def crossings(axis: Axis, values: Sequence[Decimal], readings_at: ReadingsAt) -> set[Decimal]:
    """The values at and beside each flip."""
    return set(flips(axis, values, readings_at))


def flips(
    axis: Axis, values: Sequence[Decimal], readings_at: ReadingsAt, endless: bool = False
) -> Iterator[Decimal]:
    """Both sides of one flip after another, in the order of `values`, which may rise or fall.

    Unless `endless`, what flips again in each step of a rounding is soon given up in each gap.
    """
    for gap in pairwise(values):
        pending = [gap] if not axis.texts or min(gap) >= 0 else []
        guesses, flipped, given_up = 0, list[Switch](), set[Switch]()
        while pending:
            near, far = pending.pop()
            flip = _first_flip(readings_at(near), readings_at(far), given_up)
            if flip is None:
                continue
            switch, share = flip
            low, high = sorted((near, far))
            if high - low <= axis.step:
                yield from (near, far)
                guesses = 0
                if switch.is_rounded and switch.effect is not Effect.REPEAT and not endless:
                    flipped.append(switch)
                    if flipped.count(switch) > 2 * len(switch.marks):
                        given_up.add(switch)
                continue
            # The first guess is right for a straight line. Halving in between bounds the others.
            guess = near + (far - near) * (_HALF if guesses > 2 and guesses % 2 else share)
            guesses += 1
            middle = axis.snap(min(max(guess, low + axis.step), high - axis.step))
            if low < middle < high:
                pending += [(middle, far), (near, middle)]


def _first_flip(
    before: Readings, after: Readings, given_up: Set[Switch]
) -> tuple[Switch, Decimal] | None:
    """The first switch that flips, and how far from one reading to the next its mark lies."""
    for switch, start in before.items():
        end = after.get(switch)
        if start == end or switch in given_up:
            continue
        if start is None or end is None:
            if switch.effect is Effect.REPEAT:  # it has steps up to where it fails
                return switch, _HALF
        elif switch.side(start) != switch.side(end):
            return switch, (switch.mark_between(start, end) - start) / (end - start)
    return None
