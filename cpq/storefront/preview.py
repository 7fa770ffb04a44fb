"""Explains a price to its merchant: each block's value, subtotals and the rows that matched."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal, localcontext
from typing import Annotated

from msgspec import Meta

from cpq.errors import CpqError, FaultJson, Problem
from cpq.formula.numbers import WIDE, as_result
from cpq.pricing.configuration import resolve
from cpq.pricing.customers.buyer import Buyer
from cpq.pricing.customers.remarks import on_price
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.model import Model
from cpq.pricing.request import Request
from cpq.pricing.result import ConfigurationError, PriceJson
from cpq.records import Record
from cpq.storefront.list_note import price_with_note


class MatchedRow(Record):
    block_id: str
    block_name: str
    row_id: str
    keys: list[str]


class Insight(Record):
    price: PriceJson | None
    error: Problem | None
    matched_rows: list[MatchedRow]
    remarks: Annotated[list[FaultJson], Meta(description="On prices that are passed over.")]
    subtotals: Annotated[dict[str, Decimal], Meta(description="By opening bracket's token index.")]
    worths: Annotated[dict[str, Decimal], Meta(description="Each block's value, by its id.")]
    revision: int | None


def insight(
    model: Model, revision: int | None, body: Mapping[str, object], buyer: Buyer
) -> Insight:
    """Price a calculate body with nothing withheld, and say how the price came about."""
    with localcontext(WIDE):
        configuration = resolve(Request(model, body, for_shopper=False, buyer=buyer))
        values = configuration.values
        price, problem, remarks = None, None, []
        try:
            priced = price_with_note(configuration)
            price = PriceJson(priced.to_json())
            if priced.price_selection:
                remarks = [it.to_json() for it in on_price(model, buyer, priced.price_selection)]
        except ConfigurationError as error:
            problem = error.to_json()
        # Taken first, as asking for every block's value also looks up tables that were not reached.
        matched_rows = _matched_rows(model, values)
        subtotals = {
            str(index): as_result(values[node])
            for index, node in model.formula.program.tree.brackets.items()
            if isinstance(values.get(node), Decimal)
        }
        worths = _block_values(model, values)
        return Insight(price, problem, matched_rows, remarks, subtotals, worths, revision)


def _matched_rows(model: Model, values: Evaluation) -> list[MatchedRow]:
    return [
        MatchedRow(table.id, table.name, row.id, table.keys_of(row, values))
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
