"""Adds a note to a price that is not the sum of the chosen cards on its pricing page."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal, localcontext

from cpq.formula.numbers import ONE, WIDE, ZERO, as_result
from cpq.pricing.calculation import price
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.customers.codes import ORIG_PRICE
from cpq.pricing.model.model import Model
from cpq.pricing.model.pricing_page import Page
from cpq.pricing.money.tax import TaxMode
from cpq.pricing.request import Request
from cpq.pricing.result import ListNoteCode, Price
from cpq.storefront.card_prices import CardPrice, card_price

_MESSAGES: dict[ListNoteCode, str] = {
    "own-price": "The plans and add-ons show list prices. The total is your own price.",
    "other-terms": "The total differs from the listed prices, as further terms apply to it.",
    "monthly": "The total counts each listed price once a month.",
    "rounding": "The listed prices are rounded. The total is worked out before rounding.",
}


def calculate_with_note(
    model: Model, body: Mapping[str, object], *, for_shopper: bool = False, buyer: Buyer = ANYONE
) -> Price:
    """Return what `calculation.calculate` does, with its `list_note` filled in."""
    with localcontext(WIDE):
        return price_with_note(resolve(Request(model, body, for_shopper, buyer)))


def price_with_note(configuration: Configuration) -> Price:
    priced = price(configuration)
    total, selection = priced.total_price, priced.price_selection
    if total is None or selection is None:
        return priced
    code = _difference(configuration, total, selection.winner.code != ORIG_PRICE)
    if code is None:
        return priced
    return replace(priced, list_note={"code": code, "message": _MESSAGES[code]})


def _difference(
    configuration: Configuration, total: Decimal, is_own_price: bool
) -> ListNoteCode | None:
    """The note's code; None where the chosen cards add up to the total, or there are none."""
    model, request = configuration.model, configuration.request
    if not model.page or not (cards := list(_chosen(configuration, model.page))):
        return None
    rounded = model.settings.round_price
    prices = [(card.price, times) for card, times in cards if isinstance(card.price, Decimal)]
    tax = request.tax
    if tax.enabled and tax.exempt and tax.mode is TaxMode.INCLUSIVE:
        return "own-price"
    cause: ListNoteCode = "own-price" if is_own_price else "other-terms"
    if len(prices) < len(cards):
        return cause
    if sum((rounded(price) * times for price, times in prices), ZERO) != total:
        exact = sum((price * times for price, times in prices), ZERO)
        return "rounding" if rounded(exact) == total else cause
    if request.period and any(card.price and "month" not in card.per for card, _ in cards):
        return "monthly"
    return None


def _chosen(configuration: Configuration, page: Page) -> Iterator[tuple[CardPrice, Decimal]]:
    """The price of each chosen card, with how many times a shopper would count it."""
    model, values = configuration.model, configuration.values
    for option in filter(None, (page.plans, page.add_ons)):
        for value in values[option.id]:
            card = card_price(model, page, option, value, configuration.request.period)
            times, count = ONE, page.listing(option, value).public_count
            for variable in (page.users if card.is_per_user else None, count):
                times *= as_result(values[variable.id]) if variable else ONE
            yield card, times
