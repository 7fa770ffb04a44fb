"""The shape of an option block and its variants."""

from typing import NotRequired, Required, TypedDict

from marshmallow.fields import Nested, Raw

from cpq.document import fields
from cpq.document.fields import MAX_VARIANTS, RecordSchema, about, one_of, positive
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
    value = fields.Value(required=True, blank=False)
    label = fields.Text()
    description = fields.Text(2000)
    color = fields.Text(60, validate=is_color)
    imageUrl = fields.Text(2_000_000, validate=is_image_url)
    maxCount = fields.Whole(validate=positive, metadata=about("For a modular option."))
    private = fields.Flag(metadata=about("Shoppers can neither see nor choose it."))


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
    id = fields.Id("blk")
    type = fields.Text(required=True, validate=one_of(OptionType))
    name = fields.Text(required=True, blank=False)
    description = fields.Text(2000)
    required = fields.Flag(load_default=False)
    defaultValue = Raw(metadata=about("In the shape that a request sends."))
    variants = fields.ListOf(Nested(VariantSchema), MAX_VARIANTS, load_default=list)
    maxLength = fields.Whole(validate=positive, metadata=about("For a text input."))
