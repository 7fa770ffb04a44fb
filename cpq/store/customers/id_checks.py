"""Checks the ids that a request gives: some must exist already, and some must not."""

from cpq.document.edits import refuse_change_of
from cpq.errors import ConflictError, Fault, InvalidInputError, quoted
from cpq.exact_json import Json
from cpq.store.customers.tables import CustomerRow, GroupRow, PriceEntryRow
from cpq.store.db.database import db
from cpq.store.db.table import Table
from cpq.store.projects.tables import ProjectRow

_NOUNS: dict[type[Table], str] = {
    CustomerRow: "customer",
    GroupRow: "group",
    ProjectRow: "project",
    PriceEntryRow: "price entry",
}


def refuse_unknown(table: type[Table], row_id: str | None, path: str) -> None:
    if row_id is not None and db.session.get(table, row_id) is None:
        message = f"There is no {_NOUNS[table]} {quoted(row_id)}."
        raise InvalidInputError(Fault(f"unknown-{_NOUNS[table]}", path, message))


def refuse_taken(table: type[Table], row_id: str, within: str | None = None) -> None:
    if db.session.get(table, (within, row_id) if within else row_id):
        message = f"A {_NOUNS[table]} with the id {quoted(row_id)} exists already."
        raise ConflictError("id-taken", message, [Fault("id-taken", "id", message)])


def refuse_new_id(row_id: str, changes: Json) -> None:
    refuse_change_of("id", {"id": row_id}, changes)
