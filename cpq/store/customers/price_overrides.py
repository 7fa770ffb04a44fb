"""Checks the `priceStrategy` and `priceFormula` that a customer or a group has of its own."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

from sqlalchemy import select

from cpq.document import fields
from cpq.document.readers.context import is_blank
from cpq.errors import InvalidInputError
from cpq.exact_json import Json
from cpq.formula.compiler import Options
from cpq.formula.errors import FormulaError
from cpq.formula.names import Names
from cpq.formula.program import compile_formula
from cpq.pricing.customers.buyer import Strategy
from cpq.pricing.customers.codes import STANDARD_CODES, CodeScope, by_id
from cpq.records import described_as
from cpq.store.customers import entry_checks
from cpq.store.db.columns import to_column
from cpq.store.db.database import db
from cpq.store.projects import editions
from cpq.store.projects.tables import ProjectRow

Formula = str | list[Annotated[dict[str, Any], described_as("Token")]]


class OverridesSchema(fields.Strict):
    priceStrategy = fields.Text(validate=fields.one_of([*Strategy, ""]))
    priceFormula = fields.FormulaSource()


def checked_overrides(
    checked: Json, former_formula: Formula | None, likely_ids: Sequence[str]
) -> dict[str, str | None]:
    """Return both by column. The formula is kept as written: each project looks up its names."""
    source = checked.get("priceFormula")
    formula = None if is_blank(source) else to_column(source)
    if formula and formula != to_column(former_formula):
        _check_formula(checked["priceFormula"], likely_ids)
    return {"price_strategy": checked.get("priceStrategy") or None, "price_formula": formula}


def _check_formula(source: str | list[object], likely_ids: Sequence[str]) -> None:
    """Refuse a formula that compiles in no project, with the fault found furthest into it."""
    errors = []
    for scope in _scopes(likely_ids):
        try:
            compile_formula(source, scope, Options())
        except FormulaError as error:
            errors.append(error)
            if error.code != "unknown-name":
                break
        else:
            return
    furthest = max(errors, key=lambda error: (error.token_index, bool(error.suggestion)))
    raise InvalidInputError(furthest.as_fault("priceFormula"))


def _scopes(likely_ids: Sequence[str]) -> Iterator[CodeScope]:
    yield CodeScope(Names(()), {}, by_id(STANDARD_CODES))
    for project_id in dict.fromkeys([*likely_ids, *db.session.scalars(select(ProjectRow.id))]):
        model = editions.find(project_id, "draft").model
        codes = by_id([*model.policy.codes.values(), *entry_checks.stored_codes(project_id)])
        yield CodeScope(model.names, model.keys, codes)
