"""The shape of a rule, which hides, disables or forbids choices."""

from typing import NotRequired, TypedDict

from cpq.document import fields
from cpq.document.fields import MAX_VARIANTS, FormulaJson, RecordSchema, one_of
from cpq.pricing.model.rules import Action

MAX_RULES = 10_000


class RuleJson(TypedDict):
    id: str
    when: FormulaJson
    action: str
    blockId: NotRequired[str]
    values: NotRequired[list[str]]
    message: NotRequired[str]


class RuleSchema(RecordSchema[RuleJson]):
    id = fields.Id("rule")
    when = fields.FormulaSource(required=True)
    action = fields.Text(required=True, validate=one_of(Action))
    blockId = fields.Id()
    values = fields.ListOf(
        fields.Value(metadata={"type": ["string", "number", "boolean"]}), MAX_VARIANTS
    )
    message = fields.Text(2000)
