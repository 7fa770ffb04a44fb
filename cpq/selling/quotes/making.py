"""Prices the items of a request for a quote, and makes the quote's content from them.

`asked` is always a request that has been through its schema in `schemas.py`.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from msgspec import UNSET

from cpq.errors import Fault, InvalidInputError, NotFoundError, quoted
from cpq.exact_json import Json
from cpq.formula.numbers import ZERO
from cpq.pricing.model.model import Model
from cpq.pricing.money.formatting import read_locale
from cpq.pricing.money.tax import TaxMode
from cpq.pricing.result import Price
from cpq.records import DecimalText, from_attributes
from cpq.selling.as_shown import refuse_other_choices, refuse_other_price
from cpq.selling.merchant import Letterhead, Merchant
from cpq.selling.quotes.quote import Contact, Discount, QuoteContent, QuoteItem
from cpq.selling.quotes.totals import add_up, with_named_price
from cpq.selling.summary import summary

_SHARED_FIELDS = ("locale", "taxRegion", "customerId", "customerToken")
_CALCULATE_FIELDS = (*_SHARED_FIELDS, "selections", "variables", "billingPeriod", "prices")


class Priced(NamedTuple):
    """One item's price, with the version or the draft's revision that gave it."""

    model: Model
    price: Price
    calculation_id: str
    customer_id: str | None = None
    version: int | None = None
    revision: int | None = None


PriceItem = Callable[[str, Json], Priced]
"""Prices a calculate body in the project with this id, or raises NotFoundError."""


def make_content(
    asked: Json, price_item: PriceItem, merchant: Merchant, created_by: str | None
) -> QuoteContent:
    """Return the quote that was asked for, priced and added up."""
    prices = _price_all(asked, price_item)
    quote = _without_items(asked, prices[0], merchant, created_by)
    lines = [(item, prices[n], f"items[{n}].") for n, item in enumerate(asked["items"])]
    # Before any price, as a buyer who is told of a new price would not look for a new choice.
    for item, priced, path in lines:
        if item.get("expectSameChoices"):
            refuse_other_choices(priced.model, priced.price, item, path)
    for item, priced, path in lines:
        expected = item.get("expectedGross"), item.get("expectedCurrency")
        refuse_other_price(priced.price, *expected, path)
        _refuse_mixing(prices[0], priced, path)
        line = _item(item, priced, quote.locale)
        if "price" in item:
            line = with_named_price(quote, line, item["price"], f"{path}price")
        quote.items.append(line)
    return add_up(quote)


def last_day(asked: Json, merchant: Merchant, today: date) -> date:
    """Return the day until which a new quote is valid."""
    day: date = asked.get("validUntil", today + timedelta(merchant.quote_valid_days))
    if day < today:
        raise InvalidInputError(Fault("invalid", "validUntil", f"{day} has passed already."))
    return day


def _price_all(asked: Json, price_item: PriceItem) -> list[Priced]:
    """Price every item, or raise the faults of all of them together."""
    shared = {name: asked[name] for name in _SHARED_FIELDS if name in asked}
    prices: list[Priced] = []
    faults: list[Fault] = []
    for index, item in enumerate(asked["items"]):
        body = shared | {name: item[name] for name in _CALCULATE_FIELDS if name in item}
        project_id = item.get("projectId", asked.get("projectId"))
        try:
            prices.append(_price_one(project_id, body | {"strict": True}, price_item))
        except InvalidInputError as error:
            faults += [_placed(fault, index, item, asked) for fault in error.faults]
    if faults:
        raise InvalidInputError(*{(f.path, f.message): f for f in faults}.values())
    return prices


def _price_one(project_id: str | None, body: Json, price_item: PriceItem) -> Priced:
    if project_id is None:
        raise InvalidInputError(Fault("invalid", "projectId", "Name the projectId to quote."))
    try:
        return price_item(project_id, body)
    except NotFoundError as error:
        raise InvalidInputError(Fault("unknown-project", "projectId", error.message)) from None


def _placed(fault: Fault, index: int, item: Json, asked: Json) -> Fault:
    """Return an item's fault with its path in the whole request."""
    if fault.path in asked and fault.path not in item:
        return fault
    name = item.get("label") or f"Item {index + 1}"
    message = f"{name}: {fault.message}" if len(asked["items"]) > 1 else fault.message
    return replace(fault, path=f"items[{index}].{fault.path}".removesuffix("."), message=message)


def _without_items(
    asked: Json, first: Priced, merchant: Merchant, created_by: str | None
) -> QuoteContent:
    settings, discount = first.model.settings, asked.get("discount", {})
    if len(discount) > 1:
        raise InvalidInputError(Fault("invalid", "discount", "Give a percent or an amount."))
    return QuoteContent(
        contact=Contact(**asked["contact"]) if "contact" in asked else Contact("", ""),
        message=asked.get("message"),
        note=asked.get("note"),
        created_by=created_by,
        merchant=from_attributes(Letterhead, merchant),
        terms=merchant.quote_terms,
        locale=asked.get("locale") or asked["items"][0].get("locale") or str(settings.locale),
        currency=first.price.currency,
        decimal_places=settings.decimal_places,
        tax_mode=first.price.tax_mode,
        customer_id=first.customer_id,
        rounding_increment=settings.rounding_increment,
        tax_exempt=first.price.tax_exempt,
        discount=Discount(**discount) if discount else None,
        items=[],
        taxes=[],
    )


def _refuse_mixing(first: Priced, other: Priced, path: str) -> None:
    """Refuse an item that differs from the first in what their sum needs to mean anything."""
    for name, own, wanted in (
        ("currency", other.price.currency, first.price.currency),
        ("decimalPlaces", other.model.settings.decimal_places, first.model.settings.decimal_places),
        ("taxMode", other.price.tax_mode, first.price.tax_mode),
        ("customerId", other.customer_id, first.customer_id),
    ):
        if own != wanted:
            message = (
                f"{quoted(other.model.name)} cannot share a quote with the first item: "
                f"its {name} is {own or 'unset'}, not {wanted or 'unset'}."
            )
            raise InvalidInputError(Fault("mixed-items", path.removesuffix("."), message))


def _item(asked: Json, priced: Priced, locale: str) -> QuoteItem:
    model, price = priced.model, priced.price
    variables = dict(price.configuration["variables"])
    secret_keys = [v.key for v in model.variables if v.id in model.plan.secret_ids]
    private = {key: variables.pop(key) for key in secret_keys if key in variables}
    return QuoteItem(
        label=asked.get("label") or None,
        project_id=model.id,
        project_name=model.name,
        version=priced.version or UNSET,
        revision=priced.revision or UNSET,
        calculation_id=priced.calculation_id,
        configuration={"selections": price.configuration["selections"], "variables": variables},
        private_variables=private,
        choices=summary(model, price, read_locale(locale)),
        tax_region=price.tax_region,
        tax_rate=price.tax_rate if price.tax_enabled else ZERO,
        tax_label=price.tax_label,
        billing_period=price.billing.period.key if price.billing else None,
        months=price.billing.period.months if price.billing else None,
        price_status=price.price_status,
        quantity=asked["quantity"],
        unit_price=_unit_price(price),
    )


def _unit_price(price: Price) -> DecimalText | None:
    """Return the price for the whole term, with or without tax as the project's prices are."""
    if (due := price.amounts_due) is None:
        return None
    return DecimalText(due.gross if price.tax_mode is TaxMode.INCLUSIVE else due.net)
