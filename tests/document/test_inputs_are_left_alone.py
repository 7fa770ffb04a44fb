"""Loading, compiling and editing leave their input as it was, and keep no hold on it."""

import copy

import pytest

import cpq
from cpq import demos, exact_json
from cpq.document import edits
from cpq.document.compiler import compile_document
from cpq.document.normalize import normalize
from tests.documents import base, flat, option, project, request, rule, table, variable


def untidy():
    """A document in which every part differs from its stored form."""
    rows = [
        ("oak", "100", {"priceAdjustment": "5", "priceLabel": None, "periodPrices": {"year": 4}}),
        ("ash", 100, {"priceFormula": "width / 10", "priceLabel": " "}),
    ]
    unique = {
        "id": "shelves",
        "type": "unique-price",
        "name": "Shelves",
        "uniquePriceModularBlockId": "parts",
        "uniquePriceVariantId": "shelf",
        "uniquePriceColumnOptionBlockId": "wood",
        "uniquePriceCellPrices": {"1::oak": 3, "1::ash": 2},
    }
    document = project(
        option("Wood", "oak", "ash", defaultValue=""),
        option("Parts", "shelf", type="modular", defaultValue={"shelf": "1"}),
        base(10),
        variable("Width", 50, formula=" "),
        variable("Double", formula="width * 2"),
        table("Top", ["@wood", "WIDTH"], rows),
        flat("Spare", 1),
        unique,
        formula="@Base + @Top + @Shelves + double",
        rules=[{**rule("width > 90", "hide", "wood", "ash"), "id": "narrow"}],
        billingPeriods=[{"key": "month"}, {"key": "year"}],
        priceSelection={"formula": "orig_price"},
    )
    return document | {
        "drawing": {"layers": [{"color": "red"}]},
        "presets": [{"name": "A", "selections": {"modularSelections": {"parts": {"shelf": "1"}}}}],
        "pricingPage": {
            "planOptionId": "wood",
            "features": [{"name": "Oils", "valueType": "TEXT", "defaultValue": ["tung"]}],
            "plans": {"ash": {"unit": "desk"}},
        },
    }


def stored():
    return exact_json.decode_trusted(exact_json.encode(cpq.load(untidy()).document).decode())


@pytest.mark.parametrize(
    ("step", "make_input"),
    [
        (cpq.load, untidy),
        (normalize, untidy),
        (compile_document, lambda: normalize(untidy())),
        (compile_document, stored),
        (cpq.load, lambda: demos.document("help-desk")),
    ],
)
def test_loading_and_compiling_change_nothing(step, make_input):
    given = make_input()
    was = repr(given)  # unlike ==, this sees the order of keys and an int that became a Decimal
    step(given)
    assert repr(given) == was


RENAMED = [{"value": "oak"}, {"value": "elm"}]
EDITS = [
    (edits.change_project, [{"name": "Other", "formula": "1", "rules": []}]),
    (edits.change_settings, [{"currency": "EUR"}]),
    (edits.change_formula, [{"formula": "@Base * 2"}]),
    (edits.add_part, ["pricingBlocks", flat("Fee", "2")]),
    (edits.change_part, ["pricingBlocks", "width", {"variableKey": "span"}]),
    (edits.change_part, ["optionBlocks", "parts", {"defaultValue": {"shelf": "2"}}]),
    (edits.delete_part, ["pricingBlocks", "spare"]),
    (edits.delete_part, ["rules", "narrow"]),
    (edits.replace_document, [normalize(untidy()) | {"name": "Other"}]),
    (edits.restore_document, [stored() | {"name": "Other"}]),
]


@pytest.mark.parametrize(("edit", "arguments"), EDITS)
def test_an_edit_changes_neither_the_draft_nor_what_was_sent(edit, arguments):
    draft = cpq.load(untidy())
    was = repr([draft.document, arguments])
    assert edit(draft, *arguments).document != draft.document
    assert repr([draft.document, arguments]) == was


def test_a_refused_edit_leaves_the_draft_whole():
    draft = cpq.load(untidy())
    was = repr(draft.document)
    with pytest.raises(cpq.InvalidInputError, match="ash"):
        edits.change_part(draft, "optionBlocks", "wood", {"variants": RENAMED})
    assert repr(draft.document) == was


def _empty(value):
    if isinstance(value, dict | list):
        for inner in list(value.values() if isinstance(value, dict) else value):
            _empty(inner)
        value.clear()


def test_a_model_shares_nothing_with_the_documents_that_the_caller_holds():
    source = untidy()
    loaded = cpq.load(source)
    drawing = copy.deepcopy(loaded.model.drawing)
    _empty([source, loaded.document])
    oak_yearly = loaded.calculate(**request(loaded, wood="oak"), billing_period="year")
    assert oak_yearly.total_price == 10 + 4 + 3 + 100
    assert loaded.calculate(**request(loaded, wood="ash")).total_price == 10 + 5 + 2 + 100
    assert loaded.model.drawing == drawing
    assert loaded.model.page.declared["features"][0].default == ["tung"]
