"""What shoppers are told of a project, as OpenAPI describes it."""

from marshmallow import fields

from cpq.document.fields import Number
from cpq.document.schemas.drawing import LayerSchema
from cpq.web.api.page_shapes import PublicPageSchema, PublicPresetSchema
from cpq.web.api.shapes import Shape, many, nested, number_or_null, text


class PublicVariantSchema(Shape):
    value = text()
    label = text()
    description = text(allow_none=True)
    color = text(allow_none=True)
    imageUrl = text(allow_none=True)
    maxCount = fields.Integer(required=True, allow_none=True)


class PublicOptionSchema(Shape):
    id = text()
    type = text()
    name = text()
    description = text(allow_none=True)
    required = fields.Boolean(required=True)
    maxLength = fields.Integer(required=True, allow_none=True)
    variants = many(PublicVariantSchema)


class PublicVariableSchema(Shape):
    id = text()
    key = text()
    type = text()
    name = text()
    description = text(allow_none=True)
    computed = fields.Boolean(required=True)
    min = number_or_null(required=True)
    max = number_or_null(required=True)
    step = number_or_null(required=True)
    unit = text(allow_none=True)
    options = fields.List(fields.Dict(), required=True)


class PublicPeriodSchema(Shape):
    key = text()
    label = text()
    months = fields.Integer(required=True)


class PublicDrawingSchema(Shape):
    widthVariableId = text(allow_none=True)
    heightVariableId = text(allow_none=True)
    width = number_or_null(required=True)
    height = number_or_null(required=True)
    heightFactor = Number(required=True, metadata={"description": "To the width's unit."})
    layers = many(LayerSchema)
    sampleOptionIds = fields.List(fields.String(), required=True)
    showsInset = fields.Boolean(required=True)


class PublicProjectSchema(Shape):
    id = text()
    version = fields.Integer(metadata={"description": "Left out for a draft."})
    name = text()
    description = text(allow_none=True)
    imageUrl = text(allow_none=True)
    drawing = nested(PublicDrawingSchema, allow_none=True)
    currency = text()
    locale = text()
    showBreakdown = fields.Boolean(required=True)
    taxRegions = fields.List(fields.String(), required=True)
    billingPeriods = many(PublicPeriodSchema)
    optionBlocks = many(PublicOptionSchema)
    variables = many(PublicVariableSchema)
    pricingPage = fields.Nested(PublicPageSchema, required=True, allow_none=True)
    presets = many(PublicPresetSchema)
