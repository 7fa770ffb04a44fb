"""A calculation's request and reply, as OpenAPI describes them. The model checks the request."""

from typing import Any

from marshmallow import Schema, fields

from cpq.document.fields import Number, one_of
from cpq.pricing.customers.buyer import Strategy
from cpq.pricing.money.tax import TaxMode
from cpq.selling.choice_schemas import SAME_CHOICES, SelectionsSchema
from cpq.web.api.page_shapes import ListNoteSchema
from cpq.web.api.shapes import FaultSchema, Shape, many, nested, number_or_null, text


class ConfigurationSchema(Schema):
    selections = fields.Nested(SelectionsSchema)
    variables = fields.Dict(values=fields.Raw(metadata={"type": ["number", "boolean", "string"]}))


class _CalculationSchema(ConfigurationSchema):
    locale = fields.String(metadata={"example": "en_US"})
    taxRegion = fields.String()
    billingPeriod = fields.String(metadata={"description": "A key. Unless sent, the first."})
    strict = fields.Boolean(metadata={"description": "Refuse unknown ids and keys."})


class PublicCalculationSchema(_CalculationSchema):
    customerToken = fields.String(metadata={"description": "A JWT from the shop's back end."})


class PriceTokenRequestSchema(PublicCalculationSchema):
    expectedGross = fields.String(
        metadata={"description": "The `amountsDue.gross` that was shown."}
    )
    expectedCurrency = fields.String()
    expectSameChoices = fields.Boolean(metadata={"description": SAME_CHOICES})


class CalculationSchema(_CalculationSchema):
    customerId = fields.String()
    version = fields.Raw(metadata={"oneOf": [{"type": "integer"}, {"enum": ["draft"]}]})
    prices = fields.Dict(metadata={"description": "By price code, one or more candidates."})


class AmountsSchema(Shape):
    net = text()
    tax = text()
    gross = text()


class ChoiceSchema(Shape):
    name = text()
    value = text()


class AdjustmentSchema(Shape):
    blockId = text(allow_none=True)
    blockName = text()
    amount = Number(required=True)
    kind = fields.String(metadata={"description": "Only on a line with no block."})


class RestrictionSchema(Shape):
    blockId = text()
    values = fields.List(fields.Raw(), required=True, allow_none=True)
    ruleId = text()
    message = text(allow_none=True)


class AvailabilitySchema(Shape):
    hidden = many(RestrictionSchema)
    disabled = many(RestrictionSchema)


class BillingSchema(Shape):
    key = text()
    label = text()
    months = fields.Integer(required=True)
    factor = Number(required=True)
    formattedDue = text(allow_none=True, metadata={"description": "The gross for the term."})
    saving = number_or_null(required=True)
    savingPercent = number_or_null(required=True)
    formattedSaving = text(allow_none=True)


class CandidateSchema(Shape):
    code = text()
    price = Number(required=True)
    entryId = text(allow_none=True)
    outcome = text(validate=one_of(["won", "lost", "skipped"]))


class SelectedPriceSchema(Shape):
    strategy = text(validate=one_of(Strategy))
    source = text(validate=one_of(["customer", "group", "project"]))
    fellBack = fields.Boolean(required=True)
    appliedStrategy = text(validate=one_of(Strategy))
    reason = text()
    candidates = fields.List(fields.Nested(CandidateSchema))


PRICE_FIELDS: dict[str, fields.Field[Any]] = {
    "priceStatus": text(validate=one_of(["priced", "on-request"])),
    "basePrice": number_or_null(),
    "adjustments": fields.List(fields.Nested(AdjustmentSchema)),
    "formattedBasePrice": fields.String(allow_none=True),
    "formattedAdjustments": fields.List(fields.String()),
    "totalPrice": number_or_null(required=True),
    "currency": text(),
    "subtotal": number_or_null(required=True),
    "tax": number_or_null(required=True),
    "totalWithTax": number_or_null(required=True),
    "taxRate": Number(required=True),
    "taxMode": text(validate=one_of(TaxMode)),
    "taxLabel": text(),
    "taxEnabled": fields.Boolean(required=True),
    "taxRegion": text(allow_none=True),
    "taxExempt": fields.Boolean(required=True),
    "formatted": text(),
    "formattedSubtotal": text(allow_none=True),
    "formattedTax": text(allow_none=True),
    "amounts": nested(AmountsSchema, allow_none=True),
    "amountsDue": nested(AmountsSchema, allow_none=True),
    "billing": nested(BillingSchema, allow_none=True),
    "priceSelection": fields.Nested(SelectedPriceSchema, allow_none=True),
    "listNote": fields.Nested(ListNoteSchema),
    "configuration": nested(ConfigurationSchema),
    "availability": nested(AvailabilitySchema),
    "warnings": many(FaultSchema),
    "calculationId": text(),
    "revision": fields.Integer(metadata={"description": "Where the draft was priced."}),
    "version": fields.Integer(metadata={"description": "Where a version was priced."}),
}
PriceSchema = Shape.from_dict(
    {"success": fields.Boolean(required=True), **PRICE_FIELDS}, name="PriceSchema"
)
