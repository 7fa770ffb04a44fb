"""A variable in a document: its schema and its reader."""

import re
from decimal import Decimal, localcontext
from typing import Any, NotRequired, Required, TypedDict

from marshmallow.fields import Nested

from cpq.document import fields
from cpq.document.blocks.block import BlockJson, BlockSchema, BlockType, common_fields
from cpq.document.fields import (
    MAX_VARIANTS,
    FormulaJson,
    NumberJson,
    RecordSchema,
    checked_by,
    one_of,
    positive,
)
from cpq.document.readers.context import Context, as_tokens, is_blank, optional_number
from cpq.errors import quoted
from cpq.formula.lexer import KEY
from cpq.formula.names import fold
from cpq.formula.numbers import ONE, WIDE, ZERO, plain
from cpq.formula.tokens import CONSTANTS
from cpq.pricing.blocks.variable import Variable, VariableType
from cpq.pricing.customers.codes import ORIG_PRICE_ID, code_id

MAX_FORMER_KEYS = 100


class VariableKey(fields.Text):
    def __init__(self, **options: Any) -> None:
        rule = "{} cannot be a key. Use letters, digits and _, and do not start with a digit."
        super().__init__(100, validate=checked_by(re.compile(KEY).fullmatch, rule), **options)


class NumberOrFlag(fields.Number):
    """A variable's value, which for a boolean is true or false."""

    def __init__(self, **options: Any) -> None:
        super().__init__(metadata={"type": ["number", "boolean"]}, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        return value if isinstance(value, bool) else super()._deserialize(value, attr, data)


class VariableOptionJson(TypedDict):
    value: NumberJson
    label: NotRequired[str]


class VariableOptionSchema(RecordSchema[VariableOptionJson]):
    value = fields.Number(required=True)
    label = fields.Text()


class VariableJson(BlockJson, total=False):
    variableKey: Required[str]
    variableFormerKeys: list[str]
    variableType: str
    variableDefaultValue: NumberJson | bool
    variableHiddenValue: NumberJson | bool
    variableMin: NumberJson
    variableMax: NumberJson
    variableStep: NumberJson
    variableUnit: str
    variableOptions: list[VariableOptionJson]
    variableFormula: FormulaJson
    variablePrivate: bool


class VariableSchema(BlockSchema[VariableJson]):
    type = fields.Text(required=True, validate=one_of(["variable"]))
    variableKey = VariableKey(required=True)
    variableFormerKeys = fields.ListOf(VariableKey(), MAX_FORMER_KEYS)
    variableType = fields.Text(validate=one_of(VariableType))
    variableDefaultValue = NumberOrFlag()
    variableHiddenValue = NumberOrFlag()
    variableMin = fields.Number()
    variableMax = fields.Number()
    variableStep = fields.Number(validate=positive)
    variableUnit = fields.Text(40)
    variableOptions = fields.ListOf(Nested(VariableOptionSchema), MAX_VARIANTS)
    variableFormula = fields.FormulaSource()
    variablePrivate = fields.Flag()


def _read(context: Context, path: str, block: VariableJson) -> tuple[VariableJson, Variable]:
    source = block.get("variableFormula", "")
    is_computed = not is_blank(source)
    place = f"the formula of {quoted(block['name'])}"
    variable_type = VariableType(block.get("variableType", VariableType.NUMBER))
    choices = _choices(context, path, block, variable_type)
    default = optional_number(block.get("variableDefaultValue"))
    if default is None and choices and not is_computed:
        default = next(iter(choices))
    variable = Variable(
        **common_fields(block),
        key=block["variableKey"],
        former_keys=tuple(block.get("variableFormerKeys", ())),
        type=variable_type,
        description=block.get("description"),
        default=default,
        hidden_value=optional_number(block.get("variableHiddenValue")),
        minimum=optional_number(block.get("variableMin")),
        maximum=optional_number(block.get("variableMax")),
        step=None if is_computed else optional_number(block.get("variableStep")),
        unit=block.get("variableUnit"),
        choices=choices,
        formula=context.formula(source, f"{path}.variableFormula", place) if is_computed else None,
        private=block.get("variablePrivate", False),
    )
    _check_key(context, f"{path}.variableKey", block)
    _check_values(context, path, variable, is_computed)
    stored: VariableJson = {**block, "variableFormula": as_tokens(variable.formula)}
    if not is_computed:
        del stored["variableFormula"]
    return stored, variable


def by_key(blocks: list[BlockJson]) -> dict[str, VariableJson]:
    """The variables by folded key. A former key counts until another variable takes it."""
    variables = TYPE.among(blocks)
    former = {fold(key): v for v in variables for key in v.get("variableFormerKeys", ())}
    return former | {fold(v["variableKey"]): v for v in reversed(variables)}


def _choices(
    context: Context, path: str, block: VariableJson, variable_type: VariableType
) -> dict[Decimal, str] | None:
    if variable_type is VariableType.BOOLEAN:
        return {ZERO: "No", ONE: "Yes"}
    for field in ("variableDefaultValue", "variableHiddenValue"):
        if isinstance(block.get(field), bool):
            context.refuse(f"{path}.{field}", f"{block['name']} takes numbers, not true or false.")
    options, options_path = block.get("variableOptions", []), f"{path}.variableOptions"
    if variable_type is VariableType.NUMBER:
        if options and "variableType" not in block:
            context.refuse(options_path, 'A variable with options needs variableType "select".')
        return None
    choices = {Decimal(o["value"]): o.get("label") or plain(Decimal(o["value"])) for o in options}
    if not choices:
        context.refuse(options_path, f"{block['name']} needs at least one option to select.")
    elif len(choices) < len(options):
        context.refuse(options_path, f"Two options of {block['name']} have the same value.")
    return choices


def _check_key(context: Context, path: str, block: VariableJson) -> None:
    key = block["variableKey"]
    if fold(key) in CONSTANTS or code_id(key) in (*context.codes, ORIG_PRICE_ID):
        message = f"{quoted(key)} has a meaning of its own in formulas. Choose another key."
        context.refuse(path, message, "reserved-key")
    owner = context.variables_by_key[fold(key)]
    if owner is not block:
        former = context.before.variables_by_key.get(fold(key)) if context.before else None
        if former and former.id == block["id"]:  # the other one has just taken it
            path = next(f"{at}.variableKey" for at, it in context.blocks if it is owner)
        message = f"{owner['name']} and {block['name']} both have the key {quoted(key)}."
        context.refuse(path, message, "key-taken")


def _check_values(context: Context, path: str, variable: Variable, is_computed: bool) -> None:
    low, high, default_path = variable.minimum, variable.maximum, f"{path}.variableDefaultValue"
    if low is not None and high is not None and low > high:
        message = f"The minimum of {variable.name}, {low}, is above its maximum, {high}."
        context.refuse(f"{path}.variableMin", message)
    elif variable.default is None:
        if not variable.enabled:
            context.refuse(default_path, f"{variable.name} needs a default to take while disabled.")
    elif not is_computed:
        with localcontext(WIDE):
            if fault := variable.check(variable.default):
                context.refuse(default_path, f"The default cannot be used. {fault.message}")


TYPE = BlockType("variable", Variable, VariableSchema(), _read)
