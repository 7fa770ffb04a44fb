"""Two columns of a table that read one variable in the same way: one of them has lost its own."""

from cpq.document.fields import Json
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.model.model import Model


def refuse_new_twin_columns(document: Json, before: Model, after: Model) -> None:
    """A document that has them already still loads and takes edits. The audit reports those."""
    for index, table in enumerate(after.blocks.values()):
        if not isinstance(table, PriceTable):
            continue
        former, has = before.blocks.get(table.id), table.column_counts
        had = former.column_counts if isinstance(former, PriceTable) else {}
        for column in reversed(table.variable_columns):
            kind = column.variable_id, column.match
            if has[kind] > max(had.get(kind, 0), 1):
                ids = [stored["id"] for stored in document["pricingBlocks"][index]["tableColumns"]]
                path = f"pricingBlocks[{index}].tableColumns[{ids.index(column.id)}]"
                message = (
                    f"Two columns of {quoted(table.name)} would both read "
                    f"{after.name_of(column.variable_id)} in the same way. "
                    "Give one another variable, or another match."
                )
                raise InvalidInputError(Fault("duplicate-column", path, message))
