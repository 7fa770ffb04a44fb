"""Prices a configuration across one variable's range, for the builder's chart."""

from collections.abc import Iterator, Mapping
from decimal import Decimal, localcontext
from typing import Any

from cpq.formula.numbers import ONE, WIDE, ZERO, as_result
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.calculation import price
from cpq.pricing.configuration import resolve
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.model.model import Model
from cpq.pricing.request import Request
from cpq.pricing.result import ConfigurationError
from cpq.records import Record

_EVEN_SAMPLES = 60
_MOST_BREAKS = 60


class CurvePoint(Record):
    value: Decimal
    gross: Decimal | None
    formatted: str | None


def curve(
    model: Model, body: Mapping[str, Any], variable: Variable, buyer: Buyer = ANYONE
) -> list[CurvePoint]:
    """Points in rising order. Where there is no price, `gross` is None."""
    points = []
    for value in _samples(model, variable):
        variables = {**(body.get("variables") or {}), variable.key: value}
        try:
            with localcontext(WIDE):
                request = Request(model, {**body, "variables": variables}, False, buyer)
                result = price(resolve(request), tries_nearest=False)
            gross, formatted = result.amounts.gross if result.amounts else None, result.formatted
        except ConfigurationError:
            gross, formatted = None, None
        points.append(CurvePoint(value, gross, formatted))
    return points


def _samples(model: Model, variable: Variable) -> list[Decimal]:
    if variable.choices:
        return sorted(variable.choices)
    with localcontext(WIDE):
        breaks = sorted(set(breaks_of(model, variable)))
        low, high = _range(variable, breaks)
        nudge = variable.step or ONE.scaleb((high - low).adjusted() - 3)
        even = [low + (high - low) * n / _EVEN_SAMPLES for n in range(_EVEN_SAMPLES + 1)]
        # A table's price jumps at its breaks, so both sides of each are tried.
        shown = breaks[:: len(breaks) // _MOST_BREAKS + 1]
        beside = [at + side * nudge for at in shown for side in (-1, 0, 1)]
        snapped = {
            variable.on_step(v) if variable.step else v // nudge * nudge for v in even + beside
        }
        return [as_result(value) for value in sorted(snapped) if low <= value <= high]


def _range(variable: Variable, breaks: list[Decimal]) -> tuple[Decimal, Decimal]:
    """A variable's limits or, where it has none, a range around its default and its breaks."""
    landmarks = [*breaks, variable.default or ZERO]
    low = min(ZERO, *landmarks) if variable.minimum is None else variable.minimum
    if variable.maximum is not None:
        return min(low, variable.maximum), variable.maximum
    return low, low + max((max(landmarks) - low) * 2, 20 * (variable.step or ONE))


def breaks_of(model: Model, variable: Variable) -> Iterator[Decimal]:
    """The values of a variable at which any block's value jumps, some perhaps twice."""
    for block in model.blocks.values():
        for breaks in (block.breaks or ()) if variable.id in block.reads else ():
            if breaks.input_id == variable.id:
                yield from breaks.values
