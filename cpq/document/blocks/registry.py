"""The list of pricing block types, and the schema field that takes a block of any of them."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError, fields

from cpq.document.blocks import base_price, price_group, price_table, unique_price, variable
from cpq.document.fields import (
    Json,
)
from cpq.errors import listed

BLOCK_TYPES = {
    "base-price": base_price.TYPE,
    "price-group": price_group.TYPE,
    "price-table": price_table.TYPE,
    "unique-price": unique_price.TYPE,
    "variable": variable.TYPE,
}


class PricingBlock(fields.Field[Json]):
    """A pricing block, checked by the schema that its `type` names."""

    def __init__(self, **options: Any) -> None:
        names = [type(t.schema).__name__.removesuffix("Schema") for t in BLOCK_TYPES.values()]
        shapes = [{"$ref": f"#/components/schemas/{name}"} for name in names]
        super().__init__(metadata={"oneOf": shapes}, **options)

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Json:
        if not isinstance(value, Mapping):
            raise ValidationError("Expected an object.")
        block_type = BLOCK_TYPES.get(str(value.get("type")))
        if block_type is None:
            raise ValidationError({"type": [f"Must be {listed(BLOCK_TYPES, 'or')}."]})
        block: Json = block_type.schema.load(value)
        return block
