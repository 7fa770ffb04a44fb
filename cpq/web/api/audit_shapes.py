"""The replies of an audit, a comparison and a heat map, as OpenAPI describes them."""

from marshmallow import fields

from cpq.audit.findings import Code
from cpq.document.fields import Number, one_of
from cpq.web.api.shapes import Shape, many, nested, number_or_null, text


def _example() -> fields.Dict:
    return fields.Dict(required=True, metadata={"description": "A calculate body."})


def _count(description: str | None = None) -> fields.Integer:
    return fields.Integer(
        required=True, metadata={"description": description} if description else {}
    )


class TableCellSchema(Shape):
    blockId = text()
    rowId = text(allow_none=True, metadata={"description": "Null where the row is missing."})
    keys = fields.Dict(required=True, metadata={"description": "Its key cells, by column id."})
    billingPeriod = text(allow_none=True, metadata={"description": "For a period's own price."})


class FindingSchema(Shape):
    id = text(metadata={"description": "List it in `dismissedFindings` to dismiss it."})
    code = text(validate=one_of(Code))
    message = text()
    example = _example()
    suspect = _example()
    blockIds = fields.List(fields.String(), required=True)
    cell = nested(TableCellSchema, allow_none=True)


class CheckResultSchema(Shape):
    id = text()
    name = text()
    passed = fields.Boolean(required=True)
    message = text()
    expected = Number(required=True)
    actual = number_or_null(required=True)
    example = _example()


class ExtremeSchema(Shape):
    formatted = text()
    example = _example()


class AuditSchema(Shape):
    passed = fields.Boolean(required=True, metadata={"description": "No finding or failed check."})
    configurations = _count("Valid combinations of options. Unless exhaustive, those it met.")
    exhaustive = fields.Boolean(required=True)
    calculations = _count()
    coverage = text(metadata={"description": "What was tried, in words."})
    minPrice = number_or_null(required=True)
    maxPrice = number_or_null(required=True)
    cheapest = nested(ExtremeSchema, allow_none=True)
    dearest = nested(ExtremeSchema, allow_none=True)
    findings = many(FindingSchema)
    dismissed = many(FindingSchema)
    checks = many(CheckResultSchema)


class BandSchema(Shape):
    rising = fields.Boolean(required=True)
    over = _count("Percent.")
    upTo = fields.Integer(required=True, allow_none=True)
    count = _count()


class MoveSchema(Shape):
    description = text()
    example = _example()
    customerId = text(allow_none=True)
    count = _count("How many of those compared are this one.")
    quotes = fields.List(fields.String(), required=True)
    before = number_or_null(required=True)
    after = number_or_null(required=True)
    percent = number_or_null(required=True)
    formattedBefore = text(allow_none=True)
    formattedAfter = text(allow_none=True)
    formattedChange = text(allow_none=True)
    reason = text(allow_none=True, metadata={"description": "Why the draft has no price."})


class ImpactSchema(Shape):
    source = text(validate=one_of(["recorded", "audit"]))
    exhaustive = fields.Boolean(required=True, metadata={"description": "Of that source."})
    compared = _count("The sum of the six counts that follow.")
    rose = _count()
    fell = _count()
    unchanged = _count()
    noLongerPriced = _count()
    newlyPriced = _count()
    unpriced = _count("With no price in either version.")
    currencyChanged = fields.Boolean(required=True)
    bands = many(BandSchema)
    largestMoves = many(MoveSchema)
    lost = many(MoveSchema)


class TickSchema(Shape):
    value = Number(required=True)
    label = text()


class CellSchema(Shape):
    gross = number_or_null(required=True)
    formatted = text(allow_none=True)
    reason = text(allow_none=True)


class HeatMapSchema(Shape):
    columns = many(TickSchema)
    rows = many(TickSchema)
    cells = fields.List(many(CellSchema), required=True)
