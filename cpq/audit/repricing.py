"""Prices a configuration that was written down earlier, perhaps for another version."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from cpq.audit.wording import in_words
from cpq.errors import Fault, listed, quoted
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.calculation import total_price
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.model import Model
from cpq.pricing.outcomes import OnRequestError, RefusedError
from cpq.pricing.request import Request


@dataclass(frozen=True, slots=True)
class Repriced:
    configuration: Configuration
    gross: Decimal | None = None
    reason: str | None = None
    """Why there is no price."""

    @property
    def description(self) -> str:
        return listed(in_words(self.configuration), most=12) or "The default configuration"


def reprice(model: Model, body: Mapping[str, object]) -> Repriced:
    """The caller enters the WIDE context."""
    request = Request(model, body, for_shopper=False)
    for key in list(request.sent):
        block = model.blocks.get(key)
        if isinstance(block, Variable) and block.formula:  # its value then is no choice
            del request.sent[key]
    configuration = resolve(request)
    if lost := [fault for fault in configuration.warnings if _is_lost(fault, configuration)]:
        return Repriced(configuration, reason=lost[0].message)
    try:
        total = total_price(configuration)
    except OnRequestError as on_request:
        return Repriced(
            configuration, reason=f"The price is on request: {quoted(on_request.message)}."
        )
    except RefusedError as refusal:
        return Repriced(configuration, reason=refusal.faults[0].message)
    return Repriced(configuration, request.tax.split(total, model.settings.decimal_places).gross)


def _is_lost(warning: Fault, configuration: Configuration) -> bool:
    """Whether the rules took a choice away, so that the price would be of something else."""
    if warning.code != "dropped":
        return False
    key = warning.facts["blockId"]
    block = configuration.model.blocks.get(key)
    if isinstance(block, Variable) and key in configuration.values:
        with suppress(RefusedError):
            return bool(block.read(configuration.request.sent[key]) != configuration.values[key])
    return True
