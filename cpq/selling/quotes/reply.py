"""A quote as the API and webhooks send it."""

from datetime import date
from typing import Annotated

from msgspec import UNSET, Meta
from msgspec.structs import asdict, replace

from cpq.records import from_attributes
from cpq.selling.quotes.figures import FormattedLine, FormattedTotal, figures
from cpq.selling.quotes.quote import IssuedQuote


class Quote(IssuedQuote, kw_only=True):
    """A priced, numbered and frozen offer."""

    formatted: str
    formatted_lines: list[FormattedLine]
    formatted_totals: list[FormattedTotal]
    url: Annotated[str, Meta(description="The buyer's private page.")]
    pdf_url: str


def as_reply(quote: IssuedQuote, today: date, url: str, *, with_private: bool = False) -> Quote:
    """Return the quote as it stands today, with its formatted figures and its links."""
    items = quote.items
    if not with_private:
        items = [replace(item, private_variables=UNSET) for item in items]
    return from_attributes(
        Quote,
        quote,
        status=quote.status_on(today),
        items=items,
        url=url,
        pdf_url=f"{url}/pdf",
        **asdict(figures(quote)),
    )
