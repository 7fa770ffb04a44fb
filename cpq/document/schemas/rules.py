"""The shape of a rule, which hides, disables or forbids choices."""

from typing import NotRequired, TypedDict

from cpq.document.fields import (
    MAX_VARIANTS,
    FormulaJson,
    FormulaSource,
    Id,
    ListOf,
    RecordSchema,
    Text,
    Value,
    one_of,
)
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
    id = Id("rule")
    when = FormulaSource(required=True)
    action = Text(required=True, validate=one_of(Action))
    blockId = Id()
    values = ListOf(Value(metadata={"type": ["string", "number", "boolean"]}), MAX_VARIANTS)
    message = Text(2000)
