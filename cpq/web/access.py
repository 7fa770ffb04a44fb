"""Who may call a route."""

from enum import IntEnum

from flask import g, request

from cpq.errors import CpqError
from cpq.store import keys
from cpq.store.users import Role
from cpq.web import sessions


class Access(IntEnum):
    """Each level includes those below it."""

    ANYONE = 0
    SELL = 1
    EDIT = 2
    OWN = 3


_BY_ROLE = {Role.SALESPERSON: Access.SELL, Role.EDITOR: Access.EDIT, Role.OWNER: Access.OWN}


class UnauthorizedError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("unauthorized", message)


class ForbiddenError(CpqError):
    pass


def require(access: Access) -> None:
    if access is Access.ANYONE:
        return
    g.access = _of_key() if "Authorization" in request.headers else _of_session()
    if g.access < access:
        who = "an owner" if access is Access.OWN else "an owner or an editor"
        raise ForbiddenError("forbidden", f"Only {who} may do this.")


def may(access: Access) -> bool:
    return bool(g.get("access", Access.ANYONE) >= access)


def _of_key() -> Access:
    scheme, _, key = request.headers["Authorization"].partition(" ")
    if scheme.lower() != "bearer":
        return _of_session()  # a proxy in front may ask for a password of its own
    if not keys.identify(key.strip()):
        raise UnauthorizedError("This key is unknown, or has been revoked.")
    return Access.OWN


def _of_session() -> Access:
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
    return _BY_ROLE[Role(signed_in.user.role)]
