"""Adds up a quote: quantities, the discount, each item's tax, and their sums."""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from itertools import accumulate, pairwise
from typing import TypeVar

from msgspec import UNSET
from msgspec.structs import replace

from cpq.errors import Fault, InvalidInputError
from cpq.formula.numbers import WIDE, ZERO
from cpq.pricing.money.amounts import round_to_increment, round_to_places
from cpq.pricing.money.tax import Tax
from cpq.records import DecimalText
from cpq.selling.quotes.quote import Discount, QuoteContent, QuotedAmounts, QuoteItem, TaxTotal

SomeQuote = TypeVar("SomeQuote", bound=QuoteContent)


def add_up(quote: SomeQuote) -> SomeQuote:
    """Return the quote with the amounts of each priced item and, if all are priced, its sums."""
    is_priced = all(item.unit_price is not None for item in quote.items)
    if quote.discount and not is_priced:
        message = "A discount needs a price for every item. Price those that are on request."
        raise InvalidInputError(Fault("invalid", "discount", message))
    with localcontext(WIDE):
        prices = [ZERO if i.unit_price is None else i.unit_price * i.quantity for i in quote.items]
        shares = _discount_shares(quote, prices)
        items = [_with_amounts(quote, *pair) for pair in zip(quote.items, shares, strict=True)]
        if not is_priced:
            return replace(quote, items=items)
        lines = [item.amounts for item in items if item.amounts]
        return replace(
            quote,
            items=items,
            list_price=DecimalText(sum(prices)),
            discount_amount=DecimalText(sum(shares)),
            amounts=_amounts(sum((a.net for a in lines), ZERO), sum((a.tax for a in lines), ZERO)),
            taxes=_taxes(items),
        )


def with_named_price(quote: QuoteContent, item: QuoteItem, price: Decimal, path: str) -> QuoteItem:
    """Return an item that is on request with the unit price that a salesperson names."""
    if (own := item.unit_price) is not None:
        message = f"This item has a price already, {own}. Only one that is on request takes yours."
        raise InvalidInputError(Fault("already-priced", path, message))
    return replace(item, unit_price=DecimalText(_exactly(quote, price, path)))


def _with_amounts(quote: QuoteContent, item: QuoteItem, discount: Decimal) -> QuoteItem:
    if item.unit_price is None:
        return item
    price = item.unit_price * item.quantity
    tax = Tax(True, item.tax_rate, quote.tax_mode, item.tax_label)
    line = tax.split(price - discount, quote.decimal_places)
    return replace(
        item,
        list_price=DecimalText(price),
        discount_amount=DecimalText(discount),
        amounts=_amounts(line.net, line.tax),
    )


def _amounts(net: Decimal, tax: Decimal) -> QuotedAmounts:
    return QuotedAmounts(DecimalText(net), DecimalText(tax), DecimalText(net + tax))


def _discount_shares(quote: QuoteContent, prices: Sequence[Decimal]) -> list[Decimal]:
    """Share the discount among the lines by rounded running totals, so that it adds up exactly."""
    places, discountable = quote.decimal_places, [max(price, ZERO) for price in prices]
    whole = sum(discountable, ZERO)
    discount = _discount(quote, whole)
    if not discount:
        return [round_to_places(ZERO, places)] * len(prices)
    running = accumulate(discountable, initial=ZERO)
    return [
        b - a for a, b in pairwise(round_to_places(discount * r / whole, places) for r in running)
    ]


def _discount(quote: QuoteContent, whole: Decimal) -> Decimal:
    discount, places = quote.discount or Discount(), quote.decimal_places
    if discount.amount is not UNSET:
        amount = _exactly(quote, discount.amount, "discount.amount")
        if amount > whole:
            message = f"The discount, {amount}, is more than the items cost, {whole}."
            raise InvalidInputError(Fault("out-of-range", "discount.amount", message))
        return amount
    if not discount.percent:
        return ZERO
    # What is left to pay is rounded, as any price is, and the discount follows from it.
    left = whole * (100 - discount.percent) / 100
    if increment := quote.rounding_increment:
        return max(whole - round_to_increment(left, increment, places), ZERO)
    return whole - round_to_places(left, places)


def _exactly(quote: QuoteContent, amount: Decimal, path: str) -> Decimal:
    """Return the amount with the quote's decimals, or refuse one that would have to be rounded."""
    places = quote.decimal_places
    if (rounded := round_to_places(amount, places)) != amount:
        message = f"{amount} has too many decimals: this quote's prices have {places}."
        raise InvalidInputError(Fault("invalid", path, message))
    return rounded


def _taxes(items: Sequence[QuoteItem]) -> list[TaxTotal]:
    sums: dict[tuple[str, Decimal], Decimal] = {}
    for item in items:
        if item.tax_rate and item.amounts:
            key = (item.tax_label, item.tax_rate)
            sums[key] = sums.get(key, ZERO) + item.amounts.tax
    return [TaxTotal(label, rate, DecimalText(tax)) for (label, rate), tax in sums.items()]
