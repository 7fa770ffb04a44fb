"""Reads one page of a query's rows, with their total."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import Select, func

from cpq.store.db.database import db

Row = TypeVar("Row")


@dataclass(frozen=True, slots=True)
class Window:
    limit: int
    offset: int = 0


@dataclass(frozen=True, slots=True)
class Page(Generic[Row]):
    rows: Sequence[Row]
    window: Window
    total: int


def page_of(query: Select[Any], window: Window) -> Page[Any]:
    counted = query.with_only_columns(func.count(), maintain_column_froms=True).order_by(None)
    rows = db.session.scalars(query.limit(window.limit).offset(window.offset)).all()
    return Page(rows, window, db.session.scalar(counted) or 0)
