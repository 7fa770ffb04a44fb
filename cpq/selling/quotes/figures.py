"""Writes a quote's lines and totals in the buyer's language and number format."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from babel import Locale
from msgspec.structs import replace

from cpq.pricing.money.formatting import MoneyFormat, money_format, read_locale
from cpq.pricing.money.tax import TaxMode
from cpq.records import Record
from cpq.selling.quotes.quote import QuoteContent, QuoteItem
from cpq.selling.summary import number_in
from cpq.selling.words import words_in

Show = Callable[[Decimal], str]


class FormattedLine(Record):
    title: str
    details: list[str]
    unit_price: str
    amount: str


class FormattedTotal(Record):
    label: str
    amount: str
    is_grand: bool = False


class Figures(Record):
    formatted: str
    formatted_lines: list[FormattedLine]
    formatted_totals: list[FormattedTotal]


def format_of(quote: QuoteContent) -> MoneyFormat:
    return money_format(read_locale(quote.locale), quote.currency, quote.decimal_places)


def figures(quote: QuoteContent, show: Show | None = None) -> Figures:
    """Return the grand total, a line for each item, and the rows of totals under them."""
    money = format_of(quote)
    words, show = words_in(money.locale), show or money
    totals = list(_totals(quote, words, show, money.locale))
    grand = next(total.amount for total in totals if total.is_grand)
    return Figures(grand, [_line(item, words, show) for item in quote.items], totals)


def _line(item: QuoteItem, words: dict[str, str], show: Show) -> FormattedLine:
    details = [f"{choice['name']}: {choice['value']}" for choice in item.choices]
    if (item.months or 1) > 1:
        details.append(words["term"].format(item.months))
    return FormattedLine(
        title=" · ".join(filter(None, [item.label, item.project_name])),
        details=details,
        unit_price="" if item.unit_price is None else show(item.unit_price),
        amount=words["on_request"] if item.list_price is None else show(item.list_price),
    )


def _totals(
    quote: QuoteContent, words: dict[str, str], show: Show, locale: Locale
) -> Iterator[FormattedTotal]:
    if quote.amounts is None:
        yield FormattedTotal(words["total"], words["on_request"], is_grand=True)
        return
    if quote.discount and quote.discount_amount and quote.list_price is not None:
        percent = quote.discount.percent
        size = f" {number_in(locale, percent)}%" if percent else ""
        yield FormattedTotal(words["subtotal"], show(quote.list_price))
        yield FormattedTotal(words["discount"] + size, show(quote.discount_amount.copy_negate()))
    taxes = [
        FormattedTotal(f"{tax.label} {number_in(locale, tax.rate)}%", show(tax.amount))
        for tax in quote.taxes
    ]
    net = FormattedTotal(words["net"], show(quote.amounts.net))
    grand = FormattedTotal(words["total"], show(quote.amounts.gross), is_grand=True)
    if quote.tax_mode is TaxMode.INCLUSIVE:
        yield grand
        yield from (replace(tax, label=words["includes"].format(tax.label)) for tax in taxes)
    else:
        yield from [net, *taxes, grand] if taxes else [grand]
    if quote.tax_exempt:
        yield FormattedTotal(words["exempt"], "")
