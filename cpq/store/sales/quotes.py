"""Stores quotes, gives them their numbers, and finds them again."""

import secrets
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from msgspec.structs import asdict
from sqlalchemy import ColumnElement, Select, and_, or_, select, update
from sqlalchemy.exc import IntegrityError

from cpq import exact_json
from cpq.document.fields import is_id, new_id
from cpq.errors import ConflictError, NotFoundError, quoted
from cpq.records import as_dict, from_attributes
from cpq.selling.quotes.quote import OPEN, IssuedQuote, QuoteContent, Status
from cpq.store.customers.tables import GroupRow
from cpq.store.db.columns import has_words, searchable, to_column
from cpq.store.db.database import db, insert_if_absent
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.table import now
from cpq.store.projects.tables import ProjectRow
from cpq.store.sales.reused_ids import held_since
from cpq.store.sales.tables import CounterRow, QuotedProjectRow, QuoteRow

Announce = Callable[[QuoteRow], None]
"""Puts an event in the outbox. It is committed with the change, so neither can be lost alone."""


@dataclass(frozen=True, slots=True)
class Attempt:
    """Digests of a request's Idempotency-Key, with who sent it, and of its body."""

    key: str
    request: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Filter:
    search: str = ""
    status: Status | None = None
    project_id: str | None = None
    reseller_id: str | None = None


def as_record(row: QuoteRow) -> IssuedQuote:
    content = asdict(_content_of(row))
    return from_attributes(
        IssuedQuote, row, number=_number_of(row), status=Status(row.status), **content
    )


def is_key_used(key_digest: str) -> bool:
    return bool(db.session.scalar(select(QuoteRow.id).filter_by(idempotency_digest=key_digest)))


def made_by(attempt: Attempt | None) -> QuoteRow | None:
    """Return the quote that an earlier try of this request made."""
    if attempt is None:
        return None
    row = db.session.scalar(select(QuoteRow).filter_by(idempotency_digest=attempt.key))
    if row and row.request_digest != attempt.request:
        message = "This Idempotency-Key was used for another quote. Send a new key for a new quote."
        raise ConflictError("idempotency-key-reused", message)
    return row


def create(
    content: QuoteContent,
    priced_at: datetime,
    valid_until: date,
    reseller_id: str | None,
    attempt: Attempt | None,
    announce: Announce,
) -> QuoteRow:
    row = QuoteRow(
        id=new_id("quote") + secrets.token_hex(5),
        serial=_next_serial(),
        link_secret=secrets.token_urlsafe(24),
        status=Status.NEW.value,
        revision=1,
        reseller_id=reseller_id,
        idempotency_digest=attempt and attempt.key,
        request_digest=attempt and attempt.request,
        valid_until=valid_until,
        created_at=priced_at,
        content=to_column(content),
    )
    names = [text for item in content.items for text in (item.label, item.project_name)]
    row.search_text = searchable(_number_of(row), *as_dict(content.contact).values(), *names)
    db.session.add(row)
    try:
        db.session.flush()
    except IntegrityError:
        db.session.rollback()
        if twin := made_by(attempt):
            return twin
        raise
    for project_id in {item.project_id for item in content.items}:
        db.session.add(QuotedProjectRow(quote_id=row.id, project_id=project_id))
    announce(row)
    db.session.commit()
    return row


def change(row: QuoteRow, quote: IssuedQuote, announce: Announce) -> QuoteRow:
    """Store a changed quote, unless someone else has changed it since the row was read."""
    values = {name: getattr(quote, name) for name in ("status", "valid_until", "decided_at")}
    if (content := from_attributes(QuoteContent, quote)) != _content_of(row):
        values["content"] = to_column(content)
    statement = update(QuoteRow).filter_by(id=row.id, revision=row.revision)
    statement = statement.values({**values, "revision": row.revision + 1})
    if not db.session.connection().execute(statement).rowcount:
        db.session.rollback()
        raise ConflictError("quote-changed", "The quote has just been changed. Look at it again.")
    db.session.refresh(row)
    announce(row)
    db.session.commit()
    return row


def get(quote_id: str, reseller_id: str | None = None) -> QuoteRow:
    query = _newest_first(Filter(reseller_id=reseller_id)).where(QuoteRow.id == quote_id)
    row: QuoteRow | None = db.session.scalar(query) if is_id(quote_id) else None
    if row is None:
        raise NotFoundError(f"There is no quote {quoted(quote_id)}.")
    return row


def by_link(secret: str) -> QuoteRow:
    query = select(QuoteRow).filter_by(link_secret=secret)
    row = db.session.scalar(query) if is_id(secret) else None
    if row is None:
        raise NotFoundError("There is no quote at this link. Check that you have the whole of it.")
    return row


def delete(quote_id: str) -> None:
    db.session.delete(get(quote_id))
    db.session.commit()


def page(wanted: Filter, window: Window) -> Page[QuoteRow]:
    return page_of(_newest_first(wanted), window)


def every(wanted: Filter) -> Iterator[QuoteRow]:
    """Yield the quotes newest first, with few in memory at a time."""
    yield from db.session.scalars(_newest_first(wanted).execution_options(yield_per=200))


def _number_of(row: QuoteRow) -> str:
    return f"Q-{row.serial:05}"


def _content_of(row: QuoteRow) -> QuoteContent:
    return exact_json.decode_record(row.content, QuoteContent)


def _next_serial() -> int:
    """Take the next number. The counter stays locked until the commit, so none is given twice."""
    insert_if_absent(CounterRow, name="quotes", value=0)
    raised = update(CounterRow).filter_by(name="quotes").values(value=CounterRow.value + 1)
    return db.session.scalars(raised.returning(CounterRow.value)).one()


def _newest_first(wanted: Filter) -> Select[Any]:
    query = select(QuoteRow).where(has_words(QuoteRow.search_text, wanted.search))
    if wanted.status:
        query = query.where(_has_status(wanted.status))
    if wanted.reseller_id:
        query = query.filter_by(reseller_id=wanted.reseller_id)
        query = query.where(QuoteRow.created_at >= held_since(GroupRow, wanted.reseller_id))
    if wanted.project_id:
        quoting = select(QuotedProjectRow.quote_id).filter_by(project_id=wanted.project_id)
        query = query.where(QuoteRow.id.in_(quoting))
        query = query.where(QuoteRow.created_at >= held_since(ProjectRow, wanted.project_id))
    return query.order_by(QuoteRow.serial.desc())


def _has_status(status: Status) -> ColumnElement[bool]:
    has_run_out = and_(QuoteRow.status.in_(OPEN), QuoteRow.valid_until < now().date())
    is_stored = QuoteRow.status == status.value
    return or_(is_stored, has_run_out) if status is Status.EXPIRED else is_stored & ~has_run_out
