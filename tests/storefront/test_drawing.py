from decimal import Decimal

import pytest

import cpq
from cpq import demos
from cpq.document.pictures import picture_ids
from tests.documents import base, option, project, rejection, variable
from tests.storefront.descriptions import described

PAINT = option("Paint", variants=[{"value": "red", "color": "red"}])


def drawn(*blocks, **fields):
    return described(cpq.load({**project(base(1), *blocks), **fields}).model)["drawing"]


@pytest.mark.parametrize(
    ("across", "down"),
    [("Width", "Drop"), ("Breite", "Hoehe"), ("blindWidth", "height_mm"), ("W", "H")],
)
def test_sizes_are_known_by_their_names(across, down):
    drawing = drawn(variable(down, 1), variable(across, 1), PAINT)
    assert (drawing["widthVariableId"], drawing["heightVariableId"], drawing["layers"]) == (
        across.lower(),
        down.lower(),
        [{"colorOptionId": "paint"}],
    )


def test_colours_are_swatches_or_else_samples_beside_the_products_picture():
    (swatch,) = drawn(PAINT)["layers"]
    assert (swatch["colorOptionId"], swatch["left"] * 2 + swatch["width"]) == ("paint", 640)
    drawing = drawn(PAINT, imageUrl="/a.png")
    assert (drawing["layers"], drawing["sampleOptionIds"]) == ([{"imageUrl": "/a.png"}], ["paint"])


@pytest.mark.parametrize(
    ("width", "height", "factor"),
    [
        ("in", "ft", "12"),
        ("cm", "metres", "100"),
        ("Millimeter", " CM. ", "10"),
        ("Zoll", "yards", "36"),
        ("m", "dm", "0.1"),
        ("cm", "″", "2.54"),
        ("cm", "kg", "1"),
        ("cm", "slats", "1"),
        (None, "m", "1"),
    ],
)
@pytest.mark.parametrize("name", ["Height", "Drop"])
def test_the_height_is_converted_to_the_widths_unit(name, width, height, factor):
    drawing = drawn(variable("Width", 1, unit=width), variable(name, 1, unit=height))
    assert drawing["heightFactor"] == Decimal(factor)


def test_nothing_is_drawn_where_nothing_would_change_or_the_merchant_wants_no_layers():
    assert drawn(variable("Bandwidth", 1), variable("Length", 1), imageUrl="/a.png") is None
    assert drawn(PAINT, drawing={"layers": []}) is None


def test_what_is_private_or_gone_is_left_out():
    layers = [{"blockId": "margin", "atLeast": 2}, {"blockId": "gone"}, {"colorOptionId": "gone"}]
    drawing = drawn(
        variable("Margin", 2, private=True), drawing={"widthVariableId": "margin", "layers": layers}
    )
    assert (drawing["widthVariableId"], drawing["layers"]) == (None, [{}])


@pytest.mark.parametrize(
    "layer", [{"imageUrl": "javascript:x"}, {"color": "url(//example.com)"}, {"width": 0}]
)
def test_a_faulty_layer_is_refused_by_its_path(layer):
    fault = rejection({"name": "A", "drawing": {"layers": [layer]}})
    assert fault.path == f"drawing.layers[0].{next(iter(layer))}"


def test_a_layers_upload_travels_with_an_export():
    layers = [{"imageUrl": f"/pictures/{'a' * 64}"}]
    document = cpq.load({"name": "A", "drawing": {"layers": layers}}).document
    assert picture_ids(document) == ["a" * 64]


@pytest.mark.parametrize("demo_id", [key for key in demos.IDS if "drawing" in demos.document(key)])
def test_a_demos_layers_name_only_what_it_has(demo_id):
    loaded = demos.load(demo_id)
    layers = loaded.document["drawing"]["layers"]
    assert described(loaded.model)["drawing"]["layers"] == layers
    for layer in layers:
        assert layer.get("imageUrl", "data:").startswith("data:")
        assert (
            "value" not in layer
            or layer["value"] in loaded.model.options[layer["blockId"]].variants
        )
