"""Issues and checks the signed prices that a cart trusts."""

from datetime import UTC, datetime
from typing import Annotated, cast

from msgspec import Meta

from cpq.errors import Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.formula.numbers import ZERO
from cpq.pricing.money.formatting import money_format, read_locale
from cpq.records import Record, Time
from cpq.selling import tokens
from cpq.selling.as_shown import refuse_other_choices, refuse_other_price
from cpq.selling.summary import in_one_line, summary
from cpq.store.instance import current_instance
from cpq.store.projects.editions import Edition
from cpq.store.sales import project_secrets
from cpq.web.calculating import Calculation, recording


class PriceToken(Record):
    token: str
    expires_at: Time
    expires_in: Annotated[int, Meta(description="In seconds.")]


def issue(edition: Edition, body: Json) -> PriceToken:
    expected = body.pop("expectedGross", None), body.pop("expectedCurrency", None)
    expects_same_choices = body.pop("expectSameChoices", None)
    if not isinstance(expects_same_choices, bool | None):
        message = '"expectSameChoices" must be true or false.'
        raise InvalidInputError(Fault("invalid-value", "expectSameChoices", message))
    with recording("cart") as calculator:
        calculation = calculator.calculate(edition, body | {"strict": True})
    if expects_same_choices:
        refuse_other_choices(edition.model, calculation.price, body)
    refuse_other_price(calculation.price, *expected)
    seconds = current_instance().price_token_minutes * 60
    claims = _claims(calculation, body.get("locale"))
    token, expiry = tokens.sign_price(claims, project_secrets.get(edition.model.id), seconds)
    return PriceToken(token, datetime.fromtimestamp(expiry, UTC), seconds)


def verify(token: str) -> tokens.SignedClaims:
    return tokens.read_price(token.strip(), project_secrets.find)


def _claims(calculation: Calculation, locale_name: object) -> tokens.PriceClaims:
    model, price = calculation.edition.model, calculation.price
    if price.amounts_due is None:
        message = "This has no price yet, so it cannot go in a cart. Ask for a quote."
        raise InvalidInputError(Fault("on-request", "", message))
    locale = model.settings.locale if locale_name is None else read_locale(locale_name)
    show = money_format(locale, price.currency, model.settings.decimal_places)
    choices = summary(model, price, locale)
    return {
        "project": model.id,
        "version": cast(int, calculation.edition.version),  # only what is published is public
        "name": model.name,
        "configuration": price.configuration,
        "summary": " – ".join(filter(None, [model.name, in_one_line(choices)])),
        "choices": choices,
        "currency": price.currency,
        "taxRegion": price.tax_region,
        "taxRate": price.tax_rate if price.tax_enabled else ZERO,
        "customerId": calculation.buyer.customer_id,
        "billingPeriod": price.billing.period.key if price.billing else None,
        "months": price.billing.period.months if price.billing else None,
        "amounts": price.amounts_due.to_json(),
        "minorUnits": tokens.minor_units(price.amounts_due, price.currency),
        "formatted": show(price.amounts_due.gross),
        "calculationId": calculation.id,
    }
