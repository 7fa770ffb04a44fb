"""The shape of a project's live picture, and of the colours and addresses that pictures have."""

import re

from marshmallow import fields

from cpq.document.fields import (
    Id,
    ListOf,
    Number,
    RecordSchema,
    Text,
    Value,
    Whole,
    checked_by,
    positive,
)
from cpq.pricing.model.drawing import DrawingJson, LayerJson

MAX_LAYERS = 200

_COLOR = r"#(?:[0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})|[a-z]+|(?:rgb|hsl)a?\([\w\s.,%/]+\)"
is_color = checked_by(
    re.compile(_COLOR, re.I).fullmatch, "{} is not a colour. Write it like #a0522d."
)
is_image_url = checked_by(
    re.compile(r"(?:https?://|data:image/)[^\x00-\x1f]+|[^:\x00-\x1f]*", re.I).fullmatch,
    "{} is not a picture's address. It must start with https://, http://, / or data:image/.",
)


class LayerSchema(RecordSchema[LayerJson]):
    name = Text()
    imageUrl = Text(2_000_000, validate=is_image_url)
    color = Text(60, validate=is_color)
    colorOptionId = Id(metadata={"description": "The option whose choice colours the layer."})
    blockId = Id(metadata={"description": "The option or variable that the layer depends on."})
    value = Value(metadata={"description": "Shown only while this variant is chosen."})
    position = Whole(validate=positive, metadata={"description": "Which of a modular's pieces."})
    atLeast = Number(metadata={"description": "Shown from this value of the variable on."})
    left = Number()
    right = Number()
    top = Number()
    bottom = Number()
    width = Number(validate=positive)
    height = Number(validate=positive)


class DrawingSchema(RecordSchema[DrawingJson]):
    widthVariableId = Id()
    heightVariableId = Id()
    width = Number(validate=positive, metadata={"description": "Where no variable gives it."})
    height = Number(validate=positive, metadata={"description": "Where no variable gives it."})
    layers = ListOf(fields.Nested(LayerSchema), MAX_LAYERS, load_default=list)
