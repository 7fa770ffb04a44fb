"""The addresses that are told of events."""

import base64
import secrets
from collections.abc import Sequence

from sqlalchemy import select

from cpq.document.fields import is_id, new_id
from cpq.errors import NotFoundError, quoted
from cpq.store.database import db
from cpq.store.paging import Page, Window, page_of
from cpq.store.sales_tables import WebhookRow

QUOTE_CREATED, QUOTE_ACCEPTED, QUOTE_DECLINED = EVENTS = (
    "quote.created",
    "quote.accepted",
    "quote.declined",
)
SECRET_PREFIX = "whsec_"


def create(url: str, events: Sequence[str]) -> WebhookRow:
    secret = SECRET_PREFIX + base64.b64encode(secrets.token_bytes(32)).decode()
    return change(WebhookRow(id=new_id("hook"), secret=secret), url, events)


def change(row: WebhookRow, url: str, events: Sequence[str]) -> WebhookRow:
    row.url, row.events = url, " ".join(dict.fromkeys(events))
    db.session.add(row)
    db.session.commit()
    return row


def get(webhook_id: str) -> WebhookRow:
    row = db.session.get(WebhookRow, webhook_id) if is_id(webhook_id) else None
    if row is None:
        raise NotFoundError(f"There is no webhook {quoted(webhook_id)}.")
    return row


def listening_for(event: str) -> list[WebhookRow]:
    return [row for row in db.session.scalars(select(WebhookRow)) if event in row.events.split()]


def page(window: Window) -> Page[WebhookRow]:
    return page_of(select(WebhookRow).order_by(WebhookRow.created_at, WebhookRow.id), window)


def delete(webhook_id: str) -> None:
    db.session.delete(get(webhook_id))
    db.session.commit()
