"""Identifies who is calling, and checks that they may."""

from enum import IntEnum
from typing import NamedTuple

from flask import g, request

from cpq.errors import CpqError
from cpq.store.accounts import keys
from cpq.store.accounts.users import Role
from cpq.web import sessions


class Access(IntEnum):
    """How much a caller may do. Each level includes those below it."""

    ANYONE = 0
    RESELL = 1
    """A route at this level must itself keep the caller to its group's projects and customers."""
    SELL = 2
    EDIT = 3
    OWN = 4


class Caller(NamedTuple):
    access: Access
    name: str | None = None
    key_id: str | None = None
    user_id: str | None = None
    group_id: str | None = None
    """Set for a reseller."""


_SHOPPER = Caller(Access.ANYONE)
_BY_ROLE = {Role.SALESPERSON: Access.SELL, Role.EDITOR: Access.EDIT, Role.OWNER: Access.OWN}


class UnauthorizedError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("unauthorized", message)


class ForbiddenError(CpqError):
    pass


def require(access: Access) -> None:
    if access is Access.ANYONE:
        return
    if "caller" not in g:
        g.caller = _of_key() if "Authorization" in request.headers else _of_session()
    if may(access):
        return
    if caller().group_id:
        raise ForbiddenError("forbidden", "A reseller's key may not do this.")
    who = "an owner" if access is Access.OWN else "an owner or an editor"
    raise ForbiddenError("forbidden", f"Only {who} may do this.")


def caller() -> Caller:
    """Return who is calling. On a public route everyone is a shopper, whatever they send."""
    found: Caller = g.get("caller", _SHOPPER)
    return found


def may(access: Access) -> bool:
    return caller().access >= access


def _of_key() -> Caller:
    scheme, _, secret = request.headers["Authorization"].partition(" ")
    if scheme.lower() != "bearer":
        return _of_session()  # a proxy in front may ask for a password of its own
    key = keys.identify(secret.strip())
    if key is None:
        raise UnauthorizedError("This key is unknown, or has been revoked.")
    access = Access.RESELL if key.group_id else Access.OWN
    return Caller(access, key.name, key_id=key.id, group_id=key.group_id)


def _of_session() -> Caller:
    signed_in = sessions.current()
    if signed_in is None:
        raise UnauthorizedError(
            'Sign in, or send a key as "Authorization: Bearer <key>". '
            '"cpq key create NAME" makes one.'
        )
    if request.method not in ("GET", "HEAD") and not sessions.has_csrf_token():
        raise ForbiddenError(
            "csrf", f"The {sessions.CSRF_HEADER} header is missing or out of date."
        )
    user = signed_in.user
    return Caller(_BY_ROLE[Role(user.role)], user.name, user_id=user.id)
