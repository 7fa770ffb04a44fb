"""The shape of a project's live picture, and of the colours and addresses that pictures have."""

import re

from marshmallow.fields import Nested

from cpq.document import fields
from cpq.document.fields import RecordSchema, about, checked_by, positive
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
    name = fields.Text()
    imageUrl = fields.Text(2_000_000, validate=is_image_url)
    color = fields.Text(60, validate=is_color)
    colorOptionId = fields.Id(metadata=about("The option whose choice colours the layer."))
    blockId = fields.Id(metadata=about("The option or variable that the layer depends on."))
    value = fields.Value(metadata=about("Shown only while this variant is chosen."))
    position = fields.Whole(validate=positive, metadata=about("Which of a modular's pieces."))
    atLeast = fields.Number(metadata=about("Shown from this value of the variable on."))
    left = fields.Number()
    right = fields.Number()
    top = fields.Number()
    bottom = fields.Number()
    width = fields.Number(validate=positive)
    height = fields.Number(validate=positive)


class DrawingSchema(RecordSchema[DrawingJson]):
    widthVariableId = fields.Id()
    heightVariableId = fields.Id()
    width = fields.Number(validate=positive, metadata=about("Where no variable gives it."))
    height = fields.Number(validate=positive, metadata=about("Where no variable gives it."))
    layers = fields.ListOf(Nested(LayerSchema), MAX_LAYERS, load_default=list)
