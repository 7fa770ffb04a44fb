"""The one price calculation."""

from collections.abc import Mapping
from decimal import Decimal, localcontext
from functools import partial

from cpq.errors import Fault
from cpq.formula.numbers import WIDE, ZERO
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.formatting import money_format
from cpq.pricing.model import Model
from cpq.pricing.outcomes import OnRequestError, RefusedError, all_worths
from cpq.pricing.request import Request
from cpq.pricing.result import ConfigurationError, Price
from cpq.pricing.waterfall import waterfall


def calculate(model: Model, body: Mapping[str, object], *, for_shopper: bool = False) -> Price:
    """Price a calculate body, or raise ConfigurationError with all that is wrong with it.

    For a shopper, nothing that is private can be sent, and nothing private comes back.
    """
    with localcontext(WIDE):  # whatever the calling program has done to its own context
        return price(resolve(Request(model, body, for_shopper)))


def price(configuration: Configuration) -> Price:
    request, settings = configuration.request, configuration.model.settings
    resolved, availability = configuration.to_json(), configuration.availability()
    if configuration.faults:
        raise ConfigurationError(configuration.faults, resolved, availability)
    result = partial(
        Price,
        currency=settings.currency,
        tax_enabled=request.tax.enabled,
        tax_rate=request.tax.rate,
        tax_mode=request.tax.mode,
        tax_label=request.tax.label,
        tax_region=request.tax_region,
        configuration=resolved,
        availability=availability,
        warnings=tuple(configuration.warnings),
    )
    try:
        if configuration.on_request:
            raise configuration.on_request
        total = _total(configuration.model, configuration.values)
    except OnRequestError as on_request:
        return result(price_status="on-request", formatted=on_request.message)
    except RefusedError as refusal:
        raise ConfigurationError(refusal.faults, resolved, availability) from None

    base, lines = waterfall(configuration.model, configuration.values, total)
    amounts = request.tax.split(total, settings.decimal_places)
    unrounded = request.tax.split_finely(total)
    show = money_format(request.locale, settings.currency, settings.decimal_places)
    return result(
        price_status="priced",
        base_price=base,
        adjustments=tuple(lines),
        total_price=total,
        subtotal=_trimmed(unrounded.net, total),
        tax=_trimmed(unrounded.tax, total),
        total_with_tax=_trimmed(unrounded.gross, total),
        amounts=amounts,
        formatted=show(amounts.gross),
        formatted_subtotal=show(amounts.net),
        formatted_tax=show(amounts.tax),
        formatted_base_price=show(base),
        formatted_adjustments=tuple(show(line.amount) for line in lines),
    )


def _total(model: Model, values: Evaluation) -> Decimal:
    all_worths(model.formula.program.always_reads, values.__getitem__)
    total = model.settings.round_price(model.formula.evaluate(values))
    if total < 0 and not model.settings.allow_negative:
        message = f"The price comes to {total}, and this project allows none below zero."
        raise values.refusal(Fault("negative-price", "formula", message))
    return total


def _trimmed(amount: Decimal, like: Decimal) -> Decimal:
    """Drop the zeros past the decimals that `like` has: 203.998000 -> 203.998."""
    return amount.normalize() + (ZERO * like).copy_abs()
