"""A table's rows as the project holds them now."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from cpq.document.edits import find_part
from cpq.document.project import Project
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.exact_json import Json
from cpq.exchange.sheets.amounts import Formula, Label
from cpq.exchange.sheets.keys import SizeKey
from cpq.exchange.sheets.rows import Keys
from cpq.exchange.sheets.target import Target
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.model.model import Model

Price = Decimal | Formula | Label | None


class StoredRow(NamedTuple):
    keys: Keys
    price: Price
    fields: Json


def find_table(project: Project, block_id: str) -> Json:
    block: Json = dict(find_part(project.document, "pricingBlocks", block_id)[1])
    if block["type"] != "price-table":
        message = f"{quoted(block['name'])} is not a price table."
        raise InvalidInputError(Fault("not-a-table", "", message))
    return block


def stored_rows(model: Model, block: Json, target: Target) -> Iterator[StoredRow]:
    table = model.tables[block["id"]]
    order = sorted(range(len(target.keys)), key=lambda n: isinstance(target.keys[n], SizeKey))
    positions = [order.index(n) for n in range(len(order))]
    for fields, row in zip(block["tableRows"], table.index.rows, strict=True):
        cells = (*row.choices, *row.sizes)
        price = row.price
        yield StoredRow(
            tuple([cells[n] for n in positions]),
            Formula(price.program.text.strip())
            if isinstance(price, PlacedFormula)
            else Label(price)
            if isinstance(price, str)
            else price,
            fields,
        )
