"""Describes the live picture to the widget: layers that follow a shopper's choices.

It has no effect on a price, so it never blocks an edit: a layer of a deleted block is left out.
"""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Annotated, Any, cast

from msgspec import Meta

from cpq.pricing.blocks.variable import Variable, VariableType
from cpq.pricing.model.drawing import DrawingJson, LayerJson
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option, OptionType
from cpq.records import Record, described_as
from cpq.units import unit_named

# In order of preference.
_WIDTH_WORDS = ("width", "breite", "largeur", "ancho", "anchura", "w")
_HEIGHT_WORDS = (
    "height", "drop", "höhe", "hoehe", "hauteur", "alto", "altura", "h",
    "length", "länge", "longueur", "largo", "depth", "tiefe", "profondeur", "fondo",
)  # fmt: skip
# Their pictures are samples of a material or of one piece, and would hide the product.
_SAMPLED = (OptionType.SELECT_MATERIAL, OptionType.MODULAR)
_MOST_SWATCHES = 4


class _Drawing(DrawingJson, total=False):
    """An automatic drawing may have these too."""

    sampleOptionIds: list[str]
    showsInset: bool


class PublicDrawing(Record):
    width_variable_id: str | None
    height_variable_id: str | None
    width: Decimal | int | None
    height: Decimal | int | None
    height_factor: Annotated[Decimal, Meta(description="To the width's unit.")]
    layers: Sequence[Annotated[Mapping[str, Any], described_as("Layer")]]
    sample_option_ids: list[str]
    shows_inset: bool


def public_drawing(model: Model, variables: Mapping[str, Variable]) -> PublicDrawing | None:
    """The drawing, or None if there is only a still picture. `variables` are the public ones."""
    drawing = cast(_Drawing | None, model.drawing) or _automatic(model, variables)
    across = variables.get(drawing.get("widthVariableId", ""))
    down = variables.get(drawing.get("heightVariableId", ""))
    known = {*model.options, *variables}
    layers = [
        _with_known_color(layer, model)
        for layer in drawing["layers"]
        if "blockId" not in layer or layer["blockId"] in known
    ]
    if not layers:
        return None
    return PublicDrawing(
        width_variable_id=across.id if across else None,
        height_variable_id=down.id if down else None,
        width=drawing.get("width"),
        height=drawing.get("height"),
        height_factor=_conversion(down, across),
        layers=layers,
        sample_option_ids=drawing.get("sampleOptionIds", []),
        shows_inset=drawing.get("showsInset", False),
    )


def _with_known_color(layer: LayerJson, model: Model) -> dict[str, Any]:
    return {
        field: value
        for field, value in layer.items()
        if field != "colorOptionId" or value in model.options
    }


def _automatic(model: Model, variables: Mapping[str, Variable]) -> _Drawing:
    """A drawing for a project that has none, from its sizes and its variants' pictures."""
    across, down = _named(variables, _WIDTH_WORDS), _named(variables, _HEIGHT_WORDS)
    visual = [option for option in model.options.values() if _has(option, "color", "image_url")]
    stacked = [o for o in visual if o.type not in _SAMPLED and _has(o, "image_url")]
    finishes = [o for o in visual if o not in stacked and o.type is not OptionType.MODULAR]
    if across and down and across is not down:
        return {
            "widthVariableId": across.id,
            "heightVariableId": down.id,
            "layers": [{"colorOptionId": finishes[0].id} if finishes else {}],
            "sampleOptionIds": [o.id for o in visual if o not in finishes[:1]],
            "showsInset": model.image_url is not None,
        }
    layers: list[LayerJson] = [{"blockId": option.id} for option in stacked]
    if model.image_url and visual:
        layers.insert(0, {"imageUrl": model.image_url})
    elif finishes and not stacked:
        stacked = finishes[:_MOST_SWATCHES]
        layers = _swatches(stacked)
    return {"layers": layers, "sampleOptionIds": [o.id for o in visual if o not in stacked]}


def _swatches(options: Sequence[Option]) -> list[LayerJson]:
    """Cards that overlap around the middle of the picture, which is 640 by 480."""
    shifts = range(1 - len(options), len(options), 2)
    return [
        LayerJson(
            colorOptionId=option.id, left=190 + 55 * n, top=100 + 22 * n, width=260, height=280
        )
        for option, n in zip(options, shifts, strict=True)
    ]


def _has(option: Option, *looks: str) -> bool:
    return any(getattr(variant, look) for variant in option.variants.values() for look in looks)


def _named(variables: Mapping[str, Variable], words: tuple[str, ...]) -> Variable | None:
    """The size that has one of the words in its key or name, as width_mm and blindWidth have."""
    sizes = [
        (variable, re.split(r"[\W_]+", _spaced(f"{variable.key} {variable.name}").lower()))
        for variable in variables.values()
        if variable.type is not VariableType.BOOLEAN
    ]
    return next((size for word in words for size, own in sizes if word in own), None)


def _spaced(camel_case: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])", " ", camel_case)


def _conversion(source: Variable | None, target: Variable | None) -> Decimal:
    """Return the factor from one's unit to the other's, or 1 unless both are lengths."""
    one, other = (unit_named((v and v.unit) or "", rare_too=True) for v in (source, target))
    if one and other and one.measures == other.measures == "length":
        return round(one.size / other.size, 6)
    return Decimal(1)
