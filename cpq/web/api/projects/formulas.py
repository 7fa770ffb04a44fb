"""The routes of stand-alone formulas, whose fields are named in snake_case."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache
from typing import Annotated, Any, TypedDict

from marshmallow import fields
from msgspec import UNSET, Meta, UnsetType

from cpq.document import stand_alone
from cpq.document.fields import Flag, Strict, Text, UncheckedList, load
from cpq.document.project import Project
from cpq.document.stand_alone import StandAloneFormulaSchema
from cpq.errors import FaultJson, InvalidInputError
from cpq.exact_json import Json
from cpq.pricing.explain.formula_with_values import Values, values_used, with_values
from cpq.records import Record, Time, any_of, described_as
from cpq.store.db.paging import Page
from cpq.store.instance import current_instance
from cpq.store.projects import drafts, editions, stand_alone_formulas
from cpq.store.projects.editions import Edition
from cpq.store.projects.tables import ProjectRow
from cpq.web.access import Access
from cpq.web.calculating import Calculator, recording
from cpq.web.routing import batches
from cpq.web.routing.incoming import LARGE_BODY, json_body, window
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
        fields.Nested(FormulaCalculationSchema(partial=True)), batches.MAX_ITEMS, required=True
    )


_CALCULATION = FormulaCalculationSchema()


class StandAloneFormula(Record, rename=None, kw_only=True):
    id: str
    name: str
    description: str | UnsetType = UNSET
    formula: str
    variables: dict[str, Annotated[Mapping[str, Any], described_as("FormulaVariable")]]
    decimal_places: int
    currency: str
    allow_negative: bool
    version: int | None
    created_at: Time
    updated_at: Time


class Validation(Record):
    valid: bool
    errors: list[FaultJson]


class FormulaResult(TypedDict):
    result: Decimal | None
    formula: str
    calculation: Annotated[str, Meta(description="The formula with the values put in.")]
    variables_used: Values
    currency: str
    formatted: str
    calculation_id: str
    warnings: list[FaultJson]


ResultOrFailure = Annotated[Any, described_as("CalculateFormulaReply", "Failure"), any_of("object")]


def _defaults() -> Json:
    instance = current_instance()
    return {
        "decimal_places": instance.formula_decimal_places,
        "currency": instance.formula_currency,
        "allow_negative": instance.formula_allow_negative,
    }


def _formula(row: ProjectRow, project: Project | None = None) -> StandAloneFormula:
    return StandAloneFormula(
        **stand_alone.formula_json(project or stand_alone_formulas.as_priced(row)),
        version=row.published_version,
        created_at=row.created_at,
        updated_at=row.updated_at,
    )


def _edition(formula_id: str) -> Edition:
    return editions.find(stand_alone_formulas.checked_id(formula_id))


def _result(
    calculator: Calculator, body: object, edition_of: Callable[[str], Edition]
) -> FormulaResult:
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


@api.route("GET /formulas", Access.EDIT, field="formulas")
def list_formulas() -> Page[StandAloneFormula]:
    """List formulas, oldest first"""
    return stand_alone_formulas.page(window()).map(_formula)


@api.route("POST /formulas", Access.EDIT, body=StandAloneFormulaSchema, status=201)
def create_formula() -> StandAloneFormula:
    """Create a formula"""
    draft = stand_alone_formulas.create(stand_alone.new_project(json_body(LARGE_BODY), _defaults()))
    return _formula(draft.row, draft.project)


@api.route("GET /formulas/<formula_id>", Access.EDIT)
def read_stand_alone_formula(formula_id: str) -> StandAloneFormula:
    """Read a formula"""
    return _formula(drafts.get_row(stand_alone_formulas.checked_id(formula_id)))


@api.route("PUT /formulas/<formula_id>", Access.EDIT, body=StandAloneFormulaSchema(partial=True))
def change_stand_alone_formula(formula_id: str) -> StandAloneFormula:
    """Change a formula, as a new version

    `variables`, if sent, replaces them all.
    """
    body, defaults = json_body(LARGE_BODY), _defaults()
    draft = stand_alone_formulas.change(
        formula_id, lambda it: stand_alone.changed_project(it, body, defaults)
    )
    return _formula(draft.row, draft.project)


@api.route("DELETE /formulas/<formula_id>", Access.EDIT)
def delete_formula(formula_id: str) -> None:
    """Delete a formula with its versions and history"""
    drafts.delete(stand_alone_formulas.checked_id(formula_id), None)


@api.route("POST /validate", Access.EDIT, body=StandAloneFormulaSchema(partial=True))
def validate_formula() -> Validation:
    """Check a formula and its variables without saving"""
    try:
        stand_alone.new_project({"name": "Unnamed"} | json_body(LARGE_BODY), _defaults())
    except InvalidInputError as error:
        return Validation(False, error.to_json()["details"])
    return Validation(True, [])


@api.route("POST /calculate", Access.EDIT, body=FormulaCalculationSchema)
def calculate_formula() -> FormulaResult:
    """Calculate a formula"""
    with recording() as calculator:
        return _result(calculator, json_body(), _edition)


@api.route("POST /calculate/batch", Access.EDIT, body=FormulaBatchSchema, field="results")
def calculate_formulas() -> list[ResultOrFailure]:
    """Calculate up to 1,000 times

    Each result has its own `success`, and is a single calculation's reply or refusal.
    """
    batch = load(FormulaBatchSchema(), json_body(LARGE_BODY))
    shared, edition_of = {"formula_id": batch.get("formula_id")}, cache(_edition)

    def calculate(item: object) -> FormulaResult:
        return _result(calculator, shared | item if isinstance(item, dict) else item, edition_of)

    with recording() as calculator:
        return list(batches.results(calculate, batch["items"]))
