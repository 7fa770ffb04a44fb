"""The shapes of a pricing page and of presets."""

from decimal import Decimal
from typing import Any

from marshmallow import fields

from cpq.document.fields import MAX_VARIANTS, Flag, Id, ListOf, MapOf, Number, Strict, Text, one_of
from cpq.pricing.model.options import SELECTION_MAPS
from cpq.pricing.model.pricing_page import ValueType

MAX_FEATURES = 5000
MAX_PRESETS = 1000

_LONG_TEXT = Text(2000)
_TEXTS = ListOf(Text(2000), MAX_FEATURES)
_NUMBER = Number()


class FeatureValueField(fields.Field[Any]):
    def __init__(self, **options: Any) -> None:
        about = 'A limit is a number or "unlimited".'
        kinds = ["boolean", "number", "string", "array"]
        super().__init__(metadata={"type": kinds, "description": about}, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        if isinstance(value, bool):
            return value
        if isinstance(value, int | float | Decimal):
            return _NUMBER.deserialize(value)
        return (_TEXTS if isinstance(value, list) else _LONG_TEXT).deserialize(value)


class FeatureDetailsSchema(Strict):
    """What Pricing2Yaml says besides, kept for export."""

    type = Text(2000)
    integrationType = Text(2000)
    automationType = Text(2000)
    docUrl = Text(2000)
    expression = Text(2000)
    serverExpression = Text(2000)
    render = Text(2000, metadata={"description": "DISABLED keeps it off the page."})
    pricingUrls = ListOf(Text(2000), MAX_FEATURES)
    linkedFeatures = ListOf(Text(), MAX_FEATURES)
    trackable = Flag()
    periodValue = Number()
    periodUnit = Text()


class FeatureSchema(Strict):
    name = Text(required=True, blank=False)
    label = Text()
    description = Text(2000)
    valueType = Text(load_default=ValueType.BOOLEAN.value, validate=one_of(ValueType))
    defaultValue = FeatureValueField()
    unit = Text()
    tag = Text(metadata={"description": "The heading that it is listed under."})
    details = fields.Nested(FeatureDetailsSchema)


class PlanListingSchema(Strict):
    unit = Text(metadata={"description": "What the price is for, such as user/month."})
    features = MapOf(Text(), FeatureValueField())
    usageLimits = MapOf(Text(), FeatureValueField())


class AddOnListingSchema(PlanListingSchema):
    usageLimitsExtensions = MapOf(Text(), FeatureValueField())
    countVariableId = Id()


class PricingPageSchema(Strict):
    planOptionId = Id()
    addOnOptionId = Id()
    usersVariableId = Id()
    features = ListOf(fields.Nested(FeatureSchema), MAX_FEATURES, load_default=list)
    usageLimits = ListOf(fields.Nested(FeatureSchema), MAX_FEATURES, load_default=list)
    plans = MapOf(Text(), fields.Nested(PlanListingSchema), load_default=dict)
    addOns = MapOf(Text(), fields.Nested(AddOnListingSchema), load_default=dict)
    tags = ListOf(Text(), MAX_VARIANTS)
    version = Text()
    createdAt = Text()
    url = Text(2000)


class PresetSchema(Strict):
    name = Text(required=True, blank=False)
    label = Text()
    selections = MapOf(
        Text(validate=one_of(SELECTION_MAPS.values())),
        MapOf(Id()),
        required=True,
        metadata={"description": "As in a calculation."},
    )
