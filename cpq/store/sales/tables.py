"""The database tables of signing secrets, quotes, webhooks and recorded calculations."""

from datetime import date, datetime

from sqlalchemy import Index, String, Text, text
from sqlalchemy.orm import Mapped, mapped_column

from cpq.store.db.table import Table, UtcTime, belongs_to, now


class ProjectSecretRow(Table):
    __tablename__ = "project_secrets"

    project_id: Mapped[str] = belongs_to("projects.id", primary_key=True)
    secret: Mapped[str] = mapped_column(String(100))


class CounterRow(Table):
    """A number that only goes up, so that a deleted quote's is not given again."""

    __tablename__ = "counters"

    name: Mapped[str] = mapped_column(String(100), primary_key=True)
    value: Mapped[int]


class QuoteRow(Table):
    """A quote. It has no foreign key, as it must outlive its projects and its customer."""

    __tablename__ = "quotes"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    serial: Mapped[int] = mapped_column(unique=True)
    link_secret: Mapped[str] = mapped_column(String(100), unique=True)
    status: Mapped[str] = mapped_column(String(20))
    revision: Mapped[int]
    reseller_id: Mapped[str | None] = mapped_column(String(100), index=True)
    """The group whose key made it."""
    idempotency_digest: Mapped[str | None] = mapped_column(String(64), unique=True)
    request_digest: Mapped[str | None] = mapped_column(String(64))
    valid_until: Mapped[date]
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
    decided_at: Mapped[datetime | None] = mapped_column(UtcTime)
    search_text: Mapped[str] = mapped_column(Text)
    content: Mapped[str] = mapped_column(Text)


class QuotedProjectRow(Table):
    __tablename__ = "quoted_projects"

    quote_id: Mapped[str] = belongs_to("quotes.id", primary_key=True)
    project_id: Mapped[str] = mapped_column(String(100), primary_key=True, index=True)


class WebhookRow(Table):
    __tablename__ = "webhooks"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    url: Mapped[str] = mapped_column(String(2000))
    secret: Mapped[str] = mapped_column(String(100))
    events: Mapped[str] = mapped_column(String(500))
    """Separated by spaces."""
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)


class DeliveryRow(Table):
    """The outbox: one message to one webhook."""

    __tablename__ = "deliveries"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    webhook_id: Mapped[str] = belongs_to("webhooks.id", index=True)
    event: Mapped[str] = mapped_column(String(100))
    attempts: Mapped[int]
    due_at: Mapped[datetime | None] = mapped_column(UtcTime, index=True)
    """None once it is delivered or given up."""
    delivered_at: Mapped[datetime | None] = mapped_column(UtcTime)
    last_outcome: Mapped[str | None] = mapped_column(String(500))
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
    payload: Mapped[str] = mapped_column(Text)


class CalculationRow(Table):
    __tablename__ = "calculations"
    __table_args__ = (
        Index("ix_calculations_time", "project_id", "created_at"),
        Index(
            "ix_calculations_customer",
            "project_id",
            "customer_id",
            "created_at",
            sqlite_where=text("customer_id IS NOT NULL"),
            postgresql_where=text("customer_id IS NOT NULL"),
        ),
    )

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    project_id: Mapped[str] = belongs_to("projects.id")
    created_at: Mapped[datetime] = mapped_column(UtcTime)
    purpose: Mapped[str] = mapped_column(String(20))
    key_id: Mapped[str | None] = mapped_column(String(100))
    user_id: Mapped[str | None] = mapped_column(String(100))
    caller_name: Mapped[str | None] = mapped_column(String(200))
    customer_id: Mapped[str | None] = mapped_column(String(100))
    revision: Mapped[int | None]
    version: Mapped[int | None]
    input: Mapped[str] = mapped_column(Text)
    result: Mapped[str | None] = mapped_column(Text)
    error: Mapped[str | None] = mapped_column(Text)
