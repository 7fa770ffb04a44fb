"""The routes of API keys."""

from typing import Annotated

from msgspec import UNSET, Meta, UnsetType

from cpq.records import Record, Time, from_attributes
from cpq.store.accounts import keys
from cpq.store.accounts.keys import NewKeySchema
from cpq.store.accounts.tables import KeyRow
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.replies import Pagination, pagination
from cpq.web.routing.resource import Resource

api = Resource("Keys", "API keys. Only their hashes are stored.")


class Key(Record):
    id: str
    name: str
    group_id: str | None
    last_characters: str
    created_at: Time
    revoked_at: Time | None
    secret: Annotated[str, Meta(description="Shown only on creation.")] | UnsetType = UNSET


class OneKey(Record):
    key: Key


class KeyPage(Record):
    keys: list[Key]
    pagination: Pagination


@api.route("GET /keys", Access.OWN)
def list_keys() -> KeyPage:
    """List keys, revoked ones too"""
    page = keys.page(window())
    return KeyPage([_key(row) for row in page.rows], pagination(page))


@api.route("POST /keys", Access.OWN, body=NewKeySchema, status=201)
def create_key() -> OneKey:
    """Create a key with full access or, with `groupId`, a reseller's"""
    return OneKey(_key(*keys.create(json_body())))


@api.route("GET /keys/<key_id>", Access.OWN)
def read_key(key_id: str) -> OneKey:
    """Read a key's record"""
    return OneKey(_key(keys.get(key_id)))


@api.route("DELETE /keys/<key_id>", Access.OWN)
def revoke_key(key_id: str) -> OneKey:
    """Revoke a key, at once and for good"""
    return OneKey(_key(keys.revoke(key_id)))


def _key(row: KeyRow, secret: str | UnsetType = UNSET) -> Key:
    return from_attributes(Key, row, secret=secret)
