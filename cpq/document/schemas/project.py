"""The shape of a whole project document."""

from typing import Required, TypedDict

from marshmallow.fields import Boolean, DateTime, Integer, Nested, String

from cpq.document import fields
from cpq.document.blocks.block import BlockJson
from cpq.document.blocks.registry import PricingBlock
from cpq.document.fields import FormulaJson, RecordSchema, Strict, about, checked_by, one_of
from cpq.document.pictures import Pictures
from cpq.document.schemas import audit, pricing_page
from cpq.document.schemas.drawing import DrawingSchema, is_image_url
from cpq.document.schemas.options import OptionBlockSchema, OptionJson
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

    type = fields.Text(required=True, validate=one_of(STORED_TYPES))
    value = String()
    blockId = fields.Id()
    spelling = String(metadata=about("How the author wrote it, where unusual."))
    space = String(metadata=about("The white space before it, where unusual."))
    spaceAfter = String()


class FormulaSchema(Strict):
    formulaTokens = fields.FormulaSource()
    formula = fields.FormulaSource(metadata=about("Text that stands in for `formulaTokens`."))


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
    pricingPage: pricing_page.PricingPageJson
    presets: list[pricing_page.PresetJson]
    pictures: dict[str, str]
    savedChecks: list[audit.SavedCheckJson]
    dismissedFindings: list[audit.DismissedFindingJson]
    costBlockId: str


class ProjectSchema(FormulaSchema, RecordSchema[Document]):
    formatVersion = fields.Whole(load_default=FORMAT_VERSION, validate=_is_known_format)
    id = fields.Id("proj")
    name = fields.Text(required=True, blank=False)
    description = fields.Text(2000)
    imageUrl = fields.Text(2_000_000, validate=is_image_url)
    settings = Nested(SettingsSchema, load_default=lambda: SettingsSchema().load({}))
    optionBlocks = fields.ListOf(Nested(OptionBlockSchema), MAX_BLOCKS, load_default=list)
    pricingBlocks = fields.ListOf(PricingBlock(), MAX_BLOCKS, load_default=list)
    rules = fields.ListOf(Nested(RuleSchema), MAX_RULES, load_default=list)
    drawing = Nested(DrawingSchema)
    pricingPage = Nested(pricing_page.PricingPageSchema)
    presets = fields.ListOf(Nested(pricing_page.PresetSchema), pricing_page.MAX_PRESETS)
    pictures = Pictures()
    savedChecks = fields.ListOf(Nested(audit.SavedCheckSchema), MAX_CHECKS)
    dismissedFindings = fields.ListOf(Nested(audit.DismissedFindingSchema), MAX_DISMISSED)
    costBlockId = fields.Id(metadata=about("The block that the audit takes as the cost."))

    # What a server says of a stored project. It is ignored when a document is sent back.
    revision = Integer(dump_only=True)
    publishedVersion = Integer(dump_only=True, allow_none=True)
    hasUnpublishedChanges = Boolean(dump_only=True)
    createdAt = DateTime(dump_only=True)
    updatedAt = DateTime(dump_only=True)


PROJECT_SCHEMA = ProjectSchema()
