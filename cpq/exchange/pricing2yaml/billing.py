"""Imports billing periods, so that each plan and add-on costs what the file lists in each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from cpq.errors import listed, quoted
from cpq.exchange.pricing2yaml.context import ImportContext
from cpq.exchange.pricing2yaml.offers import Offer, amount_of
from cpq.exchange.pricing2yaml.prices import Expression, Price
from cpq.formula.numbers import ONE, WIDE, plain

MONTHLY, ANNUAL = "monthly", "annual"
MAX_PERIODS = 20

_MONTHS = {
    r"month(ly)?": 1,
    r"bimonthly": 2,
    r"quarter(ly)?|trimest(er|ral)": 3,
    r"semest(er|ral)|(semi|bi)annual(ly)?|halfyear(ly)?": 6,
    r"annual(ly)?|year(ly)?": 12,
    r"biennial(ly)?": 24,
    r"triennial(ly)?": 36,
}
_COUNTS = {"one": "1", "two": "2", "three": "3", "four": "4", "five": "5", "six": "6"}
_FREQUENCIES = {
    "monthly": re.compile(r"month", re.I),
    "yearly": re.compile(r"year|annu", re.I),
    "one-time": re.compile(r"one[-_ ]?(time|off)|\bonce\b|lifetime", re.I),
}


@dataclass(slots=True)
class Period:
    key: str
    months: int
    factor: Decimal = ONE


def months_in(name: str) -> int | None:
    """How long a period of this name is, where the name says so."""
    bare = re.sub(r"[\W_]", "", name.lower())
    bare = re.sub("^(" + "|".join(_COUNTS) + ")", lambda found: _COUNTS[found[0]], bare)
    if counted := re.fullmatch(r"([1-9]\d?)(month|year)(?:s|ly)?", bare):
        return int(counted[1]) * (12 if counted[2] == "year" else 1)
    return next((n for pattern, n in _MONTHS.items() if re.fullmatch(pattern, bare)), None)


def read_billing(context: ImportContext, section: object, offers: Sequence[Offer]) -> list[Period]:
    """The periods, monthly first. Where no one factor fits all, offers get `period_prices`."""
    periods = [
        _period(context, name, factor)
        for name, factor in context.named(section, "billing", MAX_PERIODS).items()
    ] or [Period(MONTHLY, 1)]
    periods.sort(key=lambda period: months_in(period.key) != 1)
    _place_annual_prices(context, periods, offers)
    keys = [period.key for period in periods]
    for offer in offers:
        for key in offer.period_prices.keys() - keys:
            context.refuse(f"{offer.path}.periodPrices", f"{quoted(key)} is not under billing.")
    is_opt_in = any(offer.uses_factors is not None for offer in offers)
    # An offer with a label in one period needs its own price in all the others.
    has_own_label = any(
        isinstance(price, str) and not isinstance(offer.price, str)
        for offer in offers
        for price in offer.period_prices.values()
    )
    for period in periods:
        factors = [ONE if is_opt_in and not o.uses_factors else period.factor for o in offers]
        if has_own_label or not all(map(partial(_follows, period), offers, factors)):
            for offer, factor in zip(offers, factors, strict=True):
                offer.period_prices.setdefault(period.key, _times(offer.price, factor))
            period.factor = ONE
        else:
            for offer in offers:
                offer.period_prices.pop(period.key, None)
    _warn_of_mixed_frequencies(context, offers)
    return periods


def _period(context: ImportContext, name: str, written: object) -> Period:
    path = f"billing.{name}"
    factor = context.number(written, path)
    if factor is None or not 0 < factor <= 1:
        context.refuse(path, "A factor is above 0 and at most 1, such as 0.9 for 10% off.")
    months = months_in(name)
    if months is None:
        message = "The name does not say how long this is, so one month is charged at a time."
        context.warn("unknown-period", path, message)
    return Period(name, months or 1, factor or ONE)


def _place_annual_prices(
    context: ImportContext, periods: list[Period], offers: Sequence[Offer]
) -> None:
    yearly = next((period for period in periods if period.months == 12), None)
    for offer in offers:
        if offer.annual_price is None:
            continue
        if yearly is None:
            periods.append(yearly := Period(ANNUAL, 12))
        offer.period_prices.setdefault(yearly.key, offer.annual_price)
        monthly, annual = amount_of(offer.price), amount_of(offer.annual_price)
        if monthly is not None and annual is not None and annual > monthly:
            message = (
                f"Its annualPrice, {plain(annual)}, is above its monthly price, {plain(monthly)}. "
                "It is read as the price of each month when billed yearly: check that it is."
            )
            context.warn("annual-above-monthly", offer.path, message)


def _follows(period: Period, offer: Offer, its_factor: Decimal) -> bool:
    """Whether the period's factor gives the price that the offer lists."""
    listed_price = offer.period_prices.get(period.key, _times(offer.price, its_factor))
    return listed_price == _times(offer.price, period.factor)


def _times(price: Price, factor: Decimal) -> Price:
    if isinstance(price, str) or factor == 1:
        return price
    if isinstance(price, Expression):
        return Expression(f"({price.text}) * {factor}", WIDE.multiply(price.value, factor))
    return Decimal(plain(WIDE.multiply(price, factor)))


def _warn_of_mixed_frequencies(context: ImportContext, offers: Sequence[Offer]) -> None:
    found: dict[str, list[str]] = {}
    for offer in offers:
        named = (name for name, words in _FREQUENCIES.items() if words.search(offer.unit or ""))
        if frequency := next(named, None):
            found.setdefault(frequency, []).append(offer.name)
    if found.keys() - {"monthly"}:
        kinds = listed(
            f"{frequency} ({listed(names, most=3)})" for frequency, names in found.items()
        )
        message = (
            f"By their units, the prices are {kinds}. "
            "All are added up as they stand, and charged for each month."
        )
        context.warn("mixed-units", "", message)
