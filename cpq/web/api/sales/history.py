"""The routes that list, read and export a project's past calculations."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cache, partial
from typing import Annotated, Any, Literal

from flask import Response
from msgspec import Meta

from cpq.document.fields import Strict, Text
from cpq.errors import Problem
from cpq.records import Record, Time, from_attributes
from cpq.store.customers.tables import CustomerRow
from cpq.store.db.columns import DateOrTime, from_column, instant
from cpq.store.db.paging import Page
from cpq.store.projects import drafts
from cpq.store.sales import history
from cpq.store.sales.reused_ids import CustomerIdReused, held_since
from cpq.store.sales.tables import CalculationRow
from cpq.web.access import Access
from cpq.web.routing.csv_files import csv_response
from cpq.web.routing.incoming import query, window
from cpq.web.routing.resource import FILE, Resource

api = Resource(
    "History",
    "Every calculation but the builder's previews.",
    "/api/v1/projects/<project_id>/calculations",
)

_COLUMNS = {
    "Id": "id",
    "Time": "created_at",
    "Purpose": "purpose",
    "Key": "key_id",
    "Caller": "caller_name",
    "Customer": "customer_id",
    "Version": "version",
    "Revision": "revision",
    "Status": "status",
}
_HEADER = (*_COLUMNS, "Currency", "Total price", "Net", "Tax", "Gross", "Refusal", "Input")

HistoryFilterSchema = Strict.from_dict(
    {"from": DateOrTime(), "to": DateOrTime(), "customerId": Text()}, name="HistoryFilterSchema"
)


class CalculationRecord(Record):
    id: str
    created_at: Time
    purpose: history.Purpose
    key_id: str | None
    user_id: str | None
    caller_name: Annotated[str | None, Meta(description="Null for a shopper.")]
    customer_id: str | None
    version: int | None
    revision: int | None
    status: Literal["priced", "on-request", "refused"]
    input: Mapping[str, Any]
    # It is sent as it was stored, so it lacks the fields that a price has gained since.
    result: Annotated[Mapping[str, Any] | None, Meta(description="The reply.")]
    error: Problem | None
    customer_id_reused: CustomerIdReused


def _record(row: CalculationRow, is_id_reused: bool = False) -> CalculationRecord:
    result = from_column(row.result)
    return from_attributes(
        CalculationRecord,
        row,
        status=result["priceStatus"] if result else "refused",
        input=from_column(row.input),
        result=result,
        error=from_column(row.error),
        customer_id_reused=is_id_reused,
    )


def _records(rows: Iterable[CalculationRow]) -> list[CalculationRecord]:
    since = cache(partial(held_since, CustomerRow))
    return [_record(row, row.created_at < since(row.customer_id)) for row in rows]


def _filter(project_id: str) -> history.Filter:
    asked = query(HistoryFilterSchema())
    return history.Filter(
        drafts.get_row(project_id).id,
        since=instant(asked["from"], is_end=False) if "from" in asked else None,
        until=instant(asked["to"], is_end=True) if "to" in asked else None,
        customer_id=asked.get("customerId"),
    )


@api.route("GET", Access.EDIT, query=HistoryFilterSchema, field="calculations")
def list_calculations(project_id: str) -> Page[CalculationRecord]:
    """List calculations, newest first"""
    page = history.page(_filter(project_id), window())
    return Page(_records(page.rows), page.pagination)


@api.route(
    "GET /export", Access.EDIT, query=HistoryFilterSchema, download=FILE, media_types=["text/csv"]
)
def export_calculations(project_id: str) -> Response:
    """Download calculations as CSV"""
    return csv_response("calculations", _HEADER, _rows(_filter(project_id)))


@api.route("GET /<calculation_id>", Access.EDIT, field="calculation")
def read_calculation(project_id: str, calculation_id: str) -> CalculationRecord:
    """Read a calculation as it was made"""
    return _records([history.get(project_id, calculation_id)])[0]


def _rows(wanted: history.Filter) -> Iterator[list[object]]:
    for row in history.every(wanted):
        record = _record(row)
        result = record.result or {}
        due = result.get("amountsDue") or {}
        yield [
            *(getattr(record, name) for name in _COLUMNS.values()),
            result.get("currency"),
            result.get("totalPrice"),
            *(Decimal(due[name]) if due else None for name in ("net", "tax", "gross")),
            record.error and record.error["message"],
            row.input,
        ]
