"""The shapes of a pricing page and of presets."""

from decimal import Decimal
from typing import Any, Literal, NotRequired, Required, TypedDict

from marshmallow.fields import Field, Nested

from cpq.document import fields
from cpq.document.fields import MAX_VARIANTS, NumberJson, RecordSchema, Strict, about, one_of
from cpq.pricing.model.options import SELECTION_MAPS
from cpq.pricing.model.pricing_page import FeatureValue, ValueType

MAX_FEATURES = 5000
MAX_PRESETS = 1000

FeatureValueJson = FeatureValue | int
FeatureSection = Literal["features", "usageLimits"]
GrantSection = Literal["features", "usageLimits", "usageLimitsExtensions"]

_LONG_TEXT = fields.Text(2000)
_TEXTS = fields.ListOf(fields.Text(2000), MAX_FEATURES)
_NUMBER = fields.Number()


class FeatureValueField(Field[Any]):
    def __init__(self, **options: Any) -> None:
        description = 'A limit is a number or "unlimited".'
        kinds = ["boolean", "number", "string", "array"]
        super().__init__(metadata={"type": kinds, "description": description}, **options)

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

    type = fields.Text(2000)
    integrationType = fields.Text(2000)
    automationType = fields.Text(2000)
    docUrl = fields.Text(2000)
    expression = fields.Text(2000)
    serverExpression = fields.Text(2000)
    render = fields.Text(2000, metadata=about("DISABLED keeps it off the page."))
    pricingUrls = fields.ListOf(fields.Text(2000), MAX_FEATURES)
    linkedFeatures = fields.ListOf(fields.Text(), MAX_FEATURES)
    trackable = fields.Flag()
    periodValue = fields.Number()
    periodUnit = fields.Text()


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
    name = fields.Text(required=True, blank=False)
    label = fields.Text()
    description = fields.Text(2000)
    valueType = fields.Text(load_default=ValueType.BOOLEAN.value, validate=one_of(ValueType))
    defaultValue = FeatureValueField()
    unit = fields.Text()
    tag = fields.Text(metadata=about("The heading that it is listed under."))
    details = Nested(FeatureDetailsSchema)


class ListingJson(TypedDict, total=False):
    """What the page says of an add-on or, without the last two keys, of a plan."""

    unit: str
    features: dict[str, FeatureValueJson]
    usageLimits: dict[str, FeatureValueJson]
    usageLimitsExtensions: dict[str, FeatureValueJson]
    countVariableId: str


class PlanListingSchema(Strict):
    unit = fields.Text(metadata=about("What the price is for, such as user/month."))
    features = fields.MapOf(fields.Text(), FeatureValueField())
    usageLimits = fields.MapOf(fields.Text(), FeatureValueField())


class AddOnListingSchema(PlanListingSchema, RecordSchema[ListingJson]):
    usageLimitsExtensions = fields.MapOf(fields.Text(), FeatureValueField())
    countVariableId = fields.Id()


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
    planOptionId = fields.Id()
    addOnOptionId = fields.Id()
    usersVariableId = fields.Id()
    features = fields.ListOf(Nested(FeatureSchema), MAX_FEATURES, load_default=list)
    usageLimits = fields.ListOf(Nested(FeatureSchema), MAX_FEATURES, load_default=list)
    plans = fields.MapOf(fields.Text(), Nested(PlanListingSchema), load_default=dict)
    addOns = fields.MapOf(fields.Text(), Nested(AddOnListingSchema), load_default=dict)
    tags = fields.ListOf(fields.Text(), MAX_VARIANTS)
    version = fields.Text()
    createdAt = fields.Text()
    url = fields.Text(2000)


class PresetJson(TypedDict):
    name: str
    label: NotRequired[str]
    selections: dict[str, dict[str, object]]


class PresetSchema(RecordSchema[PresetJson]):
    name = fields.Text(required=True, blank=False)
    label = fields.Text()
    selections = fields.MapOf(
        fields.Text(validate=one_of(SELECTION_MAPS.values())),
        fields.MapOf(fields.Id()),
        required=True,
        metadata=about("As in a calculation."),
    )
