"""Converts between a stand-alone formula with its variables and the project that stores it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Required, TypedDict
from uuid import uuid4

from marshmallow.fields import Boolean, DateTime, Integer, Nested
from marshmallow.validate import Range

from cpq.document import edits, fields
from cpq.document.blocks import variable
from cpq.document.blocks.block import BlockJson
from cpq.document.fields import MAX_VARIANTS, NumberJson, RecordSchema, one_of, positive
from cpq.document.project import Project, read_document
from cpq.errors import Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.pricing.blocks.variable import VariableType
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES

_SETTINGS = {
    "decimal_places": "decimalPlaces",
    "currency": "currency",
    "allow_negative": "allowNegative",
}
_VARIABLE_FIELDS = {
    "type": "variableType",
    "default": "variableDefaultValue",
    "min": "variableMin",
    "max": "variableMax",
    "step": "variableStep",
    "options": "variableOptions",
    "unit": "variableUnit",
    "description": "description",
}


class FormulaVariableJson(TypedDict, total=False):
    type: Required[str]
    default: NumberJson | bool
    min: NumberJson
    max: NumberJson
    step: NumberJson
    options: list[variable.VariableOptionJson]
    unit: str
    description: str


class FormulaVariableSchema(RecordSchema[FormulaVariableJson]):
    type = fields.Text(load_default=VariableType.NUMBER.value, validate=one_of(VariableType))
    default = variable.NumberOrFlag()
    min = fields.Number()
    max = fields.Number()
    step = fields.Number(validate=positive)
    options = fields.ListOf(Nested(variable.VariableOptionSchema), MAX_VARIANTS)
    unit = fields.Text(40)
    description = fields.Text(2000)


class StandAloneFormulaJson(TypedDict, total=False):
    id: str
    name: Required[str]
    description: str
    formula: Required[str]
    variables: Required[dict[str, FormulaVariableJson]]
    decimal_places: int
    currency: str
    allow_negative: bool


class StandAloneFormulaSchema(RecordSchema[StandAloneFormulaJson]):
    id = fields.Id()
    name = fields.Text(required=True, blank=False)
    description = fields.Text(2000)
    formula = fields.Text(200_000, required=True, blank=False)
    variables = fields.MapOf(
        variable.VariableKey(), Nested(FormulaVariableSchema), load_default=dict
    )
    decimal_places = fields.Whole(validate=Range(0, MAX_DECIMAL_PLACES))
    currency = fields.Currency()
    allow_negative = fields.Flag()

    # What a reply adds. It is ignored when a formula is sent back.
    success = Boolean(dump_only=True)
    version = Integer(dump_only=True, allow_none=True)
    created_at = DateTime(dump_only=True)
    updated_at = DateTime(dump_only=True)


def formula_json(project: Project) -> Json:
    document, settings = project.document, project.model.settings
    described = {"description": document["description"]} if "description" in document else {}
    return {
        "id": document["id"],
        "name": document["name"],
        **described,
        "formula": edits.formula_text(project),
        "variables": {
            block["variableKey"]: {"type": VariableType.NUMBER.value}
            | {ours: block.get(its) for ours, its in _VARIABLE_FIELDS.items() if its in block}
            for block in variable.TYPE.among(document["pricingBlocks"])
        },
        "decimal_places": settings.decimal_places,
        "currency": settings.currency,
        "allow_negative": settings.allow_negative,
    }


def new_project(body: Json, defaults: Json) -> Project:
    checked = _checked(body, defaults)
    parts = _parts(checked, [])
    parts["settings"]["public"] = False
    with _own_paths(checked):
        return read_document({"id": checked.get("id", str(uuid4())), **parts})


def changed_project(draft: Project, changes: Json, defaults: Json) -> Project:
    """`variables`, if sent, are all the variables. What was added in the builder stays."""
    edits.refuse_change_of("id", draft.document, changes)
    checked = _checked(formula_json(draft) | changes, defaults)
    with _own_paths(checked):
        return edits.change_project(draft, _parts(checked, draft.document["pricingBlocks"]))


def _checked(body: Json, defaults: Json) -> StandAloneFormulaJson:
    given = {name: value for name, value in body.items() if value is not None}
    return StandAloneFormulaSchema().check(defaults | given)


def _parts(checked: StandAloneFormulaJson, blocks: list[BlockJson]) -> Json:
    """The fields of the project, as a request would send them: None unsets."""
    former = {block["variableKey"]: block for block in variable.TYPE.among(blocks)}
    variables = [
        {**former.get(key, {"type": "variable", "name": key, "variableKey": key})}
        | {its: sent.get(ours) for ours, its in _VARIABLE_FIELDS.items()}
        for key, sent in checked["variables"].items()
    ]
    return {
        "name": checked["name"],
        "description": checked.get("description"),
        "settings": {its: checked.get(ours) for ours, its in _SETTINGS.items()},
        "pricingBlocks": [*variables, *(block for block in blocks if not variable.TYPE.has(block))],
        "formula": checked["formula"],
    }


@contextmanager
def _own_paths(checked: StandAloneFormulaJson) -> Iterator[None]:
    """Say where a fault is in what was sent, not in the project that was made of it."""
    keys, names = list(checked["variables"]), {v: k for k, v in _VARIABLE_FIELDS.items()}

    def own(fault: Fault) -> Fault:
        place = re.match(r"pricingBlocks\[(\d+)\]\.?(\w*)", fault.path)
        if place is None or int(place[1]) >= len(keys):
            return fault
        path = f"variables.{keys[int(place[1])]}.{names.get(place[2], '')}"
        return replace(fault, path=path.removesuffix("."))

    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(*map(own, error.faults)) from None
