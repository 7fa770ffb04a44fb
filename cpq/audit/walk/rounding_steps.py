"""Fits the steps of roundings into the budget: every value, every step, or the first and last."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import islice
from math import prod

from cpq.audit.space.axes import Axis
from cpq.audit.space.survey import Survey
from cpq.audit.walk.sweeps import Sweeper
from cpq.audit.walk.trial_runner import Trial

_COST_OF_A_SIDE = 4
"""In calculations, to find it and to try it."""


def with_every_step(survey: Survey, spare: float, room: float) -> dict[int, Axis]:
    """By index, the bounded axes that have repeats, with a point on both sides of each step.

    Nothing, if that makes a grid of more than `room` points. Within `spare`, every value is one.
    """
    axes = {n: survey.axes[n] for n in survey.repeats if survey.axes[n].high is not None}
    others = prod(len(axis.points) for n, axis in enumerate(survey.axes) if n not in axes)
    sizes = {index: _count_of_values(axis) for index, axis in axes.items()}
    by_steps = set()
    if others * prod(sizes.values()) > spare:
        for index in axes:
            # Steps that are movable may be at any value.
            if not survey.repeats[index].is_movable:
                sides = len(axes[index].points) + 2 * survey.steps_on_line(index).count()
                if sides < sizes[index]:
                    sizes[index] = sides
                    by_steps.add(index)
    if others * prod(sizes.values()) > room:
        return {}
    for index, axis in axes.items():
        values = survey.steps_on_line(index).sides() if index in by_steps else _every_value(axis)
        axes[index] = axis.with_points(values)
    return axes if others * prod(len(axis.points) for axis in axes.values()) <= room else {}


def try_end_steps(
    sweeper: Sweeper, starts: Sequence[Trial], indexes: Sequence[int], room: float
) -> None:
    """Along these axes from each start, as many of the first and last steps as fit."""
    most = int(room / len(starts) / len(indexes) / _COST_OF_A_SIDE / 2)
    for start in starts:
        for index in indexes:
            steps = sweeper.runner.steps_on_line(start, index)
            values = {*islice(steps.sides(), most), *islice(steps.sides(backwards=True), most)}
            grid = [[value] for value in start.point]
            grid[index] = sorted({*values, *sweeper.runner.axes[index].reach})
            sweeper.sweep(start.combination, grid, start.period)


def _count_of_values(axis: Axis) -> int:
    return int((axis.span[-1] - axis.span[0]) / axis.step) + 1


def _every_value(axis: Axis) -> list[Decimal]:
    first = axis.span[0]
    return [axis.snap(first + axis.step * count) for count in range(_count_of_values(axis))]
