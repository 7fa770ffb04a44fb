from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, partial

from flask import Response
from marshmallow import fields

from cpq.document.fields import Json, Strict, Text, one_of
from cpq.store.customers.tables import CustomerRow
from cpq.store.db.columns import DateOrTime, from_column, instant
from cpq.store.projects import drafts
from cpq.store.sales import history
from cpq.store.sales.reused_ids import held_since
from cpq.store.sales.tables import CalculationRow
from cpq.web.access import Access
from cpq.web.api.shapes import ProblemSchema, Shape, customer_id_reused, nested, paged_reply, text
from cpq.web.routing.csv_files import csv_response
from cpq.web.routing.incoming import query, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import FILE, Resource

api = Resource(
    "History",
    "Every calculation but the builder's previews.",
    "/api/v1/projects/<project_id>/calculations",
)

_COLUMNS = {
    "Id": "id",
    "Time": "createdAt",
    "Purpose": "purpose",
    "Key": "keyId",
    "Caller": "callerName",
    "Customer": "customerId",
    "Version": "version",
    "Revision": "revision",
    "Status": "status",
}
_HEADER = (*_COLUMNS, "Currency", "Total price", "Net", "Tax", "Gross", "Refusal", "Input")

HistoryFilterSchema = Strict.from_dict(
    {"from": DateOrTime(), "to": DateOrTime(), "customerId": Text()}, name="HistoryFilterSchema"
)


class CalculationRecordSchema(Shape):
    id = text()
    createdAt = fields.DateTime(required=True)
    purpose = text(validate=one_of(["price", "cart", "quote"]))
    keyId = text(allow_none=True)
    userId = text(allow_none=True)
    callerName = text(allow_none=True, metadata={"description": "Null for a shopper."})
    customerId = text(allow_none=True)
    customerIdReused = customer_id_reused()
    version = fields.Integer(required=True, allow_none=True)
    revision = fields.Integer(required=True, allow_none=True)
    status = text(validate=one_of(["priced", "on-request", "refused"]))
    input = fields.Dict(required=True)
    result = fields.Dict(required=True, allow_none=True, metadata={"description": "The reply."})
    error = nested(ProblemSchema, allow_none=True)


def _record(row: CalculationRow) -> Json:
    result = from_column(row.result)
    return {
        "id": row.id,
        "createdAt": row.created_at,
        "purpose": row.purpose,
        "keyId": row.key_id,
        "userId": row.user_id,
        "callerName": row.caller_name,
        "customerId": row.customer_id,
        "version": row.version,
        "revision": row.revision,
        "status": result["priceStatus"] if result else "refused",
        "input": from_column(row.input),
        "result": result,
        "error": from_column(row.error),
    }


def _record_shaper() -> Callable[[CalculationRow], Json]:
    """Shapes records, and looks each of their customers up once."""
    since = cache(partial(held_since, CustomerRow))
    return lambda row: {**_record(row), "customerIdReused": row.created_at < since(row.customer_id)}


def _filter(project_id: str) -> history.Filter:
    asked = query(HistoryFilterSchema())
    return history.Filter(
        drafts.get_row(project_id).id,
        since=instant(asked["from"], is_end=False) if "from" in asked else None,
        until=instant(asked["to"], is_end=True) if "to" in asked else None,
        customer_id=asked.get("customerId"),
    )


@api.route(
    "GET",
    Access.EDIT,
    query=HistoryFilterSchema,
    reply=paged_reply("calculations", CalculationRecordSchema),
)
def list_calculations(project_id: str) -> Json:
    """List calculations, newest first"""
    return paged("calculations", history.page(_filter(project_id), window()), _record_shaper())


@api.route(
    "GET /export", Access.EDIT, query=HistoryFilterSchema, download=FILE, media_types=["text/csv"]
)
def export_calculations(project_id: str) -> Response:
    """Download calculations as CSV"""
    return csv_response("calculations", _HEADER, _rows(_filter(project_id)))


@api.route(
    "GET /<calculation_id>", Access.EDIT, reply={"calculation": nested(CalculationRecordSchema)}
)
def read_calculation(project_id: str, calculation_id: str) -> Json:
    """Read a calculation as it was made"""
    return {"calculation": _record_shaper()(history.get(project_id, calculation_id))}


def _rows(wanted: history.Filter) -> Iterator[list[object]]:
    for row in history.every(wanted):
        record = _record(row)
        result = record["result"] or {}
        due = result.get("amountsDue") or {}
        yield [
            *(record[name] for name in _COLUMNS.values()),
            result.get("currency"),
            result.get("totalPrice"),
            *(Decimal(due[name]) if due else None for name in ("net", "tax", "gross")),
            record["error"] and record["error"]["message"],
            row.input,
        ]
