"""Who may call a route."""

from enum import IntEnum

from flask import request

from cpq.errors import CpqError
from cpq.store import keys


class Access(IntEnum):
    ANYONE = 0
    KEY = 1


class UnauthorizedError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("unauthorized", message)


def require(access: Access) -> None:
    if access is Access.ANYONE:
        return
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not key.strip():
        raise UnauthorizedError(
            'Send a key as "Authorization: Bearer <key>". "cpq key create NAME" makes one.'
        )
    if not keys.identify(key.strip()):
        raise UnauthorizedError("This key is unknown, or has been revoked.")
