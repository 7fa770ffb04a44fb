"""What shoppers are told of a pricing page, as OpenAPI describes it."""

from marshmallow import fields

from cpq.storefront.list_note import LIST_NOTES
from cpq.web.api.shapes import Shape, many, text


def _by_name(about: str) -> fields.Dict:
    return fields.Dict(required=True, metadata={"description": about})


class PublicFeatureSchema(Shape):
    name = text()
    label = text()
    description = text(allow_none=True)
    valueType = text()
    unit = text(allow_none=True)
    tag = text(allow_none=True)


class ListPriceSchema(Shape):
    billingPeriod = text(allow_none=True)
    priceStatus = text(metadata={"enum": ["priced", "on-request", "unavailable"]})
    amount = text(allow_none=True, metadata={"description": "For one month, user and piece."})
    formatted = text(allow_none=True, metadata={"description": "In the query's `locale`."})
    per = fields.List(fields.String(), required=True, metadata={"example": ["user", "month"]})


_CELL = {"type": ["boolean", "string"], "description": "Whether it is included, or how much."}


class HighlightSchema(Shape):
    label = text()
    value = fields.Raw(required=True, metadata=_CELL)


class ComparisonRowSchema(Shape):
    label = text()
    description = text(allow_none=True)
    cells = fields.List(fields.Raw(metadata=_CELL), required=True)


class ComparisonGroupSchema(Shape):
    heading = text()
    rows = many(ComparisonRowSchema)


class PublicCardSchema(Shape):
    value = text()
    label = text()
    description = text(allow_none=True)
    unit = text(allow_none=True)
    prices = many(ListPriceSchema)
    features = _by_name("A plan has every feature's value; an add-on only those that it sets.")
    usageLimits = _by_name('A limit is a number or "unlimited".')
    highlights = many(HighlightSchema)
    moreHighlights = fields.Integer(required=True, metadata={"description": "How many more."})


class PublicPlanSchema(PublicCardSchema):
    buildsOn = text(allow_none=True, metadata={"description": "The plan that it has all of."})


class PublicAddOnSchema(PublicCardSchema):
    usageLimitsExtensions = _by_name("What each piece adds to a limit.")
    countVariableKey = text(allow_none=True)
    availableFor = fields.List(fields.String(), required=True)
    dependsOn = fields.List(fields.String(), required=True)
    excludes = fields.List(fields.String(), required=True)


class PublicPageSchema(Shape):
    planOptionId = text(allow_none=True)
    addOnOptionId = text(allow_none=True)
    usersVariableKey = text(allow_none=True)
    features = many(PublicFeatureSchema)
    usageLimits = many(PublicFeatureSchema)
    plans = many(PublicPlanSchema)
    addOns = many(PublicAddOnSchema)
    isBeforeTax = fields.Boolean(required=True)
    comparison = many(ComparisonGroupSchema)


class ListNoteSchema(Shape):
    """Why a total is not the sum of the pricing page's cards."""

    code = text(metadata={"enum": list(LIST_NOTES)})
    message = text()


class PublicPresetSchema(Shape):
    name = text()
    label = text()
    selections = fields.Dict(required=True, metadata={"description": "As in a calculation."})
