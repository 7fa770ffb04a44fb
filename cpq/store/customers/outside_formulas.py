"""Finds the formulas of customers, groups and price entries that name a project's blocks."""

from collections.abc import Iterator

from sqlalchemy import func, select

from cpq.errors import quoted
from cpq.formula.errors import FormulaError
from cpq.pricing.model.model import Model
from cpq.records import Record
from cpq.store.customers.tables import CustomerRow, GroupRow, PriceEntryRow
from cpq.store.db.database import db
from cpq.store.projects import editions


class OutsideFormula(Record):
    owner: str
    """Whose it is, in words."""
    block_ids: list[str]
    fault: str | None
    """Why it does not work on the draft as it does on the published version."""


def find(project_id: str) -> Iterator[OutsideFormula]:
    """Each different formula of a group, a customer or a price entry that names a block."""
    draft, on_sale = (editions.find(project_id, wanted).model for wanted in ("draft", None))
    for owner, source in _sources(project_id):
        (was, _), (reads, error) = _read(on_sale, source), _read(draft, source)
        if was and not error and reads != was:
            error = "A name in it has lost the block that it stood for."
        if was or reads:
            yield OutsideFormula(owner, reads, error if was else None)


def _read(model: Model, source: str) -> tuple[list[str], str | None]:
    try:
        reads = model.outside_formula(source, True).reads
    except FormulaError as error:
        return [], error.message
    return [key for key in reads if key in model.blocks or key in model.options], None


def _sources(project_id: str) -> Iterator[tuple[str, str]]:
    for noun, table in (("group", GroupRow), ("customer", CustomerRow)):
        owners = select(table.price_formula, func.min(table.name), func.count())
        for source, name, count in db.session.execute(owners.group_by(table.price_formula)):
            others = f" and {count - 1:,} more" if count > 1 else ""
            if source:
                yield f"the formula of the {noun} {quoted(name)}{others}", source
    for column in (PriceEntryRow.price_formula, PriceEntryRow.condition):
        entries = select(PriceEntryRow.code, column).filter_by(project_id=project_id).distinct()
        for code, source in db.session.execute(entries):
            if source:
                yield f"a {code} entry under Customers", source
