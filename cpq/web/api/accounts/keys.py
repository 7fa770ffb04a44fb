"""The routes of API keys."""

from typing import Annotated

from msgspec import UNSET, Meta, UnsetType

from cpq.records import Record, Time, from_attributes
from cpq.store.accounts import keys
from cpq.store.accounts.keys import NewKeySchema
from cpq.store.accounts.tables import KeyRow
from cpq.store.db.paging import Page
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, window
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


@api.route("GET /keys", Access.OWN, field="keys")
def list_keys() -> Page[Key]:
    """List keys, revoked ones too"""
    return keys.page(window()).map(_key)


@api.route("POST /keys", Access.OWN, body=NewKeySchema, status=201, field="key")
def create_key() -> Key:
    """Create a key with full access or, with `groupId`, a reseller's"""
    return _key(*keys.create(json_body()))


@api.route("GET /keys/<key_id>", Access.OWN, field="key")
def read_key(key_id: str) -> Key:
    """Read a key's record"""
    return _key(keys.get(key_id))


@api.route("DELETE /keys/<key_id>", Access.OWN, field="key")
def revoke_key(key_id: str) -> Key:
    """Revoke a key, at once and for good"""
    return _key(keys.revoke(key_id))


def _key(row: KeyRow, secret: str | UnsetType = UNSET) -> Key:
    return from_attributes(Key, row, secret=secret)
