"""A quote as one row of the CSV export."""

from datetime import date

from cpq.selling.quotes.quote import IssuedQuote, QuoteItem
from cpq.selling.summary import in_one_line

HEADER = (
    "Number", "Status", "Created", "Valid until", "Name", "Email", "Company", "Phone", "Customer",
    "Items", "Currency", "Discount", "Net", "Tax", "Gross", "Message",
)  # fmt: skip


def csv_row(quote: IssuedQuote, today: date) -> list[object]:
    contact, amounts = quote.contact, quote.amounts
    return [
        *(quote.number, quote.status_on(today), quote.created_at, quote.valid_until),
        *(contact.name, contact.email, contact.company or None, contact.phone or None),
        quote.customer_id,
        "\n".join(map(_described, quote.items)),
        quote.currency,
        quote.discount_amount,
        *((amounts.net, amounts.tax, amounts.gross) if amounts else [None] * 3),
        quote.message,
    ]


def _described(item: QuoteItem) -> str:
    parts = [item.label, item.project_name, in_one_line(item.choices)]
    return f"{item.quantity} × {' – '.join(filter(None, parts))}"
