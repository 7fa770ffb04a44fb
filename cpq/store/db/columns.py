"""Helpers for keeping JSON, searchable text and spans of time in plain columns."""

import unicodedata
from datetime import UTC, date, datetime, time
from typing import Any

from marshmallow import ValidationError
from sqlalchemy import ColumnElement, and_, true
from sqlalchemy.orm import InstrumentedAttribute

from cpq import exact_json
from cpq.document.fields import Text
from cpq.errors import quoted

_YEARS = range(1900, 9000)


def to_column(value: object) -> str | None:
    return None if value is None else exact_json.encode(value).decode()


def from_column(text: str | None) -> Any:
    return None if text is None else exact_json.decode_trusted(text)


def searchable(*texts: str | None) -> str:
    """Fold case and accents for searching. SQLite folds only ASCII, and PostgreSQL nothing."""
    decomposed = unicodedata.normalize("NFKD", " ".join(filter(None, texts)).casefold())
    plain = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    return plain.casefold()  # again, as ™ has become TM


def has_words(column: InstrumentedAttribute[str], search: str) -> ColumnElement[bool]:
    words = searchable(search).split()
    return and_(true(), *(column.contains(word, autoescape=True) for word in words))


def instant(text: str, *, is_end: bool) -> datetime:
    """Read a date or a time. A date stands for its whole day in UTC; no zone means UTC."""
    try:
        moment = datetime.combine(date.fromisoformat(text), time.max if is_end else time.min)
    except ValueError:
        moment = datetime.fromisoformat(text)
    if moment.year not in _YEARS:
        raise ValueError(text)
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


class DateOrTime(Text):
    def __init__(self, **options: Any) -> None:
        super().__init__(50, metadata={"example": "2030-12-31"}, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, attr, data, **kwargs)
        try:
            instant(text, is_end=False)
        except ValueError:
            message = f"{quoted(text)} is not a date like 2030-12-31 or 2030-12-31T18:00:00Z."
            raise ValidationError(message) from None
        return text
