"""Reads a rule, and checks that the block and the values that it names exist."""

from collections.abc import Mapping
from decimal import Decimal

from cpq.document.readers.context import Context, as_tokens
from cpq.document.schemas.rules import RuleJson
from cpq.errors import did_you_mean, quoted
from cpq.formula.scope import Kind
from cpq.pricing.blocks.block import Block
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.options import Option
from cpq.pricing.model.rules import Action, Rule
from cpq.pricing.outcomes import RefusedError


def read_rule(
    context: Context, path: str, rule: RuleJson, blocks: Mapping[str, Block]
) -> tuple[RuleJson, Rule] | None:
    when = context.formula(rule["when"], f"{path}.when", f"the rule {quoted(rule['id'])}")
    action, block_id = Action(rule["action"]), rule.get("blockId", "")
    subject = context.options.get(block_id) or blocks.get(block_id)
    values: tuple[str | Decimal, ...] = ()
    if not isinstance(subject, Option | Variable):
        if block_id:
            message = f"There is no option or variable {quoted(block_id)}."
            context.refuse(f"{path}.blockId", message, "unknown-name")
        elif action in (Action.HIDE, Action.DISABLE):
            context.refuse(f"{path}.blockId", f"Name the option or variable to {action}.")
    elif action in (Action.HIDE, Action.DISABLE):
        values = _values(context, path, rule, subject)
    if when is None:
        return None
    return {**rule, "when": as_tokens(when)}, Rule(
        id=rule["id"],
        when=when,
        action=action,
        block_id=block_id or None,
        values=values,
        message=rule.get("message") or None,
    )


def _values(
    context: Context, path: str, rule: RuleJson, subject: Option | Variable
) -> tuple[str | Decimal, ...]:
    named, offered = rule.get("values", []), _offered(subject)
    if not named and rule["action"] == Action.HIDE:
        if isinstance(subject, Variable) and not _has_value_while_hidden(subject):
            message = f"{subject.name} needs a default or a hidden value to take while hidden."
            context.refuse(f"{path}.blockId", message)
        return ()
    if not offered:
        message = f"A rule needs {subject.name} to have choices, and it has none."
        context.refuse(f"{path}.values", message)
        return ()
    values = tuple(_value(subject, text) for text in named)
    for index, value in enumerate(values):
        if value not in offered:
            hint = did_you_mean(named[index], map(str, offered))
            message = f"A rule names {quoted(named[index])}, which {subject.name} does not offer."
            context.refuse(f"{path}.values[{index}]", message + hint, "unknown-value")
    return values or offered


def _offered(subject: Option | Variable) -> tuple[str | Decimal, ...]:
    if isinstance(subject, Option):
        return () if subject.type.kind is Kind.TEXT else tuple(subject.variants)
    return () if subject.formula else tuple(subject.choices or ())


def _value(subject: Option | Variable, text: str) -> str | Decimal:
    try:
        return subject.read(text) if isinstance(subject, Variable) else text
    except RefusedError:
        return text


def _has_value_while_hidden(variable: Variable) -> bool:
    return any(v is not None for v in (variable.hidden_value, variable.default, variable.formula))
