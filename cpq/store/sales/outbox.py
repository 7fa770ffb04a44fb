"""The queue of messages that wait to be delivered to webhooks.

Any number of workers may take from it.
"""

import secrets
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from sqlalchemy import delete, select, update

from cpq.document.fields import is_id
from cpq.errors import NotFoundError, quoted
from cpq.records import Record, Time, from_attributes
from cpq.store.db.columns import to_column
from cpq.store.db.database import db
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.table import now
from cpq.store.sales.tables import DeliveryRow, WebhookRow

RETRY_DELAYS = tuple(
    timedelta(seconds=seconds)
    for seconds in (5, 30, 300, 1800, 7200, 18_000, 36_000, 86_400, 86_400)
)
LEASE = timedelta(seconds=60)
"""How long others leave a taken message alone. If its worker dies, it is due again after that."""
_KEPT = timedelta(days=30)


@dataclass(frozen=True, slots=True)
class Message:
    """A delivery that a worker has taken, with all that it needs to send it."""

    id: str
    url: str
    secret: str
    payload: str
    attempt: int


class Delivery(Record):
    """One message to one webhook, and how far it has got."""

    id: str
    event: str
    status: Literal["pending", "delivered", "failed"]
    attempts: int
    last_outcome: str | None
    created_at: Time
    next_attempt_at: Time | None


def as_record(row: DeliveryRow) -> Delivery:
    status = "delivered" if row.delivered_at else "pending" if row.due_at else "failed"
    return from_attributes(Delivery, row, status=status, next_attempt_at=row.due_at)


def add(webhooks: Iterable[WebhookRow], event: str, data: Mapping[str, Record]) -> None:
    """Queue an event for each of these webhooks. The caller commits."""
    payload = to_column({"type": event, "timestamp": now(), "data": data})
    db.session.add_all(
        DeliveryRow(
            id=f"msg_{secrets.token_hex(12)}",
            webhook_id=webhook.id,
            event=event,
            attempts=0,
            due_at=now(),
            payload=payload,
        )
        for webhook in webhooks
    )


def webhooks_due() -> list[str]:
    """The ids of the webhooks that have a message due."""
    due = select(DeliveryRow.webhook_id).where(DeliveryRow.due_at <= now())
    # Not DISTINCT, for which SQLite would read every delivery in the order of its webhook.
    return list(db.session.scalars(select(WebhookRow.id).where(WebhookRow.id.in_(due))))


def take(webhook_id: str | None = None) -> Message | None:
    """Reserve for the caller the message that has been due longest, to one webhook or to any."""
    columns = (DeliveryRow.id, WebhookRow.url, WebhookRow.secret, DeliveryRow.payload)
    due = select(*columns, DeliveryRow.attempts + 1).join(WebhookRow).order_by(DeliveryRow.due_at)
    if webhook_id:
        due = due.where(DeliveryRow.webhook_id == webhook_id)
    while row := db.session.execute(due.where(DeliveryRow.due_at <= now()).limit(1)).first():
        message = Message(*row)
        if _write(message.id, message.attempt - 1, attempts=message.attempt, due_at=now() + LEASE):
            return message
    return None


def record_attempt(message: Message, is_delivered: bool, outcome: str) -> None:
    delays = () if is_delivered else RETRY_DELAYS[message.attempt - 1 :]
    _write(
        message.id,
        message.attempt,
        due_at=now() + delays[0] if delays else None,
        delivered_at=now() if is_delivered else None,
        last_outcome=outcome.replace("\x00", " ")[:500],
    )


def send_again(webhook_id: str, delivery_id: str) -> DeliveryRow:
    row = db.session.get(DeliveryRow, delivery_id) if is_id(delivery_id) else None
    if row is None or row.webhook_id != webhook_id:
        raise NotFoundError(f"This webhook has no delivery {quoted(delivery_id)}.")
    row.due_at, row.delivered_at = now(), None
    db.session.commit()
    return row


def page(webhook_id: str, window: Window) -> Page[DeliveryRow]:
    query = select(DeliveryRow).filter_by(webhook_id=webhook_id)
    return page_of(query.order_by(DeliveryRow.created_at.desc(), DeliveryRow.id), window)


def prune() -> None:
    """Delete old messages that were delivered. One that was given up can still be sent by hand."""
    db.session.execute(delete(DeliveryRow).where(DeliveryRow.delivered_at < now() - _KEPT))
    db.session.commit()


def _write(delivery_id: str, while_attempts: int, **values: object) -> bool:
    statement = update(DeliveryRow).filter_by(id=delivery_id, attempts=while_attempts)
    is_written = db.session.connection().execute(statement.values(values)).rowcount > 0
    db.session.commit()
    return is_written
