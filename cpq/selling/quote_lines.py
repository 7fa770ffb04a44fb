"""The arithmetic of a quote: quantities, the discount, each line's tax, and their sums.

It works on the quote's own JSON, which holds all that it needs once the project is gone.
"""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from itertools import accumulate, pairwise

from cpq.document.fields import Json
from cpq.errors import Fault, InvalidInputError
from cpq.formula.numbers import WIDE, ZERO
from cpq.pricing.money.amounts import Amounts, round_to_increment, round_to_places
from cpq.pricing.money.tax import Tax, TaxMode
from cpq.pricing.result import Price


def unit_price(price: Price) -> str | None:
    """For one item's whole term, with or without tax as the project's own prices are."""
    if price.amounts_due is None:
        return None
    return price.amounts_due.to_json()["gross" if price.tax_mode is TaxMode.INCLUSIVE else "net"]


def named_price(quote: Json, own: str | None, named: Decimal, path: str) -> str:
    """A salesperson's price for an item, which must have none of its own."""
    if own is not None:
        message = f"This item has a price already, {own}. Only one that is on request takes yours."
        raise InvalidInputError(Fault("already-priced", path, message))
    return f"{_exactly(quote, named, path):f}"


def add_up(quote: Json) -> None:
    """Fill in each item's `listPrice`, `discountAmount` and `amounts`, then the quote's sums."""
    items, places = quote["items"], quote["decimalPlaces"]
    priced = [item for item in items if item["unitPrice"] is not None]
    is_whole = len(priced) == len(items)
    if quote["discount"] and not is_whole:
        message = "A discount needs a price for every item. Price those that are on request."
        raise InvalidInputError(Fault("invalid", "discount", message))
    for item in items:
        item |= {"listPrice": None, "discountAmount": None, "amounts": None}
    with localcontext(WIDE):
        listed = [Decimal(item["unitPrice"]) * item["quantity"] for item in priced]
        shares = _discount_shares(quote, listed)
        lines = []
        for item, price, share in zip(priced, listed, shares, strict=True):
            tax = Tax(True, Decimal(item["taxRate"]), TaxMode(quote["taxMode"]), item["taxLabel"])
            lines.append(tax.split(price - share, places))
            item["listPrice"], item["discountAmount"] = f"{price:f}", f"{share:f}"
            item["amounts"] = lines[-1].to_json()
        quote["listPrice"] = f"{sum(listed):f}" if is_whole else None
        quote["discountAmount"] = f"{sum(shares):f}" if is_whole else None
        quote["amounts"] = _sum(lines).to_json() if is_whole else None
        quote["taxes"] = _taxes(priced, lines) if is_whole else []


def _discount_shares(quote: Json, prices: Sequence[Decimal]) -> list[Decimal]:
    """Each line's part of the discount. Taken from rounded running totals, they add up exactly."""
    places, discountable = quote["decimalPlaces"], [max(price, ZERO) for price in prices]
    whole = sum(discountable, ZERO)
    discount = _discount(quote, whole)
    if not discount:
        return [round_to_places(ZERO, places)] * len(prices)
    running = accumulate(discountable, initial=ZERO)
    return [
        b - a for a, b in pairwise(round_to_places(discount * r / whole, places) for r in running)
    ]


def _discount(quote: Json, whole: Decimal) -> Decimal:
    discount, places = quote["discount"] or {}, quote["decimalPlaces"]
    if "amount" in discount:
        amount = _exactly(quote, Decimal(discount["amount"]), "discount.amount")
        if amount > whole:
            message = f"The discount, {amount}, is more than the items cost, {whole}."
            raise InvalidInputError(Fault("out-of-range", "discount.amount", message))
        return amount
    if not discount.get("percent"):
        return ZERO
    # What is left to pay is rounded, as any price is, and the discount follows from it.
    left = whole * (100 - Decimal(discount["percent"])) / 100
    if increment := quote["roundingIncrement"]:
        return max(whole - round_to_increment(left, Decimal(increment), places), ZERO)
    return whole - round_to_places(left, places)


def _exactly(quote: Json, amount: Decimal, path: str) -> Decimal:
    places = quote["decimalPlaces"]
    if (rounded := round_to_places(amount, places)) != amount:
        message = f"{amount} has too many decimals: this quote's prices have {places}."
        raise InvalidInputError(Fault("invalid", path, message))
    return rounded


def _sum(lines: Sequence[Amounts]) -> Amounts:
    net, tax = sum((line.net for line in lines), ZERO), sum((line.tax for line in lines), ZERO)
    return Amounts(net, tax, net + tax)


def _taxes(items: Sequence[Json], lines: Sequence[Amounts]) -> list[Json]:
    sums: dict[tuple[str, Decimal], Decimal] = {}
    for item, line in zip(items, lines, strict=True):
        if item["taxRate"]:
            key = (item["taxLabel"], Decimal(item["taxRate"]))
            sums[key] = sums.get(key, ZERO) + line.tax
    return [
        {"label": label, "rate": rate, "amount": f"{tax:f}"} for (label, rate), tax in sums.items()
    ]
