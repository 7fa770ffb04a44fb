"""The tables of projects, their versions, their price tables' rows and their pictures."""

from datetime import datetime

from sqlalchemy import LargeBinary, String, Text
from sqlalchemy.orm import Mapped, mapped_column

from cpq.store.db.table import Table, UtcTime, belongs_to, now


class ProjectRow(Table):
    __tablename__ = "projects"

    id: Mapped[str] = mapped_column(String(100), primary_key=True)
    name: Mapped[str] = mapped_column(String(200))
    revision: Mapped[int]
    digest: Mapped[str] = mapped_column(String(64))
    """Of the whole document as JSON, with its tables' rows in place."""
    published_version: Mapped[int | None]
    published_digest: Mapped[str | None] = mapped_column(String(64))
    created_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
    updated_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
    # Last, as SQLite reads through a long value to reach any column after it.
    document: Mapped[str] = mapped_column(Text, deferred=True)


class VersionRow(Table):
    __tablename__ = "versions"

    project_id: Mapped[str] = belongs_to("projects.id", primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    revision: Mapped[int]
    digest: Mapped[str] = mapped_column(String(64))
    published_at: Mapped[datetime] = mapped_column(UtcTime, default=now)
    decimal_places: Mapped[int]
    """Of its prices. Where the document leaves them to the currency, they change with Babel."""
    document: Mapped[str] = mapped_column(Text, deferred=True)


class ChunkRow(Table):
    """Consecutive rows of a price table, which a project's draft and its versions share."""

    __tablename__ = "row_chunks"

    project_id: Mapped[str] = belongs_to("projects.id", primary_key=True)
    digest: Mapped[str] = mapped_column(String(64), primary_key=True)
    first_revision: Mapped[int]
    """The draft's revision that brought it."""
    content: Mapped[str] = mapped_column(Text)


class FormulaRow(Table):
    """Marks a project as a stand-alone formula."""

    __tablename__ = "formulas"

    project_id: Mapped[str] = belongs_to("projects.id", primary_key=True)


class PictureRow(Table):
    __tablename__ = "pictures"

    id: Mapped[str] = mapped_column(String(64), primary_key=True)
    media_type: Mapped[str] = mapped_column(String(20))
    content: Mapped[bytes] = mapped_column(LargeBinary)
