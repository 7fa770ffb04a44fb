"""The shapes of a pricing page and of presets."""

from decimal import Decimal
from typing import Any, Literal, NotRequired, Required, TypedDict

from marshmallow import fields

from cpq.document.fields import (
    MAX_VARIANTS,
    Flag,
    Id,
    ListOf,
    MapOf,
    Number,
    NumberJson,
    RecordSchema,
    Strict,
    Text,
    one_of,
)
from cpq.pricing.model.options import SELECTION_MAPS
from cpq.pricing.model.pricing_page import FeatureValue, ValueType

MAX_FEATURES = 5000
MAX_PRESETS = 1000

FeatureValueJson = FeatureValue | int
FeatureSection = Literal["features", "usageLimits"]
GrantSection = Literal["features", "usageLimits", "usageLimitsExtensions"]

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


class FeatureDetailsJson(TypedDict, total=False):
    type: str
    integrationType: str
    automationType: str
    docUrl: str
    expression: str
    serverExpression: str
    render: str
    pricingUrls: list[str]
    linkedFeatures: list[str]
    trackable: bool
    periodValue: NumberJson
    periodUnit: str


class FeatureDetailsSchema(RecordSchema[FeatureDetailsJson]):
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


class FeatureJson(TypedDict, total=False):
    name: Required[str]
    label: str
    description: str
    valueType: Required[str]
    defaultValue: FeatureValueJson
    unit: str
    tag: str
    details: FeatureDetailsJson


class FeatureSchema(RecordSchema[FeatureJson]):
    name = Text(required=True, blank=False)
    label = Text()
    description = Text(2000)
    valueType = Text(load_default=ValueType.BOOLEAN.value, validate=one_of(ValueType))
    defaultValue = FeatureValueField()
    unit = Text()
    tag = Text(metadata={"description": "The heading that it is listed under."})
    details = fields.Nested(FeatureDetailsSchema)


class ListingJson(TypedDict, total=False):
    """What the page says of an add-on or, without the last two keys, of a plan."""

    unit: str
    features: dict[str, FeatureValueJson]
    usageLimits: dict[str, FeatureValueJson]
    usageLimitsExtensions: dict[str, FeatureValueJson]
    countVariableId: str


class PlanListingSchema(Strict):
    unit = Text(metadata={"description": "What the price is for, such as user/month."})
    features = MapOf(Text(), FeatureValueField())
    usageLimits = MapOf(Text(), FeatureValueField())


class AddOnListingSchema(PlanListingSchema, RecordSchema[ListingJson]):
    usageLimitsExtensions = MapOf(Text(), FeatureValueField())
    countVariableId = Id()


class PricingPageJson(TypedDict, total=False):
    planOptionId: str
    addOnOptionId: str
    usersVariableId: str
    features: Required[list[FeatureJson]]
    usageLimits: Required[list[FeatureJson]]
    plans: Required[dict[str, ListingJson]]
    addOns: Required[dict[str, ListingJson]]
    tags: list[str]
    version: str
    createdAt: str
    url: str


class PricingPageSchema(RecordSchema[PricingPageJson]):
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


class PresetJson(TypedDict):
    name: str
    label: NotRequired[str]
    selections: dict[str, dict[str, object]]


class PresetSchema(RecordSchema[PresetJson]):
    name = Text(required=True, blank=False)
    label = Text()
    selections = MapOf(
        Text(validate=one_of(SELECTION_MAPS.values())),
        MapOf(Id()),
        required=True,
        metadata={"description": "As in a calculation."},
    )
