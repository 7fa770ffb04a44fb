"""Reads one page of a query's rows, with their total."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import Select, func

from cpq.records import Record
from cpq.store.db.database import db

Row = TypeVar("Row")
Other = TypeVar("Other")


@dataclass(frozen=True, slots=True)
class Window:
    limit: int
    offset: int = 0


class Pagination(Record):
    limit: int
    offset: int
    total: int


@dataclass(frozen=True, slots=True)
class Page(Generic[Row]):
    rows: Sequence[Row]
    pagination: Pagination

    def map(self, convert: Callable[[Row], Other]) -> "Page[Other]":
        return Page([convert(row) for row in self.rows], self.pagination)


def page_of(query: Select[Any], window: Window) -> Page[Any]:
    counted = query.with_only_columns(func.count(), maintain_column_froms=True).order_by(None)
    rows = db.session.scalars(query.limit(window.limit).offset(window.offset)).all()
    return Page(rows, Pagination(window.limit, window.offset, db.session.scalar(counted) or 0))
