"""A quote in the buyer's words and formats. The page and the PDF both only lay this out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from babel import Locale
from babel.dates import format_date

from cpq.document.fields import Json
from cpq.pricing.money.formatting import MoneyFormat, money_format, read_locale
from cpq.selling.summary import number_in
from cpq.selling.words import LANGUAGES, words_in
from cpq.store.sales.quotes import OPEN, Status

Show = Callable[[Decimal], str]


class Line(NamedTuple):
    title: str
    details: list[str]
    quantity: str
    unit_price: str
    amount: str


class Total(NamedTuple):
    label: str
    amount: str
    is_grand: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Sheet:
    words: dict[str, str]
    language: str
    title: str
    merchant: Json
    buyer: list[str]
    dates: list[tuple[str, str]]
    notice: str | None
    """Where the quote is not simply waiting to be accepted."""
    is_open: bool
    lines: list[Line]
    totals: list[Total]
    texts: list[tuple[str, str]]
    """Each with its heading."""
    url: str


def format_of(quote: Json) -> MoneyFormat:
    return money_format(read_locale(quote["locale"]), quote["currency"], quote["decimalPlaces"])


def figures(quote: Json) -> Json:
    """The lines and totals alone, for the builder to lay out."""
    show = format_of(quote)
    words = words_in(show.locale)
    lines = (_line(item, words, show) for item in quote["items"])
    totals = list(_totals(quote, words, show, show.locale))
    return {
        "formatted": next(total.amount for total in totals if total.is_grand),
        "formattedLines": [
            {"title": title, "details": details, "unitPrice": unit_price, "amount": amount}
            for title, details, _, unit_price, amount in lines
        ],
        "formattedTotals": [
            {"label": label, "amount": amount, "isGrand": is_grand}
            for label, amount, is_grand in totals
        ],
    }


def sheet_of(quote: Json, show: Show | None = None) -> Sheet:
    locale, show = format_of(quote).locale, show or format_of(quote)
    words, contact = words_in(locale), quote["contact"]
    parts = (contact.get(name) for name in ("name", "company", "address", "email", "phone"))
    return Sheet(
        words=words,
        language=locale.language if locale.language in LANGUAGES else "en",
        title=f"{words['quote']} {quote['number']}",
        merchant=quote["merchant"],
        buyer=[line for part in parts if part for line in part.splitlines()],
        dates=[
            (words["date"], _day(quote["createdAt"].date(), locale)),
            (words["valid_until"], _day(quote["validUntil"], locale)),
        ],
        notice=_notice(quote, words, locale),
        is_open=quote["status"] in OPEN and quote["amounts"] is not None,
        lines=[_line(item, words, show) for item in quote["items"]],
        totals=list(_totals(quote, words, show, locale)),
        texts=[(words[name], quote[name]) for name in ("note", "message", "terms") if quote[name]],
        url=quote["url"],
    )


def _day(day: date, locale: Locale) -> str:
    """A month's name in a fifth language would sit oddly among English words."""
    return format_date(day, "long", locale) if locale.language in LANGUAGES else day.isoformat()


def _notice(quote: Json, words: dict[str, str], locale: Locale) -> str | None:
    if quote["decidedAt"]:
        return words[quote["status"]].format(_day(quote["decidedAt"].date(), locale))
    if quote["status"] == Status.EXPIRED:
        return words["expired"]
    return None if quote["amounts"] else words["awaiting_price"]


def _line(item: Json, words: dict[str, str], show: Show) -> Line:
    details = [f"{choice['name']}: {choice['value']}" for choice in item["choices"]]
    if (item["months"] or 1) > 1:
        details.append(words["term"].format(item["months"]))
    is_priced = item["unitPrice"] is not None
    return Line(
        title=" · ".join(filter(None, [item["label"], item["projectName"]])),
        details=details,
        quantity=str(item["quantity"]),
        unit_price=show(Decimal(item["unitPrice"])) if is_priced else "",
        amount=show(Decimal(item["listPrice"])) if is_priced else words["on_request"],
    )


def _totals(quote: Json, words: dict[str, str], show: Show, locale: Locale) -> Iterator[Total]:
    amounts = quote["amounts"]
    if amounts is None:
        yield Total(words["total"], words["on_request"], is_grand=True)
        return
    if discount := Decimal(quote["discountAmount"]):
        percent = quote["discount"].get("percent")
        size = f" {number_in(locale, percent)}%" if percent else ""
        yield Total(words["subtotal"], show(Decimal(quote["listPrice"])))
        yield Total(words["discount"] + size, show(discount.copy_negate()))
    taxes = [
        Total(f"{tax['label']} {number_in(locale, tax['rate'])}%", show(Decimal(tax["amount"])))
        for tax in quote["taxes"]
    ]
    net = Total(words["net"], show(Decimal(amounts["net"])))
    grand = Total(words["total"], show(Decimal(amounts["gross"])), is_grand=True)
    if quote["taxMode"] == "inclusive":
        yield grand
        yield from (tax._replace(label=words["includes"].format(tax.label)) for tax in taxes)
    else:
        yield from [net, *taxes, grand] if taxes else [grand]
    if quote["taxExempt"]:
        yield Total(words["exempt"], "")
