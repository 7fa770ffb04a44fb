"""A project's live picture as its document describes it. It has no effect on a price."""

from decimal import Decimal
from typing import Required, TypedDict


class LayerJson(TypedDict, total=False):
    name: str
    imageUrl: str
    color: str
    colorOptionId: str
    blockId: str
    value: str
    position: int
    atLeast: Decimal | int
    left: Decimal | int
    right: Decimal | int
    top: Decimal | int
    bottom: Decimal | int
    width: Decimal | int
    height: Decimal | int


class DrawingJson(TypedDict, total=False):
    widthVariableId: str
    heightVariableId: str
    width: Decimal | int
    height: Decimal | int
    layers: Required[list[LayerJson]]
