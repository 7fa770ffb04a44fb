"""One-time links and browser sessions. Like keys, they are stored hashed and can be withdrawn."""

import secrets
from datetime import timedelta
from enum import StrEnum

from sqlalchemy import delete, select

from cpq.store.accounts.keys import digest_of
from cpq.store.accounts.tables import LoginTokenRow, UserRow
from cpq.store.db.database import db
from cpq.store.db.table import now
from cpq.store.db.write_lock import write_lock


class Kind(StrEnum):
    LINK = "link"
    SESSION = "session"


LIFETIMES = {Kind.LINK: timedelta(days=3), Kind.SESSION: timedelta(days=30)}


def issue(user: UserRow, kind: Kind) -> str:
    """Make a token and return its secret. A link takes the place of the user's earlier ones."""
    secret = secrets.token_hex(24)
    with write_lock():
        db.session.execute(delete(LoginTokenRow).where(LoginTokenRow.expires_at < now()))
        if kind is Kind.LINK:
            _withdraw_links(user)
        db.session.add(
            LoginTokenRow(
                digest=digest_of(secret),
                kind=kind.value,
                user_id=user.id,
                expires_at=now() + LIFETIMES[kind],
            )
        )
    return secret


def link_path(user: UserRow) -> str:
    return f"/sign-in/{issue(user, Kind.LINK)}"


def holder(secret: str, kind: Kind) -> UserRow | None:
    query = select(UserRow).join(LoginTokenRow).filter_by(digest=digest_of(secret), kind=kind.value)
    return db.session.scalar(query.where(LoginTokenRow.expires_at > now()))


def use_link(secret: str) -> UserRow | None:
    """Use up a link and return its user. Of several that 0.1.0 has left, only the newest works."""

    def holder_of_newest() -> UserRow | None:
        user = holder(secret, Kind.LINK)
        links = select(LoginTokenRow.digest).filter_by(
            user_id=user and user.id, kind=Kind.LINK.value
        )
        newest = db.session.scalar(links.order_by(LoginTokenRow.expires_at.desc()).limit(1))
        return user if newest == digest_of(secret) else None

    if holder_of_newest() is None:  # a stranger's guess takes no lock
        return None
    with write_lock():
        if user := holder_of_newest():
            _withdraw_links(user)
        return user


def withdraw(secret: str) -> None:
    db.session.execute(delete(LoginTokenRow).filter_by(digest=digest_of(secret)))
    db.session.commit()


def withdraw_all(user: UserRow, but: str) -> None:
    db.session.execute(
        delete(LoginTokenRow).where(
            LoginTokenRow.user_id == user.id, LoginTokenRow.digest != digest_of(but)
        )
    )
    db.session.commit()


def _withdraw_links(user: UserRow) -> None:
    db.session.execute(delete(LoginTokenRow).filter_by(user_id=user.id, kind=Kind.LINK.value))
