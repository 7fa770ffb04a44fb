"""Refuses an edit that makes two columns of a table read one variable in the same way."""

from cpq.document.blocks import price_table
from cpq.document.schemas.project import Document
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.pricing.model.model import Model


def refuse_new_twin_columns(document: Document, before: Model, after: Model) -> None:
    """A document that has them already still loads and takes edits. The audit reports those."""
    for index, block in enumerate(document["pricingBlocks"]):
        if not price_table.TYPE.has(block):
            continue
        table, former = after.tables[block["id"]], before.tables.get(block["id"])
        has, had = table.column_counts, former.column_counts if former else {}
        for column in reversed(table.variable_columns):
            kind = column.variable_id, column.match
            if has[kind] > max(had.get(kind, 0), 1):
                ids = [stored["id"] for stored in block["tableColumns"]]
                path = f"pricingBlocks[{index}].tableColumns[{ids.index(column.id)}]"
                message = (
                    f"Two columns of {quoted(table.name)} would both read "
                    f"{after.name_of(column.variable_id)} in the same way. "
                    "Give one another variable, or another match."
                )
                raise InvalidInputError(Fault("duplicate-column", path, message))
