"""What every type of pricing block has in a document, and what a type must supply."""

from collections.abc import Callable
from dataclasses import dataclass

from cpq.document.fields import (
    Flag,
    Id,
    Json,
    Strict,
    Text,
)
from cpq.document.readers.context import Context
from cpq.pricing.evaluation import Block


class BlockSchema(Strict):
    id = Id("pb")
    type = Text(required=True)
    name = Text(required=True, blank=False)
    description = Text(2000)
    enabled = Flag(load_default=True)
    groupId = Id()


@dataclass(frozen=True, slots=True)
class BlockType:
    schema: BlockSchema
    read: Callable[[Context, str, Json], tuple[Json, Block]]
    """From the path of a block and the block, its stored form and its part of the model."""


def common_fields(block: Json) -> Json:
    """The arguments that every kind of block is made with."""
    return {
        "id": block["id"],
        "name": block["name"],
        "enabled": block["enabled"],
        "group_id": block.get("groupId"),
    }
