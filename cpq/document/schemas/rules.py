"""The shape of a rule, which hides, disables or forbids choices."""

from cpq.document.fields import MAX_VARIANTS, FormulaSource, Id, ListOf, Strict, Text, Value, one_of
from cpq.pricing.model.rules import Action

MAX_RULES = 10_000


class RuleSchema(Strict):
    id = Id("rule")
    when = FormulaSource(required=True)
    action = Text(required=True, validate=one_of(Action))
    blockId = Id()
    values = ListOf(Value(metadata={"type": ["string", "number", "boolean"]}), MAX_VARIANTS)
    message = Text(2000)
