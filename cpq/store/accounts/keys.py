"""API keys. Only a hash is kept; a key is random enough to need no slow one."""

import hashlib
import secrets
from typing import Any

from sqlalchemy import bindparam, select

from cpq.document import fields
from cpq.store.accounts.tables import KeyRow
from cpq.store.customers.id_checks import refuse_unknown
from cpq.store.customers.tables import GroupRow
from cpq.store.db.database import db, get_by_id
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.prepared import Prepared
from cpq.store.db.table import now
from cpq.store.db.write_lock import write_lock

_COLUMNS = KeyRow.__table__.c
_LIVE_KEY = Prepared(
    select(*_COLUMNS["id", "name", "group_id"]).where(
        _COLUMNS.digest == bindparam("digest"), _COLUMNS.revoked_at.is_(None)
    )
)


class NewKeySchema(fields.Strict):
    name = fields.Text(required=True, blank=False)
    groupId = fields.Id(metadata={"description": "Makes it the key of a reseller of that group."})


def digest_of(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def create(details: object) -> tuple[KeyRow, str]:
    """The new key's record, and the key itself, which cannot be had again."""
    checked = fields.load(NewKeySchema(), details)
    key = f"cpq_{secrets.token_hex(24)}"
    row = KeyRow(
        id=fields.new_id("key"),
        name=checked["name"],
        digest=digest_of(key),
        last_characters=key[-4:],
        group_id=checked.get("groupId"),
    )
    with write_lock():
        refuse_unknown(GroupRow, row.group_id, "groupId")
        db.session.add(row)
    return row, key


def identify(key: str) -> Any:
    """The key's `id`, `name` and `group_id`, or None if it is unknown or revoked."""
    return _LIVE_KEY.first(digest=digest_of(key))


def get(key_id: str) -> KeyRow:
    return get_by_id(KeyRow, key_id, "key with the id")


def page(window: Window) -> Page[KeyRow]:
    return page_of(select(KeyRow).order_by(KeyRow.created_at, KeyRow.id), window)


def revoke(key_id: str) -> KeyRow:
    row = get(key_id)
    row.revoked_at = row.revoked_at or now()
    db.session.commit()
    return row
