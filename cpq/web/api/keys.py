from marshmallow import fields

from cpq.document.fields import Json
from cpq.store.accounts import keys
from cpq.store.accounts.keys import NewKeySchema
from cpq.store.accounts.tables import KeyRow
from cpq.web.access import Access
from cpq.web.api.shapes import Shape, nested, paged_reply, text
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource

api = Resource("Keys", "API keys. Only their hashes are stored.")


class KeySchema(Shape):
    id = text()
    name = text()
    groupId = text(allow_none=True)
    lastCharacters = text()
    createdAt = fields.DateTime(required=True)
    revokedAt = fields.DateTime(required=True, allow_none=True)
    secret = fields.String(metadata={"description": "The key itself, shown only on creation."})


_KEY = {"key": nested(KeySchema)}


def _key(row: KeyRow) -> Json:
    return {
        "id": row.id,
        "name": row.name,
        "groupId": row.group_id,
        "lastCharacters": row.last_characters,
        "createdAt": row.created_at,
        "revokedAt": row.revoked_at,
    }


@api.route("GET /keys", Access.OWN, reply=paged_reply("keys", KeySchema))
def list_keys() -> Json:
    """List keys, revoked ones too"""
    return paged("keys", keys.page(window()), _key)


@api.route("POST /keys", Access.OWN, body=NewKeySchema, reply=_KEY, status=201)
def create_key() -> Json:
    """Create a key with full access or, with `groupId`, a reseller's"""
    row, secret = keys.create(json_body())
    return {"key": {**_key(row), "secret": secret}}


@api.route("GET /keys/<key_id>", Access.OWN, reply=_KEY)
def read_key(key_id: str) -> Json:
    """Read a key's record"""
    return {"key": _key(keys.get(key_id))}


@api.route("DELETE /keys/<key_id>", Access.OWN, reply=_KEY)
def revoke_key(key_id: str) -> Json:
    """Revoke a key, at once and for good"""
    return {"key": _key(keys.revoke(key_id))}
