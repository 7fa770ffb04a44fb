"""`PATCH /projects/<id>`, which takes a JSON Patch and replies with what the server added to it."""

import pytest

from cpq.document.blocks import registry
from cpq.store.projects import drafts
from tests.documents import base, flat, option, project, table, variable

ROWS = "/pricingBlocks/2/tableRows"


@pytest.fixture
def shop(api):
    grid = table("Grid", ["width"], [(100, 1), (200, 2)])
    return api.create(project(base(10), variable("Width", 200), grid, option("Fabric", "silk")))


def op(verb, path, *value, **more):
    return {"op": verb, "path": path, **({"value": value[0]} if value else {}), **more}


def test_one_price_changes_and_the_reply_has_no_document(api, shop):
    reply = api.patch(shop, [op("replace", f"{ROWS}/1/priceAdjustment", "2.50")])
    assert (reply["revision"], reply.headers["ETag"], reply["patch"]) == (2, '"2"', [])
    assert reply["project"] == api.get("/projects")["projects"][0]
    assert api.price(shop)["totalPrice"] == 12.5


def test_the_reply_says_what_the_server_filled_in(api, shop):
    row = {"cells": {"c0": 300}, "priceFormula": "3", "priceLabel": None}
    patch = [
        op("add", f"{ROWS}/-", row),
        op("replace", "/pricingBlocks/1/variableKey", "span"),
        op("add", "/formula", "@Base"),
        op("remove", "/settings/taxLabel"),
    ]
    assert api.patch(shop, patch)["patch"] == [
        op("add", "/settings/taxLabel", "Tax"),
        op("add", "/pricingBlocks/1/variableFormerKeys", ["width"]),
        op("replace", "/pricingBlocks/2/tableColumns/0/variableKey", "span"),
        op("replace", f"{ROWS}/2/priceFormula", [{"type": "number", "value": "3"}]),
        op("remove", f"{ROWS}/2/priceLabel"),
        op("add", f"{ROWS}/2/id", "row_3"),
        op("replace", "/formulaTokens", [{"type": "block", "blockId": "base"}]),
        op("remove", "/formula"),
    ]


def test_each_operation_sees_what_those_before_it_did(api, shop):
    patch = [
        op("add", "/pricingBlocks/0", flat("Fee", 5)),
        op("move", "/pricingBlocks/-", **{"from": "/pricingBlocks/1"}),
        op("test", "/pricingBlocks/3/basePrice", 10),
        op("remove", "/pricingBlocks/2/tableRows/0"),
        op("add", "/settings/taxRegions/a~1b~01", {"taxRate": 5}),
    ]
    api.patch(shop, patch)
    stored = api.get(shop)["project"]
    assert [block["id"] for block in stored["pricingBlocks"]] == ["fee", "width", "grid", "base"]
    assert [row["id"] for row in stored["pricingBlocks"][2]["tableRows"]] == ["row_2"]
    assert stored["settings"]["taxRegions"] == {"a/b~1": {"taxRate": 5}}


def test_a_table_can_be_emptied_and_filled_again(api, shop):
    api.patch(shop, [op("remove", f"{ROWS}/0")] * 2)
    api.patch(shop, [op("add", f"{ROWS}/0", {"priceAdjustment": 7})])
    assert api.price(shop)["totalPrice"] == 17


@pytest.mark.parametrize(
    ("operation", "path", "words"),
    [
        ("remove", "[1]", "Expected an object"),
        (op("copy", "/name"), "[1].op", "add, remove, replace, move or test"),
        (op("add", "/name"), "[1].value", "needs a value"),
        (op("replace", "", {}), "[1].path", "1 to 16 steps"),
        (op("remove", "name"), "[1].path", "must be like"),
        (op("remove", "/a~2"), "[1].path", "must be like"),
        (op("remove", "/a" * 17), "[1].path", "1 to 16 steps"),
        (op("replace", "/description", "x"), "[1].path", 'no field "description"'),
        (op("add", "/name/0", "x"), "[1].path", 'no field "0"'),
        (op("remove", f"{ROWS}/2"), "[1].path", 'A list of 2 has no position "2"'),
        (op("remove", f"{ROWS}/-"), "[1].path", 'no position "-"'),
        (op("remove", f"{ROWS}/-1"), "[1].path", 'no position "-1"'),
        (op("remove", f"{ROWS}/01"), "[1].path", 'no position "01"'),
        (op("add", f"{ROWS}/3", {}), "[1].path", 'no position "3"'),
        (op("move", "/rules/0"), "[1].from", "Its from must be like"),
        (op("move", "/rules/0", **{"from": f"{ROWS}/0"}), "[1].from", "only within its list"),
        (op("replace", "/id", "other"), "id", "cannot be changed"),
        (op("add", "/nmae", "x"), "nmae", 'Did you mean "name"'),
        (op("remove", "/name"), "name", "required"),
        (op("replace", "/pricingBlocks/2/name", 5), "pricingBlocks[2].name", "Expected text"),
        (op("replace", f"{ROWS}/1", 5), "pricingBlocks[2].tableRows[1]", "Expected an object"),
    ],
)
def test_a_bad_operation_is_named_and_nothing_changes(api, shop, operation, path, words):
    before = api.get(shop).body
    first = op("replace", f"{ROWS}/0/priceAdjustment", 9)
    reply = api.patch(shop, [first, operation], expect=422)
    assert reply.paths == [path]
    assert words in reply.message
    assert api.get(shop).body == before


def test_it_needs_a_list_and_the_current_revision(api, shop):
    rename = [op("replace", "/name", "New")]
    assert "list of operations" in api.patch(shop, {"name": "New"}, expect=422).message
    assert "If-Match" in api.call("PATCH", shop, rename, expect=428).message
    api.call("PATCH", shop, rename, headers={"If-Match": '"2"'}, expect=412)
    updated_at = api.get(shop)["project"]["updatedAt"]
    api.patch(shop, [op("test", "/updatedAt", updated_at), *rename])
    reply = api.patch(shop, [op("test", "/updatedAt", updated_at), *rename], expect=409)
    assert reply["error"]["code"] == "test-failed"


def test_a_price_code_that_an_entry_brought_is_listed(api, shop):
    api.post(f"{shop}/price-entries", {"code": "SALE", "priceFormula": "orig_price - 1"})
    reply = api.patch(shop, [op("replace", "/settings/taxRate", 5)])
    assert reply["patch"] == [op("add", "/settings/priceCodes", ["SALE"])]


def test_only_the_blocks_that_it_touches_meet_their_schemas(api, shop, monkeypatch):
    monkeypatch.delattr(registry.BLOCK_TYPES["variable"].schema, "load_fields")
    api.patch(shop, [op("replace", "/pricingBlocks/0/basePrice", 20)])
    assert api.price(shop)["totalPrice"] == 22


def test_rows_count_towards_the_size_of_a_project(api, shop, monkeypatch):
    monkeypatch.setattr(drafts, "MAX_DOCUMENT_BYTES", 3000)
    rows = [op("add", f"{ROWS}/-", {"cells": {"c0": n}, "priceAdjustment": n}) for n in range(60)]
    assert "64 MB" in api.patch(shop, rows, expect=413).message


@pytest.mark.parametrize(
    ("change", "part_id", "place", "reason"),
    [
        (
            op("add", f"{ROWS}/1/priceAdjustment", "x"),
            "grid",
            'In row 2 of "Grid": ',
            '"x" is not a number.',
        ),
        (
            op("add", "/pricingBlocks/0/name", " "),
            "base",
            "pricingBlocks[0].name: ",
            "May not be blank.",
        ),
        (
            op("add", "/rules/0", {"id": "r", "when": "nothing", "action": "forbid"}),
            "r",
            'In the rule "r": ',
            'There is no variable "nothing".',
        ),
        (op("add", "/rules/0", 7), None, "rules[0]: ", "Expected an object."),
        (
            op("add", "/settings/taxEnabled", 7),
            None,
            "settings.taxEnabled: ",
            "Expected true or false.",
        ),
    ],
)
def test_a_fault_names_its_part_and_has_its_reason_apart(api, shop, change, part_id, place, reason):
    (fault,) = api.patch(shop, [change], expect=422)["error"]["details"]
    assert (fault.get("partId"), fault["reason"]) == (part_id, reason)
    assert fault["message"] == place + reason


def test_a_test_tells_true_from_1_inside_an_object(api, shop):
    block = api.get(f"{shop}/pricing-blocks/base")["block"]
    api.patch(shop, [op("test", "/pricingBlocks/0", block)])
    api.patch(shop, [op("test", "/pricingBlocks/0", block | {"enabled": 1})], expect=409)
