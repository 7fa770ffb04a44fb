from cpq.store import outbox, webhooks
from cpq.store.sales_tables import QuoteRow
from cpq.web.quotes.as_json import quote_json


def announce(event: str, row: QuoteRow) -> None:
    if listening := webhooks.listening_for(event):
        outbox.add(listening, event, {"quote": quote_json(row)})
