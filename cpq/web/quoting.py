"""Makes and changes quotes for the caller of a request, stores them, and tells webhooks."""

import hashlib
import json
from collections.abc import Callable
from functools import cache, partial

from flask import request, url_for

from cpq.exact_json import Json
from cpq.selling.quotes.changing import changed
from cpq.selling.quotes.making import Priced, PriceItem, last_day, make_content
from cpq.selling.quotes.quote import QuoteContent, Status
from cpq.selling.quotes.reply import Quote, as_reply
from cpq.store.accounts import instance_settings
from cpq.store.db.table import now
from cpq.store.instance import current_instance
from cpq.store.projects.editions import Edition
from cpq.store.sales import outbox, quotes, webhooks
from cpq.store.sales.tables import QuoteRow
from cpq.store.sales.webhooks import Event
from cpq.web.access import Access, caller, require
from cpq.web.calculating import Calculator, recording

_DECISIONS = {Status.ACCEPTED: Event.QUOTE_ACCEPTED, Status.DECLINED: Event.QUOTE_DECLINED}


def quote_reply(row: QuoteRow, *, with_private: bool = False) -> Quote:
    base = (current_instance().public_url or request.root_url).rstrip("/")
    url = base + url_for("quotes.show", secret=row.link_secret)
    return as_reply(quotes.as_record(row), now().date(), url, with_private=with_private)


def make_quote(asked: Json, edition_of: Callable[[str], Edition]) -> QuoteRow:
    """Price and store a quote, or return the one that an earlier try of this request made."""
    if asked.keys() & {"discount", "validUntil"} or any("price" in i for i in asked["items"]):
        require(Access.SELL)
    key_digest = _key_digest()
    attempt = quotes.Attempt(key_digest, _digest(asked)) if key_digest else None
    if earlier := quotes.made_by(attempt):
        return earlier
    merchant, who = instance_settings.merchant(), caller()
    valid_until = last_day(asked, merchant, now().date())
    with recording("quote") as calculator:
        content = make_content(asked, _pricing_by(calculator, edition_of), merchant, who.name)
    announce = partial(_announce, Event.QUOTE_CREATED)
    return quotes.create(
        content, calculator.started_at, valid_until, who.group_id, attempt, announce
    )


def preview_quote(asked: Json, edition_of: Callable[[str], Edition]) -> QuoteContent:
    """Return what the quote would hold, and store nothing."""
    price_item = _pricing_by(Calculator("quote"), edition_of)
    return make_content(asked, price_item, instance_settings.merchant(), caller().name)


def change_quote(row: QuoteRow, changes: Json) -> QuoteRow:
    if (quote := changed(quotes.as_record(row), changes, now())) is None:
        return row
    return quotes.change(row, quote, partial(_announce, _DECISIONS.get(quote.status)))


def is_retry() -> bool:
    """Whether this request's Idempotency-Key has made a quote already, and so can make no other."""
    key_digest = _key_digest()
    return key_digest is not None and quotes.is_key_used(key_digest)


def _pricing_by(calculator: Calculator, edition_of: Callable[[str], Edition]) -> PriceItem:
    edition_of = cache(edition_of)  # so that a publish meanwhile cannot mix two versions

    def price_item(project_id: str, body: Json) -> Priced:
        edition = edition_of(project_id)
        done = calculator.calculate(edition, body)
        source = edition.version, edition.revision
        return Priced(edition.model, done.price, done.id, done.buyer.customer_id, *source)

    return price_item


def _announce(event: Event | None, row: QuoteRow) -> None:
    if event and (listening := webhooks.listening_for(event)):
        outbox.add(listening, event, {"quote": quote_reply(row)})


def _key_digest() -> str | None:
    key = request.headers.get("Idempotency-Key", "").strip(" \t")
    return _digest(request.path, caller().key_id, caller().user_id, key) if key else None


def _digest(*parts: object) -> str:
    """Hash the parts. Quotes keep these hashes, so the way they are made must not change."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()
