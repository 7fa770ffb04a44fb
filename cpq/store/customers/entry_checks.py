"""Keeps a project's draft consistent with its price entries, which are stored apart from it."""

from sqlalchemy import func, select

from cpq.document.schemas.project import Document
from cpq.errors import ConflictError, Fault, quoted
from cpq.formula.errors import FormulaError
from cpq.pricing.customers.buyer import Entry
from cpq.pricing.customers.candidates import check_entry
from cpq.pricing.customers.codes import STANDARD_CODES, by_id
from cpq.pricing.model.model import Model
from cpq.store.customers.buyers import entry_of
from cpq.store.customers.tables import PriceEntryRow
from cpq.store.db.database import db


def stored_codes(project_id: str) -> list[str]:
    query = select(PriceEntryRow.code).filter_by(project_id=project_id).distinct()
    return sorted(db.session.scalars(query))


def declare_codes(document: Document, stored: list[str]) -> None:
    """List in the document's settings the codes that entries brought, so they can be named."""
    settings = document["settings"]
    codes = by_id([*STANDARD_CODES, *settings.get("priceCodes", ()), *stored])
    if own := list(codes.values())[len(STANDARD_CODES) :]:
        settings["priceCodes"] = own


def refuse_breaking_entries(before: Model, after: Model) -> None:
    """Raise ConflictError if an edit removes what the formula of a price entry names."""
    if _nameable(before) <= _nameable(after) and before.price_varies >= after.price_varies:
        return
    for entry in _one_of_each_kind(after.id):
        try:
            check_entry(after, entry)
        except FormulaError as error:
            message = (
                f"This would break the {entry.code} entry {quoted(entry.id)} under Customer "
                f"prices. Change or delete that entry first. {error.message}"
            )
            fault = Fault("entry-broken", "priceEntries", message)
            raise ConflictError("entry-broken", message, [fault]) from None


def _nameable(model: Model) -> set[object]:
    options = model.options.values()
    return {
        *model.blocks,
        *((option.id, option.type) for option in options),
        *((option.id, option.type, value) for option in options for value in option.variants),
    }


def _one_of_each_kind(project_id: str) -> list[Entry]:
    formulas = (PriceEntryRow.price_formula, PriceEntryRow.condition)
    any_of = (PriceEntryRow.id, PriceEntryRow.price)
    query = select(*(func.min(column).label(column.key) for column in any_of), PriceEntryRow.code)
    query = query.add_columns(*formulas).filter_by(project_id=project_id)
    return list(map(entry_of, db.session.execute(query.group_by(PriceEntryRow.code, *formulas))))
