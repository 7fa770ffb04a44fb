"""The shape of a whole project document."""

from marshmallow import fields

from cpq.document.blocks.registry import PricingBlock
from cpq.document.fields import FormulaSource, Id, ListOf, Strict, Text, Whole, checked_by, one_of
from cpq.document.pictures import Pictures
from cpq.document.schemas.audit import dismissed_findings, saved_checks
from cpq.document.schemas.drawing import DrawingSchema, is_image_url
from cpq.document.schemas.options import OptionBlockSchema
from cpq.document.schemas.pricing_page import MAX_PRESETS, PresetSchema, PricingPageSchema
from cpq.document.schemas.rules import MAX_RULES, RuleSchema
from cpq.document.schemas.settings import SettingsSchema
from cpq.formula.token_json import STORED_TYPES

FORMAT_VERSION = 1
MAX_BLOCKS = 2000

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


PROJECT_SCHEMA = ProjectSchema()
