"""The shape of a project document. What its parts say of each other is for the readers to check."""

import re
from decimal import Decimal
from typing import Any

from marshmallow import ValidationError, fields
from marshmallow.validate import Range

from cpq.document.audit_schemas import dismissed_findings, saved_checks
from cpq.document.block_schemas import MAX_VARIANTS, Currency, PricingBlock, positive
from cpq.document.drawing_schemas import DrawingSchema, is_color, is_image_url
from cpq.document.fields import (
    Flag,
    FormulaSource,
    Id,
    ListOf,
    MapOf,
    Number,
    Strict,
    Text,
    Value,
    Whole,
    checked_by,
    one_of,
)
from cpq.document.page_schemas import MAX_PRESETS, PresetSchema, PricingPageSchema
from cpq.document.pictures import Pictures
from cpq.document.selling_schemas import (
    MAX_CODES,
    BillingPeriodSchema,
    PriceCode,
    PriceSelectionSchema,
)
from cpq.formula.token_json import STORED_TYPES
from cpq.pricing.model.options import OptionType
from cpq.pricing.model.rules import Action
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES
from cpq.pricing.money.formatting import LocaleError, read_locale
from cpq.pricing.money.tax import TaxMode

FORMAT_VERSION = 1
MAX_BLOCKS = 2000
MAX_RULES = 10_000

_is_origin = checked_by(
    re.compile(r"\*|https?://[^/\s?#@*]+/?", re.I).fullmatch,
    "{} is not an origin. Write it like https://shop.example.com, with no path.",
)
_is_percentage = checked_by(lambda rate: 0 <= rate <= 1000, "Must be from 0 to 1000 percent.")
_is_known_format = checked_by(
    lambda version: version == FORMAT_VERSION,
    f"This cpq reads format {FORMAT_VERSION}, not {{}}. A later format needs a later cpq.",
)


class LocaleName(Text):
    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        try:
            return str(read_locale(value))
        except LocaleError as error:
            raise ValidationError(str(error)) from None


class TokenSchema(Strict):
    """For the API's description. The formula engine reads tokens itself."""

    type = Text(required=True, validate=one_of(STORED_TYPES))
    value = fields.String()
    blockId = Id()
    spelling = fields.String(metadata={"description": "How the author wrote it, where unusual."})
    space = fields.String(metadata={"description": "The white space before it, where unusual."})
    spaceAfter = fields.String()


class TaxRegionSchema(Strict):
    taxRate = Number(required=True, validate=_is_percentage)
    taxLabel = Text()


class SettingsSchema(Strict):
    currency = Currency()
    locale = LocaleName(load_default="en_US")
    decimalPlaces = Whole(load_default=None, validate=Range(0, MAX_DECIMAL_PLACES))
    roundingIncrement = Number(load_default=None, validate=positive)
    taxEnabled = Flag(load_default=False)
    taxRate = Number(load_default=lambda: Decimal(0), validate=_is_percentage)
    taxMode = Text(load_default=TaxMode.EXCLUSIVE.value, validate=one_of(TaxMode))
    taxLabel = Text(load_default="Tax")
    taxRegions = MapOf(Text(blank=False), fields.Nested(TaxRegionSchema), load_default=dict)
    allowNegative = Flag(load_default=False)
    divisionByZero = Text(load_default="error", validate=one_of(["error", "zero"]))
    public = Flag(load_default=True)
    showBreakdown = Flag(load_default=False)
    allowedOrigins = ListOf(Text(300, validate=_is_origin), 1000, load_default=None)
    billingPeriods = ListOf(fields.Nested(BillingPeriodSchema), 50)
    priceSelection = fields.Nested(PriceSelectionSchema)
    priceCodes = ListOf(PriceCode(), MAX_CODES, metadata={"description": "The project's own."})


class VariantSchema(Strict):
    value = Value(required=True, blank=False)
    label = Text()
    description = Text(2000)
    color = Text(60, validate=is_color)
    imageUrl = Text(2_000_000, validate=is_image_url)
    maxCount = Whole(validate=positive, metadata={"description": "For a modular option."})
    private = Flag(metadata={"description": "Shoppers can neither see nor choose it."})


class OptionBlockSchema(Strict):
    id = Id("blk")
    type = Text(required=True, validate=one_of(OptionType))
    name = Text(required=True, blank=False)
    description = Text(2000)
    required = Flag(load_default=False)
    defaultValue = fields.Raw(metadata={"description": "In the shape that a request sends."})
    variants = ListOf(fields.Nested(VariantSchema), MAX_VARIANTS, load_default=list)
    maxLength = Whole(validate=positive, metadata={"description": "For a text input."})


class RuleSchema(Strict):
    id = Id("rule")
    when = FormulaSource(required=True)
    action = Text(required=True, validate=one_of(Action))
    blockId = Id()
    values = ListOf(Value(metadata={"type": ["string", "number", "boolean"]}), MAX_VARIANTS)
    message = Text(2000)


class FormulaSchema(Strict):
    formulaTokens = FormulaSource()
    formula = FormulaSource(metadata={"description": "Text that stands in for `formulaTokens`."})


class ProjectSchema(FormulaSchema):
    formatVersion = Whole(load_default=FORMAT_VERSION, validate=_is_known_format)
    id = Id("proj")
    name = Text(required=True, blank=False)
    description = Text(2000)
    imageUrl = Text(2_000_000, validate=is_image_url)
    settings = fields.Nested(SettingsSchema, load_default=lambda: SettingsSchema().load({}))
    optionBlocks = ListOf(fields.Nested(OptionBlockSchema), MAX_BLOCKS, load_default=list)
    pricingBlocks = ListOf(PricingBlock(), MAX_BLOCKS, load_default=list)
    rules = ListOf(fields.Nested(RuleSchema), MAX_RULES, load_default=list)
    drawing = fields.Nested(DrawingSchema)
    pricingPage = fields.Nested(PricingPageSchema)
    presets = ListOf(fields.Nested(PresetSchema), MAX_PRESETS)
    pictures = Pictures()
    savedChecks = saved_checks()
    dismissedFindings = dismissed_findings()
    costBlockId = Id(metadata={"description": "The block that the audit takes as the cost."})

    # What a server says of a stored project. It is ignored when a document is sent back.
    revision = fields.Integer(dump_only=True)
    publishedVersion = fields.Integer(dump_only=True, allow_none=True)
    hasUnpublishedChanges = fields.Boolean(dump_only=True)
    createdAt = fields.DateTime(dump_only=True)
    updatedAt = fields.DateTime(dump_only=True)
