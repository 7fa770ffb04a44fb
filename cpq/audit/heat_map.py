"""The heat map: a grid of prices over one or two variables, with all other choices fixed."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal, localcontext
from functools import cache
from math import ceil, floor
from typing import Any

from cpq.audit.repricing import GrossPrice, reprice
from cpq.audit.space.axes import thinned, variable_axis
from cpq.audit.space.outline import Outline
from cpq.errors import InvalidInputError
from cpq.formula.names import fold
from cpq.formula.numbers import ONE, WIDE, ZERO
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.explain.curve import breaks_of
from cpq.pricing.model.model import Model
from cpq.records import Record

_USUAL_CELLS = 12
_MOST_CELLS = 24


class Tick(Record):
    value: Decimal
    label: str


class HeatMap(Record):
    columns: list[Tick]
    rows: list[Tick]
    cells: list[list[GrossPrice]]


def heat_map(
    model: Model,
    body: Mapping[str, Any],
    across: Variable,
    down: Variable | None,
    buyer: Buyer = ANYONE,
) -> HeatMap:
    """Price the grid. The body's own values get a column and a row, if their prices differ."""
    others = {
        key: value
        for key, value in (body.get("variables") or {}).items()
        if (model.variables_by_key.get(fold(key)) or key) not in (across, down)
    }

    @cache
    def cell(x: Decimal, y: Decimal | None) -> GrossPrice:
        at = {across.key: x, **({down.key: y} if down else {})}
        moved = {**body, "variables": others | at}
        return reprice(model, moved, buyer, may_adapt=True).gross_price()

    with localcontext(WIDE):
        outline = Outline(model)
        configuration = reprice(model, body, buyer).configuration
        if configuration.request.faults:
            raise InvalidInputError(*configuration.request.faults)
        own = configuration.values
        columns = _ticks(outline, across, own.get(across.id))
        rows = _ticks(outline, down, own.get(down.id)) if down else []
        lines: Sequence[Decimal | None] = rows or [None]
        columns = _with_own(
            columns, own.get(across.id), lambda x: [cell(x, y).gross for y in lines]
        )
        if down:
            lines = rows = _with_own(
                rows, own.get(down.id), lambda y: [cell(x, y).gross for x in columns]
            )
        return HeatMap(
            [Tick(x, across.show(x)) for x in columns],
            [Tick(y, down.show(y)) for y in rows] if down else [],
            [[cell(x, y) for x in columns] for y in lines],
        )


def _ticks(outline: Outline, variable: Variable, own: Decimal | None) -> list[Decimal]:
    """Return a variable's limits and its tables' breaks or, with no breaks, round numbers."""
    axis = variable_axis(outline, variable)
    values = set(axis.points)
    breaks = sorted(set(filter(axis.holds, breaks_of(outline.model, variable))))
    if not axis.is_list:
        usual = max(own or ZERO, axis.base, 10 * max(axis.step, ONE))
        inner = thinned(breaks, _MOST_CELLS) or _round_numbers(
            axis.points[0], 2 * usual if axis.high is None else axis.high
        )
        values |= set(filter(axis.holds, map(axis.snap, inner)))
    return list(thinned(sorted(values), _MOST_CELLS))


def _with_own(
    ticks: list[Decimal], own: Decimal | None, prices_at: Callable[[Decimal], object]
) -> list[Decimal]:
    """Add the body's own value as a tick, unless the next tick up has the same prices."""
    if own is None:
        return ticks
    above = next((tick for tick in ticks if tick >= own), None)
    is_shown = above is not None and prices_at(above) == prices_at(own)
    return ticks if is_shown else sorted([*ticks, own])


def _round_numbers(low: Decimal, high: Decimal) -> list[Decimal]:
    least = (high - low) / _USUAL_CELLS
    if least <= 0:
        return []
    gaps = (Decimal(factor).scaleb(least.adjusted()) for factor in (1, 2, 5, 10))
    gap = next(gap for gap in gaps if gap >= least)
    return [gap * n for n in range(ceil(low / gap), floor(high / gap) + 1)]
