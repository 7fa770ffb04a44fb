"""The base price in a document: its schema and its reader."""

from decimal import Decimal
from typing import NotRequired

from cpq.document import fields
from cpq.document.blocks.block import BlockJson, BlockSchema, BlockType, common_fields
from cpq.document.fields import NumberJson, one_of
from cpq.document.readers.context import Context
from cpq.pricing.blocks.base_price import BasePrice


class BasePriceJson(BlockJson):
    basePrice: NumberJson
    baseCurrency: NotRequired[str]


class BasePriceSchema(BlockSchema[BasePriceJson]):
    type = fields.Text(required=True, validate=one_of(["base-price"]))
    basePrice = fields.Number(required=True)
    baseCurrency = fields.Currency()


def _read(context: Context, path: str, block: BasePriceJson) -> tuple[BasePriceJson, BasePrice]:
    return block, BasePrice(**common_fields(block), amount=Decimal(block["basePrice"]))


TYPE = BlockType("base-price", BasePrice, BasePriceSchema(), _read)
