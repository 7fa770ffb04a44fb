"""A price group in a document: its schema and its reader."""

from cpq.document import fields
from cpq.document.blocks.block import BlockJson, BlockSchema, BlockType, common_fields
from cpq.document.fields import one_of
from cpq.document.readers.context import Context
from cpq.pricing.blocks.price_group import PriceGroup


class PriceGroupSchema(BlockSchema[BlockJson]):
    type = fields.Text(required=True, validate=one_of(["price-group"]))


def _read(context: Context, path: str, block: BlockJson) -> tuple[BlockJson, PriceGroup]:
    return block, PriceGroup(**common_fields(block), member_ids=tuple(context.members[block["id"]]))


TYPE = BlockType("price-group", PriceGroup, PriceGroupSchema(), _read)
