"""One-time links and browser sessions. Like keys, they are stored hashed and can be withdrawn."""

import secrets
from datetime import timedelta
from enum import StrEnum

from sqlalchemy import delete, select

from cpq.store.database import db
from cpq.store.keys import digest_of
from cpq.store.tables import PassRow, UserRow, now


class Kind(StrEnum):
    LINK = "link"
    SESSION = "session"


LIFETIMES = {Kind.LINK: timedelta(days=3), Kind.SESSION: timedelta(days=30)}


def issue(user: UserRow, kind: Kind) -> str:
    secret = secrets.token_hex(24)
    db.session.execute(delete(PassRow).where(PassRow.expires_at < now()))
    db.session.add(
        PassRow(
            digest=digest_of(secret),
            kind=kind.value,
            user_id=user.id,
            expires_at=now() + LIFETIMES[kind],
        )
    )
    db.session.commit()
    return secret


def link_path(user: UserRow) -> str:
    return f"/sign-in/{issue(user, Kind.LINK)}"


def holder(secret: str, kind: Kind) -> UserRow | None:
    query = select(UserRow).join(PassRow).filter_by(digest=digest_of(secret), kind=kind.value)
    return db.session.scalar(query.where(PassRow.expires_at > now()))


def withdraw(secret: str) -> bool:
    """Whether it was still there. Of two calls at the same moment, only one is told so."""
    statement = delete(PassRow).filter_by(digest=digest_of(secret))
    was_there = db.session.connection().execute(statement).rowcount > 0
    db.session.commit()
    return was_there


def withdraw_all(user: UserRow, but: str) -> None:
    db.session.execute(
        delete(PassRow).where(PassRow.user_id == user.id, PassRow.digest != digest_of(but))
    )
    db.session.commit()
