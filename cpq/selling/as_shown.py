"""Refuses a sale at another price, or with other choices, than the buyer was shown."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from cpq.errors import ConflictError, Fault, InvalidInputError
from cpq.formula.numbers import NumberError, read_number
from cpq.pricing.blocks.variable import VariableType
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import SELECTION_MAPS, read_choice
from cpq.pricing.outcomes import RefusedError
from cpq.pricing.request import Request
from cpq.pricing.result import Price


def refuse_other_price(price: Price, gross: object, currency: object, path: str = "") -> None:
    """Raise ConflictError unless the price has this gross and currency. None matches any."""
    due = price.amounts_due
    has_moved = gross is not None and _read_gross(gross, path) != (due and due.gross)
    if has_moved or currency not in (None, price.currency):
        term = price.billing and price.billing.formatted_due
        message = f"The price has changed. It is now: {term or price.formatted}"
        fault = Fault("price-changed", f"{path}expectedGross", message)
        raise ConflictError("price-changed", message, [fault])


def _read_gross(gross: object, path: str) -> Decimal:
    try:
        return read_number(gross)
    except NumberError as error:
        fault = Fault("invalid-value", f"{path}expectedGross", f"expectedGross: {error}")
        raise InvalidInputError(fault) from None


def refuse_other_choices(
    model: Model, price: Price, shown: Mapping[str, object], path: str = ""
) -> None:
    """Raise ConflictError if `price` holds other choices than the body that it was calculated from.

    A publish can swap or add a choice and leave the price as it was.
    An empty field or an unticked box may come or go, as it adds nothing to an order.
    """
    choices = {name: shown.get(name) for name in ("selections", "variables")}
    sent = Request(model, choices, for_shopper=False).sent
    changed = [*_options(model, sent, price), *_variables(model, sent, price)]
    if price.billing and shown.get("billingPeriod") is None:
        changed.append(("billingPeriod", "The billing period"))
    faults = [
        Fault("choices-changed", path + place, f"{name} is no longer as it was shown.")
        for place, name in changed
    ]
    if faults:
        message = f"The product has changed. {faults[0].message}"
        raise ConflictError("choices-changed", message, faults)


def _options(model: Model, sent: Mapping[str, object], price: Price) -> Iterator[tuple[str, str]]:
    for option in model.options.values():
        priced = price.configuration["selections"][SELECTION_MAPS[option.type]].get(option.id)
        try:
            before, after = (
                {} if one is None else read_choice(option.type, one)
                for one in (sent.get(option.id), priced)
            )
        except ValueError:  # what is sent for a hidden option is not checked
            yield option.path, option.name
        else:
            if before != after:
                yield option.path, option.name


def _variables(model: Model, sent: Mapping[str, object], price: Price) -> Iterator[tuple[str, str]]:
    hidden = {one["blockId"] for one in price.availability["hidden"] if not one["values"]}
    for variable in model.variables:
        priced = price.configuration["variables"].get(variable.key)
        if priced is None or variable.formula or variable.id in model.plan.secret_ids:
            continue
        if variable.id in sent:
            try:
                is_changed = variable.read(sent[variable.id]) != variable.read(priced)
            except RefusedError:
                is_changed = True
        else:
            is_unticked = variable.type is VariableType.BOOLEAN and not priced
            is_changed = variable.enabled and variable.id not in hidden and not is_unticked
        if is_changed:
            yield variable.path, variable.name
