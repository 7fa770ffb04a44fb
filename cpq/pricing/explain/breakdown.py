"""Explains a price as a base and lines that add up to it exactly, whatever the formula's shape."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, NamedTuple

from msgspec import Meta

from cpq.dataclass_json import OMITTED_IF_EMPTY, fields_to_json
from cpq.formula.numbers import ZERO
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.explain.breakdown_path import breakdown_path
from cpq.pricing.model.model import Model
from cpq.pricing.money.amounts import round_to_places

LINE_NAMES = {
    "price": "Price",
    "surcharge": "Surcharge",
    "discount": "Discount",
    "minimum": "Minimum charge",
    "cap": "Price cap",
    "rounding": "Rounding",
    "customer-price": "Your price",
    "billing-period": "Billing period",
}
"""By kind, what a line with no block is called."""


@dataclass(frozen=True, slots=True)
class Adjustment:
    """One line of a breakdown."""

    block_id: str | None
    block_name: str
    amount: Decimal
    kind: Annotated[
        str | None, OMITTED_IF_EMPTY, Meta(description="Only on a line with no block.")
    ] = None
    """A key of `LINE_NAMES`."""

    def to_json(self) -> dict[str, object]:
        return fields_to_json(self)


class Step(NamedTuple):
    running_total: Decimal
    block_ids: Sequence[str]
    kind: str | None = None
    name: str | None = None


def breakdown(
    model: Model, values: Evaluation, after_formula: Sequence[Step], total: Decimal
) -> tuple[Decimal, list[Adjustment]]:
    """The base price and the lines, from the values that a traced run of the formula left."""
    base_id, moves = breakdown_path(model, values)
    base = running = values[base_id] if base_id else ZERO
    steps = []
    for combine, key, block_ids, kind in moves:
        running = combine(running, values[key]) if combine else values[key]
        steps.append(Step(running, block_ids, kind))
    steps += after_formula
    if values.for_shopper:
        base, steps = _without_secrets(base, steps, values)
    places = model.settings.decimal_places
    base = previous = round_to_places(base, places)
    lines = []
    for step in [*steps, Step(total, (), "rounding")]:
        if step.running_total == previous:
            continue
        rounded = round_to_places(step.running_total, places)
        if rounded != previous:
            lines.append(_line(model, step, rounded - previous))
        previous = rounded
    return base, lines


def _without_secrets(
    base: Decimal, steps: list[Step], values: Evaluation
) -> tuple[Decimal, list[Step]]:
    """Fold the last line that uses a private variable, and all before it, into the base."""
    secrets = [values.secret_ids.intersection(step.block_ids) for step in steps]
    last = max((index for index, ids in enumerate(secrets) if ids), default=None)
    if last is None:
        return base, steps
    if any(values.get(block_id) == steps[last].running_total for block_id in secrets[last]):
        last = len(steps) - 1  # that base would be the private value itself
    return steps[last].running_total, steps[last + 1 :]


def _line(model: Model, step: Step, amount: Decimal) -> Adjustment:
    def rank(block_id: str) -> int:
        if block_id in model.options:
            return 1
        return 0 if model.blocks[block_id].is_amount else 2

    if step.kind != "customer-price" and (block_id := min(step.block_ids, key=rank, default=None)):
        return Adjustment(block_id, model.name_of(block_id), amount)
    kind = step.kind or ("surcharge" if amount > 0 else "discount")
    return Adjustment(None, step.name or LINE_NAMES[kind], amount, kind)
