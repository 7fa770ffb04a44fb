"""Streams rows as a CSV download that spreadsheet programs open correctly."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from io import StringIO
from itertools import chain, islice

from flask import Response, stream_with_context

from cpq.exchange.sheets.text_guard import guarded


def csv_response(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> Response:
    """Stream the rows. Pass numbers as Decimals, as text that looks like a formula is escaped."""
    return Response(
        stream_with_context(_chunks(chain([header], rows))),
        content_type="text/csv; charset=utf-8",
        headers={"Content-Disposition": f'attachment; filename="{name}.csv"'},
    )


def _chunks(rows: Iterator[Sequence[object]]) -> Iterator[str]:
    yield "\ufeff"  # without it, Excel guesses a code page
    while chunk := list(islice(rows, 500)):
        text = StringIO()
        # Text is quoted, so that a semicolon in it starts no cell where that is the separator.
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_cell, row) for row in chunk)
        yield text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, Decimal | int):
        return value
    if isinstance(value, datetime):
        return value.isoformat(timespec="seconds")
    return guarded("" if value is None else str(value))
