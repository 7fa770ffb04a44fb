"""Describes the body of a calculation for OpenAPI. For speed, `pricing.request` checks it."""

from typing import Any

from marshmallow import Schema, fields

from cpq.pricing.model.options import SELECTION_MAPS, OptionType

SAME_CHOICES = "The body holds every choice that was shown: answer 409 rather than take others."

_SENT_AS: dict[OptionType, fields.Field[Any]] = {
    OptionType.CHECKBOX: fields.List(fields.String()),
    OptionType.MODULAR: fields.Dict(values=fields.Integer()),
}
SelectionsSchema = Schema.from_dict(
    {
        name: fields.Dict(values=_SENT_AS.get(option_type, fields.String()))
        for option_type, name in SELECTION_MAPS.items()
    },
    name="SelectionsSchema",
)


class _CalculationSchema(Schema):
    selections = fields.Nested(SelectionsSchema)
    variables = fields.Dict(values=fields.Raw(metadata={"type": ["number", "boolean", "string"]}))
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
