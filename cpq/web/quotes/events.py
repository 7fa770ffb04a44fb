from cpq.store.sales import outbox, webhooks
from cpq.store.sales.tables import QuoteRow
from cpq.web.quotes.as_json import quote_json


def announce(event: str, row: QuoteRow) -> None:
    if listening := webhooks.listening_for(event):
        outbox.add(listening, event, {"quote": quote_json(row)})
