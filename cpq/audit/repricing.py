"""Prices a configuration that was written down earlier, perhaps for another version."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from cpq.audit.wording import in_words, money
from cpq.errors import Fault, listed, quoted
from cpq.pricing.calculation import total_price
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.model.model import Model
from cpq.pricing.outcomes import OnRequestError, RefusedError
from cpq.pricing.request import Request
from cpq.records import Record, named


@named("Cell")
class GrossPrice(Record):
    """A price with tax, or the reason why there is none."""

    gross: Decimal | None
    formatted: str | None
    reason: str | None


@dataclass(frozen=True, slots=True)
class Repriced:
    configuration: Configuration
    gross: Decimal | None = None
    refusal: Fault | None = None
    """Why there is no price."""

    @property
    def reason(self) -> str | None:
        return self.refusal.message if self.refusal else None

    @property
    def description(self) -> str:
        return listed(in_words(self.configuration), most=12) or "The default configuration"

    def gross_price(self) -> GrossPrice:
        formatted = None if self.gross is None else money(self.configuration.model, self.gross)
        return GrossPrice(self.gross, formatted, self.reason)


def reprice(
    model: Model, body: Mapping[str, object], buyer: Buyer = ANYONE, *, may_adapt: bool = False
) -> Repriced:
    """Price a body, in the WIDE context. Unless it `may_adapt`, the rules may not change it."""
    request = Request(model, body, for_shopper=False, buyer=buyer)
    for key in list(request.sent):
        variable = model.variables_by_id.get(key)
        if variable and variable.formula:  # what it came to then was no choice
            del request.sent[key]
    configuration = resolve(request)
    for warning in () if may_adapt else configuration.warnings:
        if _is_lost(warning, configuration):
            message = warning.message.replace("here, so what was sent for it was dropped", "now")
            return Repriced(configuration, refusal=replace(warning, message=message))
    try:
        total = total_price(configuration)
    except OnRequestError as on_request:
        message = f"Shoppers are shown {quoted(on_request.message)}."
        return Repriced(configuration, refusal=Fault(on_request.code, "", message))
    except RefusedError as error:
        return Repriced(configuration, refusal=error.faults[0])
    return Repriced(configuration, request.tax.split(total, model.settings.decimal_places).gross)


def _is_lost(warning: Fault, configuration: Configuration) -> bool:
    """Whether the rules took a choice away, so that the price would be of something else."""
    if warning.code != "dropped":
        return False
    key = warning.facts["blockId"]
    variable = configuration.model.variables_by_id.get(key)
    if variable and key in configuration.values:
        with suppress(RefusedError):
            return bool(variable.read(configuration.request.sent[key]) != configuration.values[key])
    return True
