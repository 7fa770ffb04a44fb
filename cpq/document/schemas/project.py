"""The shape of a whole project document."""

from typing import Required, TypedDict

from marshmallow import fields

from cpq.document.blocks.block import BlockJson
from cpq.document.blocks.registry import PricingBlock
from cpq.document.fields import (
    FormulaJson,
    FormulaSource,
    Id,
    ListOf,
    RecordSchema,
    Strict,
    Text,
    Whole,
    checked_by,
    one_of,
)
from cpq.document.pictures import Pictures
from cpq.document.schemas.audit import (
    DismissedFindingJson,
    DismissedFindingSchema,
    SavedCheckJson,
    SavedCheckSchema,
)
from cpq.document.schemas.drawing import DrawingSchema, is_image_url
from cpq.document.schemas.options import OptionBlockSchema, OptionJson
from cpq.document.schemas.pricing_page import (
    MAX_PRESETS,
    PresetJson,
    PresetSchema,
    PricingPageJson,
    PricingPageSchema,
)
from cpq.document.schemas.rules import MAX_RULES, RuleJson, RuleSchema
from cpq.document.schemas.settings import SettingsJson, SettingsSchema
from cpq.formula.token_json import STORED_TYPES
from cpq.pricing.model.drawing import DrawingJson

FORMAT_VERSION = 1
MAX_BLOCKS = 2000
MAX_CHECKS = 1000
MAX_DISMISSED = 5000

_is_known_format = checked_by(
    lambda version: version == FORMAT_VERSION,
    f"This cpq reads format {FORMAT_VERSION}, not {{}}. A later format needs a later cpq.",
)


class TokenSchema(Strict):
    """For the API's description. The formula engine reads tokens itself."""

    type = Text(required=True, validate=one_of(STORED_TYPES))
    value = fields.String()
    blockId = Id()
    spelling = fields.String(metadata={"description": "How the author wrote it, where unusual."})
    space = fields.String(metadata={"description": "The white space before it, where unusual."})
    spaceAfter = fields.String()


class FormulaSchema(Strict):
    formulaTokens = FormulaSource()
    formula = FormulaSource(metadata={"description": "Text that stands in for `formulaTokens`."})


class Document(TypedDict, total=False):
    """A checked project document. Its stored form has `formulaTokens`, and never `formula`."""

    formatVersion: Required[int]
    id: Required[str]
    name: Required[str]
    description: str
    imageUrl: str
    settings: Required[SettingsJson]
    optionBlocks: Required[list[OptionJson]]
    pricingBlocks: Required[list[BlockJson]]
    formulaTokens: FormulaJson
    formula: FormulaJson
    rules: Required[list[RuleJson]]
    drawing: DrawingJson
    pricingPage: PricingPageJson
    presets: list[PresetJson]
    pictures: dict[str, str]
    savedChecks: list[SavedCheckJson]
    dismissedFindings: list[DismissedFindingJson]
    costBlockId: str


class ProjectSchema(FormulaSchema, RecordSchema[Document]):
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
    savedChecks = ListOf(fields.Nested(SavedCheckSchema), MAX_CHECKS)
    dismissedFindings = ListOf(fields.Nested(DismissedFindingSchema), MAX_DISMISSED)
    costBlockId = Id(metadata={"description": "The block that the audit takes as the cost."})

    # What a server says of a stored project. It is ignored when a document is sent back.
    revision = fields.Integer(dump_only=True)
    publishedVersion = fields.Integer(dump_only=True, allow_none=True)
    hasUnpublishedChanges = fields.Boolean(dump_only=True)
    createdAt = fields.DateTime(dump_only=True)
    updatedAt = fields.DateTime(dump_only=True)


PROJECT_SCHEMA = ProjectSchema()
