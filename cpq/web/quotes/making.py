"""A request for a quote -> the priced, frozen quote."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from functools import cache

from babel import Locale
from flask import request

from cpq.document.fields import Json
from cpq.errors import Fault, InvalidInputError, NotFoundError, quoted
from cpq.pricing.money.formatting import read_locale
from cpq.selling import quote_lines
from cpq.selling.shown_choices import refuse_other_choices
from cpq.selling.shown_price import refuse_other_price
from cpq.selling.summary import summary
from cpq.store.accounts import instance_settings
from cpq.store.db.table import now
from cpq.store.projects.editions import Edition
from cpq.store.sales import quotes, webhooks
from cpq.store.sales.quotes import Attempt
from cpq.store.sales.tables import QuoteRow
from cpq.web.access import Access, caller, require
from cpq.web.calculating import Calculation, Calculator, recording
from cpq.web.quotes.events import announce

_SHARED_FIELDS = ("locale", "taxRegion", "customerId", "customerToken")
_CALCULATE_FIELDS = (*_SHARED_FIELDS, "selections", "variables", "billingPeriod", "prices")


def make_quote(asked: Json, edition_of: Callable[[str], Edition]) -> QuoteRow:
    """`asked` has been through its schema, and has a `projectId` unless every item has one."""
    if asked.keys() & {"discount", "validUntil"} or any("price" in i for i in asked["items"]):
        require(Access.SELL)
    attempt = _attempt(asked)
    if earlier := quotes.made_by(attempt):
        return earlier
    merchant = instance_settings.merchant()
    valid_until = _valid_until(asked, merchant["quoteValidDays"])
    with recording("quote") as calculator:
        content = _content(calculator, asked, edition_of, merchant)
    return quotes.create(
        content,
        calculator.started_at,
        valid_until,
        caller().group_id,
        attempt,
        lambda row: announce(webhooks.QUOTE_CREATED, row),
    )


def is_retry() -> bool:
    """Whether this request's Idempotency-Key has made a quote already, and so can make no other."""
    key_digest = _key_digest()
    return key_digest is not None and quotes.is_key_used(key_digest)


def preview_quote(asked: Json, edition_of: Callable[[str], Edition]) -> Json:
    """What the quote would hold. Nothing is stored."""
    return _content(
        Calculator("quote"), asked | {"contact": {}}, edition_of, instance_settings.merchant()
    )


def _content(
    calculator: Calculator, asked: Json, edition_of: Callable[[str], Edition], merchant: Json
) -> Json:
    calculations = _calculate_all(calculator, asked, cache(edition_of))
    content = _heading(asked, calculations[0], merchant)
    priced = [(item, calculations[n], f"items[{n}].") for n, item in enumerate(asked["items"])]
    # Before any price, as a buyer who is told of a new price would not look for a new choice.
    for item, calculation, path in priced:
        if item.get("expectSameChoices"):
            refuse_other_choices(calculation.edition.model, calculation.price, item, path)
    content["items"] = [_item(content, *one) for one in priced]
    quote_lines.add_up(content)
    return content


def _attempt(asked: Json) -> Attempt | None:
    key_digest = _key_digest()
    return Attempt(key_digest, _digest(asked)) if key_digest else None


def _key_digest() -> str | None:
    key = request.headers.get("Idempotency-Key", "").strip(" \t")
    return _digest(request.path, caller().key_id, caller().user_id, key) if key else None


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()


def _valid_until(asked: Json, days: int) -> date:
    today = now().date()
    last_day: date = asked.get("validUntil", today + timedelta(days))
    if last_day < today:
        raise InvalidInputError(Fault("invalid", "validUntil", f"{last_day} has passed already."))
    return last_day


def _calculate_all(
    calculator: Calculator, asked: Json, edition_of: Callable[[str], Edition]
) -> list[Calculation]:
    shared = {name: asked[name] for name in _SHARED_FIELDS if name in asked}
    calculations: list[Calculation] = []
    faults: list[Fault] = []
    for index, item in enumerate(asked["items"]):
        body = shared | {name: item[name] for name in _CALCULATE_FIELDS if name in item}
        try:
            edition = _edition(item.get("projectId", asked.get("projectId")), edition_of)
            calculations.append(calculator.calculate(edition, body | {"strict": True}))
        except InvalidInputError as error:
            faults += [_placed(fault, index, item, asked) for fault in error.faults]
    if faults:
        raise InvalidInputError(*{(f.path, f.message): f for f in faults}.values())
    return calculations


def _edition(project_id: str | None, edition_of: Callable[[str], Edition]) -> Edition:
    if project_id is None:
        raise InvalidInputError(Fault("invalid", "projectId", "Name the projectId to quote."))
    try:
        return edition_of(project_id)
    except NotFoundError as error:
        raise InvalidInputError(Fault("unknown-project", "projectId", error.message)) from None


def _placed(fault: Fault, index: int, item: Json, asked: Json) -> Fault:
    if fault.path in asked and fault.path not in item:
        return fault
    name = item.get("label") or f"Item {index + 1}"
    message = f"{name}: {fault.message}" if len(asked["items"]) > 1 else fault.message
    return replace(fault, path=f"items[{index}].{fault.path}".removesuffix("."), message=message)


def _heading(asked: Json, first: Calculation, merchant: Json) -> Json:
    settings = first.edition.model.settings
    discount = asked.get("discount") or None
    if discount and len(discount) > 1:
        raise InvalidInputError(Fault("invalid", "discount", "Give a percent or an amount."))
    return {
        "contact": asked["contact"],
        "message": asked.get("message"),
        "note": asked.get("note"),
        "createdBy": caller().name,
        "merchant": {name: merchant[name] for name in ("name", "address", "logoUrl")},
        "terms": merchant["quoteTerms"],
        "locale": asked.get("locale") or asked["items"][0].get("locale") or str(settings.locale),
        **_common_ground(first),
        "roundingIncrement": settings.rounding_increment,
        "taxExempt": first.price.tax_exempt,
        "discount": discount,
    }


def _common_ground(calculation: Calculation) -> Json:
    """What all the items of one quote must agree on, for their sum to mean anything."""
    return {
        "currency": calculation.price.currency,
        "decimalPlaces": calculation.edition.model.settings.decimal_places,
        "taxMode": calculation.price.tax_mode.value,
        "customerId": calculation.buyer.customer_id,
    }


def _item(quote: Json, asked: Json, calculation: Calculation, path: str) -> Json:
    model, price = calculation.edition.model, calculation.price
    refuse_other_price(price, asked.get("expectedGross"), asked.get("expectedCurrency"), path)
    for name, value in _common_ground(calculation).items():
        if value != quote[name]:
            message = (
                f"{quoted(model.name)} cannot share a quote with the first item: "
                f"its {name} is {value or 'unset'}, not {quote[name] or 'unset'}."
            )
            raise InvalidInputError(Fault("mixed-items", path.removesuffix("."), message))
    unit_price = quote_lines.unit_price(price)
    if "price" in asked:
        unit_price = quote_lines.named_price(quote, unit_price, asked["price"], f"{path}price")
    return {
        "label": asked.get("label") or None,
        "projectId": model.id,
        "projectName": model.name,
        **calculation.edition.source,
        "calculationId": calculation.id,
        **_configuration(calculation, read_locale(quote["locale"])),
        "taxRegion": price.tax_region,
        "taxRate": price.tax_rate if price.tax_enabled else 0,
        "taxLabel": price.tax_label,
        "billingPeriod": price.billing and price.billing.period.key,
        "months": price.billing and price.billing.period.months,
        "priceStatus": price.price_status,
        "quantity": asked["quantity"],
        "unitPrice": unit_price,
    }


def _configuration(calculation: Calculation, locale: Locale) -> Json:
    model, price = calculation.edition.model, calculation.price
    variables = dict(price.configuration["variables"])
    secret_keys = [v.key for v in model.variables if v.id in model.plan.secret_ids]
    private = {key: variables.pop(key) for key in secret_keys if key in variables}
    return {
        "configuration": {**price.configuration, "variables": variables},
        "privateVariables": private,
        "choices": summary(model, price, locale),
    }
