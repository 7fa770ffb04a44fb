"""The tables of users, API keys, sign-ins and the settings of the instance."""

from datetime import datetime

from sqlalchemy import String, Text
from sqlalchemy.orm import Mapped, mapped_column

from cpq.store.db.table import Table, UtcTime, belongs_to, now


class KeyRow(Table):
    __tablename__ = "api_keys"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    name: Mapped[str] = mapped_column(String(200))
    digest: Mapped[str] = mapped_column(String(64), unique=True)
    last_characters: Mapped[str] = mapped_column(String(4))
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
    revoked_at: Mapped[datetime | None] = mapped_column(UtcTime)
    group_id: Mapped[str | None] = mapped_column(String(100))
    """Set on a reseller's key."""


class UserRow(Table):
    __tablename__ = "users"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    name: Mapped[str] = mapped_column(String(200))
    email: Mapped[str | None] = mapped_column(String(254), unique=True)
    role: Mapped[str] = mapped_column(String(20))
    password_hash: Mapped[str | None] = mapped_column(Text)
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)


class LoginTokenRow(Table):
    """A secret that stands for a user for a while: a one-time link, or a signed-in browser."""

    __tablename__ = "passes"

    digest: Mapped[str] = mapped_column(String(64), primary_key=True)
    kind: Mapped[str] = mapped_column(String(20))
    user_id: Mapped[str] = belongs_to("users.id", index=True)
    expires_at: Mapped[datetime] = mapped_column(UtcTime)


class FailedSignInRow(Table):
    __tablename__ = "failed_sign_ins"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    address: Mapped[str] = mapped_column(String(100), index=True)
    failed_at: Mapped[datetime] = mapped_column(UtcTime, default=now)


class SettingRow(Table):
    """One setting of the instance, such as the merchant's name."""

    __tablename__ = "facts"

    name: Mapped[str] = mapped_column(String(100), primary_key=True)
    value: Mapped[str] = mapped_column(Text)
