"""Finds the values worth trying on each axis, with everything else at its default."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from itertools import islice

from cpq.audit.budget import Budget, OutOfBudgetError
from cpq.audit.space.axes import Axis, plain_axes, sent_for
from cpq.audit.space.crossings import Readings, crossings, flips
from cpq.audit.space.outline import Outline
from cpq.audit.space.repeats import StepsOnLine, find_repeats
from cpq.audit.space.switches import READING, Effect, Switch, find_switches
from cpq.formula.numbers import ZERO
from cpq.pricing.configuration import resolve
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.dependencies import plan
from cpq.pricing.request import Request

_POWERS_OF_TEN = [Decimal(10**power) for power in range(10)]
_END_SIDES = 4
"""Both sides of a rounding's first two steps are points, and of its last two."""


class Survey:
    def __init__(self, outline: Outline, budget: Budget) -> None:
        model = outline.model
        self.switches = find_switches(outline)
        self.axes = list(plain_axes(outline))
        self.repeats = {
            index: repeats
            for index, axis in enumerate(self.axes)
            if (repeats := find_repeats(outline, self.switches, axis))
        }
        """By the index of each axis that has any."""
        self.is_complete = False
        moving = {axis.input for axis in self.axes if not axis.is_list}
        self.movable = [
            switch
            for switch in self.switches
            if len(switch.inputs) > 1 and switch.inputs & moving
            if switch.effect is not Effect.REPEAT
        ]
        """The switches whose place on one axis depends on something else, as an area's does."""
        unbounded = {axis.input for axis in self.axes if axis.high is None}
        self.loosely_ruled = unbounded.intersection(
            key for switch in self.movable if switch.effect is Effect.RULE for key in switch.inputs
        )
        """The axes with no maximum on which a rule's threshold is movable to anywhere."""
        self._budget = budget
        # Without the rules, which might hide the very axis that is moved along.
        self._without_rules = replace(model, rules=(), plan=plan(model.options, model.blocks, ()))
        with suppress(OutOfBudgetError):
            for index, axis in enumerate(self.axes):
                if not axis.is_list and axis.subject.id in outline.read_ids:
                    self.axes[index] = self._surveyed(axis)
            for index, repeats in self.repeats.items():
                if repeats.pack_rules:
                    axis = self.axes[index]
                    allowed = self.steps_on_line(index).nearest_allowed(axis.reach)
                    self.axes[index] = replace(axis, points=sorted({*axis.points, *allowed}))
            self.is_complete = True

    def add_points_of(self, other: "Survey") -> None:
        points = {axis.input: axis.points for axis in other.axes}
        for index, axis in enumerate(self.axes):
            if not axis.is_list:
                snapped = map(axis.snap, points.get(axis.input, ()))
                self.axes[index] = axis.with_points(filter(axis.holds, snapped))

    def steps_on_line(self, index: int) -> StepsOnLine:
        axis = self.axes[index]
        return StepsOnLine(axis, self.repeats[index], partial(self._values, axis), self._budget)

    def _surveyed(self, axis: Axis) -> Axis:
        values_at = cache(lambda value: self._values(axis, value))
        powers = [] if axis.high is not None else map(axis.snap, _POWERS_OF_TEN)
        start = sorted(filter(axis.holds, {*axis.span, *powers}))
        start = [v for v in start if not axis.is_text or v <= axis.reach[-1]]

        def sides(switch: Switch) -> set[Decimal]:
            if switch.breaks_in == axis.subject.id:
                return {value for mark in switch.marks for value in axis.around(mark)}

            def readings_at(value: Decimal) -> Readings:
                self._budget.spend(READING)
                return {switch: switch.read(values_at(value))}

            if switch.effect is not Effect.REPEAT:
                found = crossings(axis, start, readings_at)
                # What flips in every step of a rounding is tried with those steps.
                is_endless = switch.is_rounded and len(found) > 8 * len(switch.marks)
                return set() if is_endless else found
            ends = [start] if axis.high is None else [start, start[::-1]]
            return {at for end in ends for at in islice(flips(axis, end, readings_at), _END_SIDES)}

        fixed: set[Decimal] = set()
        last = ZERO
        for switch in self.switches:
            if axis.input not in switch.inputs:
                continue
            found = sides(switch)
            last = max([last, *found])
            if len(switch.inputs) == 1 or switch.effect is Effect.REPEAT:
                fixed |= found
        axis = axis.with_points(fixed, last)
        if axis.far and axis.input in self.loosely_ruled:  # some choices may be allowed only there
            end = axis.far if axis.is_text else max(axis.far, axis.snap(_POWERS_OF_TEN[-1]))
            return replace(axis, points=[*axis.points, end], far=None)
        return axis

    def _values(self, moved: Axis, value: Decimal) -> Evaluation:
        self._budget.spend()
        request = Request(self._without_rules, {}, for_shopper=False)
        point = [value if axis is moved else axis.base for axis in self.axes]
        request.sent = sent_for(self.axes, point)
        return resolve(request).values
