"""All the text of a quote as its buyer reads it. The page and the PDF only lay this out."""

from dataclasses import dataclass
from datetime import date

from babel import Locale
from babel.dates import format_date

from cpq.selling.merchant import Letterhead
from cpq.selling.quotes.figures import FormattedLine, FormattedTotal, Show, figures, format_of
from cpq.selling.quotes.quote import OPEN, Status
from cpq.selling.quotes.reply import Quote
from cpq.selling.words import LANGUAGES, words_in


@dataclass(frozen=True, slots=True, kw_only=True)
class Sheet:
    words: dict[str, str]
    language: str
    title: str
    merchant: Letterhead
    buyer: list[str]
    dates: list[tuple[str, str]]
    notice: str | None
    """Where the quote is not simply waiting to be accepted."""
    is_open: bool
    lines: list[tuple[int, FormattedLine]]
    """Each with its quantity."""
    totals: list[FormattedTotal]
    texts: list[tuple[str, str]]
    """Each with its heading."""
    url: str


def sheet_of(quote: Quote, show: Show | None = None) -> Sheet:
    locale, contact, shown = format_of(quote).locale, quote.contact, figures(quote, show)
    words = words_in(locale)
    parts = (contact.name, contact.company, contact.address, contact.email, contact.phone)
    texts = {"note": quote.note, "message": quote.message, "terms": quote.terms}
    return Sheet(
        words=words,
        language=locale.language if locale.language in LANGUAGES else "en",
        title=f"{words['quote']} {quote.number}",
        merchant=quote.merchant,
        buyer=[line for part in parts if part for line in part.splitlines()],
        dates=[
            (words["date"], _day(quote.created_at.date(), locale)),
            (words["valid_until"], _day(quote.valid_until, locale)),
        ],
        notice=_notice(quote, words, locale),
        is_open=quote.status in OPEN and quote.amounts is not None,
        lines=[(item.quantity, shown.formatted_lines[n]) for n, item in enumerate(quote.items)],
        totals=shown.formatted_totals,
        texts=[(words[name], text) for name, text in texts.items() if text],
        url=quote.url,
    )


def _day(day: date, locale: Locale) -> str:
    """Write a date: in digits where the words around it are not in the locale's language."""
    return format_date(day, "long", locale) if locale.language in LANGUAGES else day.isoformat()


def _notice(quote: Quote, words: dict[str, str], locale: Locale) -> str | None:
    if quote.decided_at:
        return words[quote.status].format(_day(quote.decided_at.date(), locale))
    if quote.status is Status.EXPIRED:
        return words["expired"]
    return None if quote.amounts else words["awaiting_price"]
