"""The base price in a document: its schema and its reader."""

from decimal import Decimal

from cpq.document.blocks.block import BlockSchema, BlockType, common_fields
from cpq.document.fields import (
    Currency,
    Json,
    Number,
    Text,
    one_of,
)
from cpq.document.readers.context import Context
from cpq.pricing.blocks.base_price import BasePrice


class BasePriceSchema(BlockSchema):
    type = Text(required=True, validate=one_of(["base-price"]))
    basePrice = Number(required=True)
    baseCurrency = Currency()


def _read(context: Context, path: str, block: Json) -> tuple[Json, BasePrice]:
    return block, BasePrice(**common_fields(block), amount=Decimal(block["basePrice"]))


TYPE = BlockType(BasePriceSchema(), _read)
