from collections.abc import Callable
from functools import cache
from typing import Any

from marshmallow import fields

from cpq.document import stand_alone
from cpq.document.fields import Flag, Json, Strict, Text, UncheckedList, load
from cpq.document.project import Project
from cpq.document.stand_alone import StandAloneFormulaSchema
from cpq.errors import CpqError, InvalidInputError
from cpq.pricing.explain.formula_with_values import values_used, with_values
from cpq.store.instance import current_instance
from cpq.store.projects import drafts, editions, stand_alone_formulas
from cpq.store.projects.editions import Edition
from cpq.store.projects.tables import ProjectRow
from cpq.web.access import Access
from cpq.web.api.calculations import MAX_BATCH_ITEMS
from cpq.web.api.shapes import FaultSchema, many, number_or_null, paged_reply, text
from cpq.web.calculating import Calculator, recording
from cpq.web.routing.incoming import LARGE_BODY, check_item_size, json_body, window
from cpq.web.routing.replies import failure, paged
from cpq.web.routing.resource import Resource

api = Resource(
    "Stand-alone formulas",
    "A formula with variables, and nothing else. Each is a project under the same id.",
    "/api/extensions/formula-pricing",
)


class FormulaCalculationSchema(Strict):
    formula_id = Text(required=True)
    variables = fields.Raw(metadata={"type": "object"})
    strict = Flag(metadata={"description": "Refuse unknown variables, instead of warning."})


class FormulaBatchSchema(Strict):
    formula_id = Text(metadata={"description": "For the items that name none."})
    items = UncheckedList(
        fields.Nested(FormulaCalculationSchema(partial=True)), MAX_BATCH_ITEMS, required=True
    )


_CALCULATION = FormulaCalculationSchema()
_FORMULA = dict(StandAloneFormulaSchema().declared_fields)
_RESULT: dict[str, fields.Field[Any]] = {
    "result": number_or_null(required=True),
    "formula": text(),
    "calculation": text(metadata={"description": "The formula with the values put in."}),
    "variables_used": fields.Dict(required=True),
    "currency": text(),
    "formatted": text(),
    "calculation_id": text(),
    "warnings": many(FaultSchema),
}


def _defaults() -> Json:
    instance = current_instance()
    return {
        "decimal_places": instance.formula_decimal_places,
        "currency": instance.formula_currency,
        "allow_negative": instance.formula_allow_negative,
    }


def _formula(row: ProjectRow, project: Project | None = None) -> Json:
    return {
        **stand_alone.formula_json(project or stand_alone_formulas.as_priced(row)),
        "version": row.published_version,
        "created_at": row.created_at,
        "updated_at": row.updated_at,
    }


def _edition(formula_id: str) -> Edition:
    return editions.find(stand_alone_formulas.checked_id(formula_id))


def _result(calculator: Calculator, body: object, edition_of: Callable[[str], Edition]) -> Json:
    asked = load(_CALCULATION, body)
    edition = edition_of(asked.pop("formula_id"))
    calculation = calculator.calculate(edition, asked)
    model, price = edition.model, calculation.price
    values = price.configuration["variables"]
    return {
        "result": price.total_price,
        "formula": model.formula.program.text,
        "calculation": with_values(model, values),
        "variables_used": values_used(model, values),
        "currency": price.currency,
        "formatted": price.formatted,
        "calculation_id": calculation.id,
        "warnings": calculation.reply()["warnings"],
    }


@api.route("GET /formulas", Access.EDIT, reply=paged_reply("formulas", StandAloneFormulaSchema))
def list_formulas() -> Json:
    """List formulas, oldest first"""
    return paged("formulas", stand_alone_formulas.page(window()), _formula)


@api.route("POST /formulas", Access.EDIT, body=StandAloneFormulaSchema, reply=_FORMULA, status=201)
def create_formula() -> Json:
    """Create a formula"""
    draft = stand_alone_formulas.create(stand_alone.new_project(json_body(LARGE_BODY), _defaults()))
    return _formula(draft.row, draft.project)


@api.route("GET /formulas/<formula_id>", Access.EDIT, reply=_FORMULA)
def read_stand_alone_formula(formula_id: str) -> Json:
    """Read a formula"""
    return _formula(drafts.get_row(stand_alone_formulas.checked_id(formula_id)))


@api.route(
    "PUT /formulas/<formula_id>",
    Access.EDIT,
    body=StandAloneFormulaSchema(partial=True),
    reply=_FORMULA,
)
def change_stand_alone_formula(formula_id: str) -> Json:
    """Change a formula, as a new version

    `variables`, if sent, replaces them all.
    """
    body, defaults = json_body(LARGE_BODY), _defaults()
    draft = stand_alone_formulas.change(
        formula_id, lambda it: stand_alone.changed_project(it, body, defaults)
    )
    return _formula(draft.row, draft.project)


@api.route("DELETE /formulas/<formula_id>", Access.EDIT)
def delete_formula(formula_id: str) -> Json:
    """Delete a formula with its versions and history"""
    drafts.delete(stand_alone_formulas.checked_id(formula_id), None)
    return {}


@api.route(
    "POST /validate",
    Access.EDIT,
    body=StandAloneFormulaSchema(partial=True),
    reply={"valid": fields.Boolean(required=True), "errors": many(FaultSchema)},
)
def validate_formula() -> Json:
    """Check a formula and its variables without saving"""
    try:
        stand_alone.new_project({"name": "Unnamed"} | json_body(LARGE_BODY), _defaults())
    except InvalidInputError as error:
        return {"valid": False, "errors": error.to_json()["details"]}
    return {"valid": True, "errors": []}


@api.route("POST /calculate", Access.EDIT, body=FormulaCalculationSchema, reply=_RESULT)
def calculate_formula() -> Json:
    """Calculate a formula"""
    with recording() as calculator:
        return _result(calculator, json_body(), _edition)


@api.route(
    "POST /calculate/batch",
    Access.EDIT,
    body=FormulaBatchSchema,
    reply={"results": fields.List(fields.Dict(), required=True)},
)
def calculate_formulas() -> Json:
    """Calculate up to 1,000 times

    Each result has its own `success`, and is a single calculation's reply or refusal.
    """
    batch = load(FormulaBatchSchema(), json_body(LARGE_BODY))
    shared, edition_of = {"formula_id": batch.get("formula_id")}, cache(_edition)

    def result(item: object) -> Json:
        try:
            check_item_size(item)
            body = shared | item if isinstance(item, dict) else item
            return {"success": True, **_result(calculator, body, edition_of)}
        except CpqError as error:
            return failure(error)

    with recording() as calculator:
        return {"results": [result(item) for item in batch["items"]]}
