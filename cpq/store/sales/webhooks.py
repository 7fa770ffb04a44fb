"""Stores webhooks: the addresses that are told of events."""

import base64
import secrets
from collections.abc import Sequence
from enum import StrEnum

from sqlalchemy import select

from cpq.document.fields import new_id
from cpq.errors import Fault, InvalidInputError
from cpq.records import Record, Time, from_attributes
from cpq.store.db.database import db, get_by_id
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.write_lock import write_lock
from cpq.store.sales.tables import WebhookRow

SECRET_PREFIX = "whsec_"
_LONGEST_URL = 2000


class Event(StrEnum):
    QUOTE_CREATED = "quote.created"
    QUOTE_ACCEPTED = "quote.accepted"
    QUOTE_DECLINED = "quote.declined"


class Webhook(Record):
    id: str
    url: str
    events: list[Event]
    secret: str
    created_at: Time


def as_record(row: WebhookRow) -> Webhook:
    return from_attributes(Webhook, row, events=row.events.split())


def create(url: str, events: Sequence[str]) -> WebhookRow:
    secret = SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
    return change(WebhookRow(id=new_id("hook"), secret=secret), url, events)


def change(row: WebhookRow, url: str | None, events: Sequence[str] | None) -> WebhookRow:
    """Store a webhook's address and events. What is None stays as it is."""
    if url and len(url) > _LONGEST_URL:
        message = f"The url may have {_LONGEST_URL} characters at most, once percent-encoded."
        raise InvalidInputError(Fault("invalid", "url", message))
    with write_lock():
        row.url = url or row.url
        row.events = " ".join(dict.fromkeys(events)) if events else row.events
        db.session.add(row)
    return row


def get(webhook_id: str) -> WebhookRow:
    return get_by_id(WebhookRow, webhook_id, "webhook")


def listening_for(event: Event) -> list[WebhookRow]:
    """Return the webhooks that want this event, locked against deletion until the commit."""
    rows = db.session.scalars(select(WebhookRow).with_for_update(read=True, key_share=True))
    return [row for row in rows if event in row.events.split()]


def page(window: Window) -> Page[WebhookRow]:
    return page_of(select(WebhookRow).order_by(WebhookRow.created_at, WebhookRow.id), window)


def delete(webhook_id: str) -> None:
    db.session.delete(get(webhook_id))
    db.session.commit()
