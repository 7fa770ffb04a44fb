"""What every type of pricing block has in a document, and what a type must supply."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NotRequired, TypedDict, TypeGuard, TypeVar

from cpq.document import fields
from cpq.document.fields import RecordSchema
from cpq.document.readers.context import Context
from cpq.pricing.blocks.block import Block


class BlockJson(TypedDict):
    id: str
    type: str
    name: str
    description: NotRequired[str]
    enabled: bool
    groupId: NotRequired[str]


BlockT = TypeVar("BlockT", bound=BlockJson)


class BlockSchema(RecordSchema[BlockT]):
    id = fields.Id("pb")
    type = fields.Text(required=True)
    name = fields.Text(required=True, blank=False)
    description = fields.Text(2000)
    enabled = fields.Flag(load_default=True)
    groupId = fields.Id()


@dataclass(frozen=True)
class BlockType(Generic[BlockT]):
    """One type of pricing block: the `type` that names it, its class, schema and reader."""

    name: str
    block_class: type[Block]
    schema: BlockSchema[BlockT]
    read: Callable[[Context, str, BlockT], tuple[BlockT, Block]]
    """Takes a block's path and the block. Gives its stored form, and its part of the model."""

    def has(self, block: BlockJson) -> TypeGuard[BlockT]:
        return block["type"] == self.name

    def among(self, blocks: list[BlockJson]) -> list[BlockT]:
        return [block for block in blocks if self.has(block)]


class CommonFields(TypedDict):
    id: str
    name: str
    enabled: bool
    group_id: str | None


def common_fields(block: BlockJson) -> CommonFields:
    """The arguments that every class of block is made with."""
    group_id = block.get("groupId")
    return CommonFields(
        id=block["id"], name=block["name"], enabled=block["enabled"], group_id=group_id
    )
