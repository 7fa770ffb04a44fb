"""Calculates a price from a compiled project and a request. Every price in cpq is made here."""

from collections.abc import Mapping, Sequence
from copy import copy
from decimal import Decimal, localcontext
from functools import partial

from cpq.errors import Fault
from cpq.formula.numbers import WIDE, ZERO
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.customers.selection import PriceSelection, select
from cpq.pricing.explain.breakdown import Step, breakdown
from cpq.pricing.explain.nearest_sizes import with_nearest_sizes
from cpq.pricing.model.model import Model
from cpq.pricing.money.amounts import round_to_places
from cpq.pricing.money.billing import Billing, BillingPeriod
from cpq.pricing.money.formatting import MoneyFormat, money_format
from cpq.pricing.outcomes import OnRequestError, RefusedError, evaluate_all
from cpq.pricing.request import Request
from cpq.pricing.result import ConfigurationError, Price

_CANDIDATES_UNUSED = Fault(
    "candidates-unused", "prices", "The project's own price is on request, so no other competes."
)


def calculate(
    model: Model, body: Mapping[str, object], *, for_shopper: bool = False, buyer: Buyer = ANYONE
) -> Price:
    """Price a calculate body, or raise ConfigurationError with all that is wrong with it.

    For a shopper, nothing that is private can be sent, and nothing private comes back.
    """
    with localcontext(WIDE):  # whatever the calling program has done to its own context
        return price(resolve(Request(model, body, for_shopper, buyer)))


def price(configuration: Configuration, *, tries_nearest: bool = True) -> Price:
    """Price a resolved configuration, or raise ConfigurationError.

    Without `tries_nearest` a refusal is quicker, but its `nearest` sizes have not been tried.
    """
    request, settings = configuration.request, configuration.model.settings
    resolved, availability = configuration.to_json(), configuration.availability()
    period, tax, places = request.period, request.tax, settings.decimal_places
    result = partial(
        Price,
        currency=settings.currency,
        tax_enabled=tax.enabled,
        tax_rate=tax.charged_rate,
        tax_mode=tax.mode,
        tax_label=tax.label,
        tax_region=request.tax_region,
        tax_exempt=tax.exempt,
        configuration=resolved,
        availability=availability,
        warnings=tuple(configuration.warnings),
    )
    try:
        selection, total = _selection_and_total(configuration)
    except OnRequestError as on_request:
        billing = Billing(period) if period else None
        if not request.for_shopper and (request.buyer.entries or request.prices):
            result = partial(result, warnings=(*configuration.warnings, _CANDIDATES_UNUSED))
        return result(price_status="on-request", formatted=on_request.message, billing=billing)
    except RefusedError as refusal:
        faults: Sequence[Fault] = refusal.faults
        if tries_nearest:
            faults = with_nearest_sizes(configuration, faults, total_price)
        raise ConfigurationError(faults, resolved, availability) from None

    last_steps = _last_steps(selection, period)
    base, lines = breakdown(configuration.model, configuration.values, last_steps, total)
    amounts = tax.split(total, places)
    # Tax is rounded once for the whole term, not once a month.
    due = tax.split(total * period.months, places) if period else amounts
    unrounded = tax.split_finely(total, places)
    zero = (ZERO * total).copy_abs()  # added to keep the total's decimals: 204 -> 204.00
    show = money_format(request.locale, settings.currency, places)
    return result(
        price_status="priced",
        base_price=base,
        adjustments=tuple(lines),
        total_price=total,
        subtotal=unrounded.net.normalize() + zero,
        tax=unrounded.tax.normalize() + zero,
        total_with_tax=unrounded.gross.normalize() + zero,
        amounts=amounts,
        amounts_due=due,
        billing=_billing(request, period, due.gross, show) if period else None,
        price_selection=selection,
        formatted=show(amounts.gross),
        formatted_subtotal=show(amounts.net),
        formatted_tax=show(amounts.tax),
        formatted_base_price=show(base),
        formatted_adjustments=tuple(show(line.amount) for line in lines),
    )


def total_price(configuration: Configuration) -> Decimal:
    """Return `totalPrice` alone, or raise RefusedError or OnRequestError. Call it within WIDE."""
    return _selection_and_total(configuration)[1]


def _selection_and_total(configuration: Configuration) -> tuple[PriceSelection, Decimal]:
    if configuration.faults:
        raise RefusedError(*configuration.faults)
    if configuration.on_request:
        raise configuration.on_request
    model, values, period = configuration.model, configuration.values, configuration.request.period
    evaluate_all(model.formula.program.always_reads, values.__getitem__)
    selection = select(configuration, model.formula.evaluate(values))
    chosen = selection.winner.price
    total = model.settings.round_price(chosen * period.factor if period else chosen)
    if total < 0 and not model.settings.allow_negative:
        message = f"The price comes to {total}, and this project allows none below zero."
        raise values.refusal(Fault("negative-price", "formula", message))
    return selection, total


def _last_steps(selection: PriceSelection, period: BillingPeriod | None) -> list[Step]:
    """The steps of the breakdown that follow the formula: the buyer's price and the period."""
    chosen = selection.winner
    steps = [Step(chosen.price, chosen.reads, "customer-price")]
    if period:
        steps.append(Step(chosen.price * period.factor, (), "billing-period", period.label))
    return steps


def _billing(request: Request, period: BillingPeriod, due: Decimal, show: MoneyFormat) -> Billing:
    settings = request.model.settings
    otherwise = copy(request)
    otherwise.period = next(iter(settings.billing_periods.values()))
    try:
        monthly = ZERO if otherwise.period is period else total_price(resolve(otherwise))
    except (RefusedError, OnRequestError):
        monthly = ZERO
    usual = request.tax.split(monthly * period.months, settings.decimal_places).gross
    if usual <= max(due, ZERO):
        return Billing(period, show(due))
    saving = usual - due
    return Billing(
        period, show(due), saving, round_to_places(saving * 100 / usual, 0), show(saving)
    )
