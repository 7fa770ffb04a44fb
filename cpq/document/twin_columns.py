"""Two columns of a table that read one variable in the same way: one of them has lost its own."""

from collections import Counter

from cpq.document.fields import Json
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.table_index import Match
from cpq.pricing.model import Model


def refuse_new_twin_columns(document: Json, before: Model, after: Model) -> None:
    """A document that has them already still loads and takes edits. The audit reports those."""
    for index, table in enumerate(after.blocks.values()):
        if not isinstance(table, PriceTable):
            continue
        had, has = _column_counts(before.blocks.get(table.id)), _column_counts(table)
        for column in reversed(table.variable_columns):
            kind = column.variable_id, column.match
            if has[kind] > max(had[kind], 1):
                ids = [stored["id"] for stored in document["pricingBlocks"][index]["tableColumns"]]
                path = f"pricingBlocks[{index}].tableColumns[{ids.index(column.id)}]"
                message = (
                    f"Two columns of {quoted(table.name)} would both read "
                    f"{after.name_of(column.variable_id)} in the same way. "
                    "Give one another variable, or another match."
                )
                raise InvalidInputError(Fault("duplicate-column", path, message))


def _column_counts(block: object) -> Counter[tuple[str, Match]]:
    columns = block.variable_columns if isinstance(block, PriceTable) else ()
    return Counter((column.variable_id, column.match) for column in columns)
