"""The shape of an option block and its variants."""

from typing import NotRequired, Required, TypedDict

from marshmallow import fields

from cpq.document.fields import (
    MAX_VARIANTS,
    Flag,
    Id,
    ListOf,
    RecordSchema,
    Text,
    Value,
    Whole,
    one_of,
    positive,
)
from cpq.document.schemas.drawing import is_color, is_image_url
from cpq.pricing.model.options import OptionType


class VariantJson(TypedDict, total=False):
    value: Required[str]
    label: str
    description: str
    color: str
    imageUrl: str
    maxCount: int
    private: bool


class VariantSchema(RecordSchema[VariantJson]):
    value = Value(required=True, blank=False)
    label = Text()
    description = Text(2000)
    color = Text(60, validate=is_color)
    imageUrl = Text(2_000_000, validate=is_image_url)
    maxCount = Whole(validate=positive, metadata={"description": "For a modular option."})
    private = Flag(metadata={"description": "Shoppers can neither see nor choose it."})


class OptionJson(TypedDict):
    id: str
    type: str
    name: str
    description: NotRequired[str]
    required: bool
    defaultValue: NotRequired[object]
    variants: list[VariantJson]
    maxLength: NotRequired[int]


class OptionBlockSchema(RecordSchema[OptionJson]):
    id = Id("blk")
    type = Text(required=True, validate=one_of(OptionType))
    name = Text(required=True, blank=False)
    description = Text(2000)
    required = Flag(load_default=False)
    defaultValue = fields.Raw(metadata={"description": "In the shape that a request sends."})
    variants = ListOf(fields.Nested(VariantSchema), MAX_VARIANTS, load_default=list)
    maxLength = Whole(validate=positive, metadata={"description": "For a text input."})
