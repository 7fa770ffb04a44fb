"""The database tables of customers, groups and price entries.

Formulas and stored values are JSON, and money is text.
"""

from datetime import datetime

from sqlalchemy import ForeignKey, Index, String, Text
from sqlalchemy.orm import Mapped, mapped_column

from cpq.store.db.table import Table, UtcTime, belongs_to, now


class GroupRow(Table):
    __tablename__ = "customer_groups"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    name: Mapped[str] = mapped_column(String(200))
    price_strategy: Mapped[str | None] = mapped_column(String(20))
    price_formula: Mapped[str | None] = mapped_column(Text)
    manages_customers: Mapped[bool]
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)


class GroupProjectRow(Table):
    """A project that a group's keys may sell."""

    __tablename__ = "group_projects"

    group_id: Mapped[str] = belongs_to("customer_groups.id", primary_key=True)
    project_id: Mapped[str] = belongs_to("projects.id", primary_key=True, index=True)


class CustomerRow(Table):
    __tablename__ = "customers"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    name: Mapped[str] = mapped_column(String(200))
    search_text: Mapped[str] = mapped_column(Text)
    group_id: Mapped[str | None] = mapped_column(ForeignKey("customer_groups.id"), index=True)
    price_strategy: Mapped[str | None] = mapped_column(String(20))
    price_formula: Mapped[str | None] = mapped_column(Text)
    tax_exempt: Mapped[bool]
    project_id: Mapped[str | None] = mapped_column(
        ForeignKey("projects.id", ondelete="SET NULL"), index=True
    )
    selections: Mapped[str | None] = mapped_column(Text)
    variables: Mapped[str | None] = mapped_column(Text)
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now, index=True)


class PriceEntryRow(Table):
    __tablename__ = "price_entries"
    __table_args__ = (
        Index("ix_price_entries_audience", "project_id", "audience"),
        Index("ix_price_entries_code", "project_id", "code"),
    )

    project_id: Mapped[str] = belongs_to("projects.id", primary_key=True)
    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    audience: Mapped[str] = mapped_column(String(210))
    """Its customer and group as one value, so that one index finds a buyer's entries."""
    code: Mapped[str] = mapped_column(String(100))
    price: Mapped[str | None] = mapped_column(String(200))
    price_formula: Mapped[str | None] = mapped_column(Text)
    condition: Mapped[str | None] = mapped_column(Text)
    customer_id: Mapped[str | None] = belongs_to("customers.id", index=True)
    group_id: Mapped[str | None] = mapped_column(ForeignKey("customer_groups.id"), index=True)
    valid_from: Mapped[str | None] = mapped_column(String(50))
    valid_to: Mapped[str | None] = mapped_column(String(50))
    starts_at: Mapped[datetime | None] = mapped_column(UtcTime)
    ends_at: Mapped[datetime | None] = mapped_column(UtcTime)
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
