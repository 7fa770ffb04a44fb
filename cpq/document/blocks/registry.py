"""The list of pricing block types, and the schema field that takes a block of any of them."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields

from cpq.document.blocks import base_price, price_group, price_table, unique_price, variable
from cpq.document.blocks.block import BlockJson, BlockType
from cpq.errors import listed

_TYPES: list[BlockType[Any]] = [
    base_price.TYPE,
    price_group.TYPE,
    price_table.TYPE,
    unique_price.TYPE,
    variable.TYPE,
]
BLOCK_TYPES = {block_type.name: block_type for block_type in _TYPES}


class PricingBlock(fields.Field[BlockJson]):
    """A pricing block, checked by the schema that its `type` names."""

    def __init__(self, **options: Any) -> None:
        names = [type(t.schema).__name__.removesuffix("Schema") for t in BLOCK_TYPES.values()]
        shapes = [{"$ref": f"#/components/schemas/{name}"} for name in names]
        super().__init__(metadata={"oneOf": shapes}, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> BlockJson:
        if not isinstance(value, Mapping):
            raise ValidationError("Expected an object.")
        block_type = BLOCK_TYPES.get(str(value.get("type")))
        if block_type is None:
            raise ValidationError({"type": [f"Must be {listed(BLOCK_TYPES, 'or')}."]})
        block: BlockJson = block_type.schema.load(value)
        return block
