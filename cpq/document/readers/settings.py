"""Reads a project's settings: currency, rounding, tax and billing periods."""

from dataclasses import replace
from decimal import Decimal

from babel.numbers import get_currency_precision

from cpq.document.blocks import base_price
from cpq.document.readers.context import Context, optional_number
from cpq.document.schemas.settings import SettingsJson
from cpq.errors import quoted
from cpq.pricing.model.settings import Settings
from cpq.pricing.money.amounts import minor_unit_places, round_to_places
from cpq.pricing.money.billing import BillingPeriod
from cpq.pricing.money.formatting import read_locale
from cpq.pricing.money.tax import Tax, TaxMode


def decimal_places_of(settings: SettingsJson) -> int:
    """The setting or else, by the installed Babel, the currency's customary decimals.

    Custom changes, as when the forint lost its decimals. An increment that needs more keeps them,
    as far as the currency's minor unit goes.
    """
    if settings["decimalPlaces"] is not None:
        return settings["decimalPlaces"]
    customary = get_currency_precision(settings["currency"])
    increment = optional_number(settings["roundingIncrement"]) or Decimal(1)
    possible = range(customary, (minor_unit_places(settings["currency"]) or 0) + 1)
    return next((n for n in possible if round_to_places(increment, n) == increment), customary)


def read_settings(context: Context, decimal_places: int | None = None) -> Settings:
    settings = context.document["settings"]
    currency = settings["currency"]
    for base in base_price.TYPE.among(context.document["pricingBlocks"]):
        if (its := base.get("baseCurrency", currency)) != currency:
            message = f"The project's currency is {currency}, but its base price is in {its}."
            context.refuse("settings.currency", message)
    places = decimal_places_of(settings) if decimal_places is None else decimal_places
    increment = optional_number(settings["roundingIncrement"])
    if increment and round_to_places(increment, places) != increment:
        message = f"Prices have {places} decimals, too few to round them to {increment}."
        context.refuse("settings.roundingIncrement", message)
    rate, mode = Decimal(settings["taxRate"]), TaxMode(settings["taxMode"])
    tax = Tax(settings["taxEnabled"], rate, mode, settings["taxLabel"])
    origins = settings["allowedOrigins"]
    return Settings(
        currency=currency,
        locale=read_locale(settings["locale"]),
        decimal_places=places,
        rounding_increment=increment,
        tax=tax,
        tax_regions=_regions(context, tax),
        allow_negative=settings["allowNegative"],
        zero_on_division_by_zero=settings["divisionByZero"] == "zero",
        billing_periods=_billing_periods(context),
        public=settings["public"],
        show_breakdown=settings["showBreakdown"],
        allowed_origins=None if origins is None else tuple(origins),
    )


def _regions(context: Context, home: Tax) -> dict[str, Tax]:
    regions: dict[str, Tax] = {}
    for name, region in context.document["settings"]["taxRegions"].items():
        if name.upper() in regions:
            context.refuse(f"settings.taxRegions.{name}", f"{quoted(name)} is listed twice.")
        label = region.get("taxLabel") or home.label
        regions[name.upper()] = replace(home, rate=Decimal(region["taxRate"]), label=label)
    return regions


def _billing_periods(context: Context) -> dict[str, BillingPeriod]:
    periods: dict[str, BillingPeriod] = {}
    for index, period in enumerate(context.document["settings"].get("billingPeriods", ())):
        key = period["key"]
        if key in periods:
            message = f"Two billing periods have the key {quoted(key)}."
            context.refuse(f"settings.billingPeriods[{index}].key", message)
        label = period.get("label") or key
        periods[key] = BillingPeriod(key, label, Decimal(period["factor"]), period["months"])
    return periods
