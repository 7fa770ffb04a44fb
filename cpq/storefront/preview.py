"""What a merchant sees behind a price: each block's value, subtotals and the rows that matched."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal, localcontext
from typing import Any

from cpq.errors import CpqError
from cpq.formula.numbers import WIDE, as_result
from cpq.pricing.configuration import resolve
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.customers.remarks import on_price
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.model import Model
from cpq.pricing.request import Request
from cpq.pricing.result import ConfigurationError
from cpq.storefront.list_note import price_with_note


def insight(model: Model, body: Mapping[str, object], buyer: Buyer = ANYONE) -> dict[str, Any]:
    with localcontext(WIDE):
        configuration = resolve(Request(model, body, for_shopper=False, buyer=buyer))
        values = configuration.values
        remarks = []
        try:
            priced = price_with_note(configuration)
            outcome: dict[str, object] = {"price": priced.to_json(), "error": None}
            if priced.price_selection:
                remarks = [it.to_json() for it in on_price(model, buyer, priced.price_selection)]
        except ConfigurationError as error:
            outcome = {"price": None, "error": error.to_json()}
        # Taken first, as asking for every block's value also looks up tables that were not reached.
        matched_rows = _matched_rows(model, values)
        return {
            **outcome,
            "matchedRows": matched_rows,
            "remarks": remarks,
            "subtotals": {
                str(index): as_result(values[node])
                for index, node in model.formula.program.tree.brackets.items()
                if isinstance(values.get(node), Decimal)
            },
            "worths": _block_values(model, values),
        }


def _matched_rows(model: Model, values: Evaluation) -> list[dict[str, Any]]:
    return [
        {
            "blockId": table.id,
            "blockName": table.name,
            "rowId": row.id,
            "keys": table.keys_of(row, values),
        }
        for table_id, rows in values.matched_rows.items()
        if (table := model.tables.get(table_id))
        for row in rows
    ]


def _block_values(model: Model, values: Evaluation) -> dict[str, Decimal]:
    found = {}
    for block_id in model.blocks:
        with suppress(CpqError):
            found[block_id] = as_result(values[block_id])
    return found
