from decimal import Decimal as Dec

import pytest

from tests.documents import base, flat, group, option, project, rule, table, variable


@pytest.fixture
def shop(api):
    return api.create(
        project(
            base(100),
            variable("A", 2),
            variable("B", 6),
            variable("Share", formula="a / (a + b)"),
            option("Wood", "oak", "ash"),
            option("Legs", "steel", "pine"),
            group("Parts"),
            table("Timber", ["@", "a"], [("oak", 9, {"priceFormula": "a * 10"})], groupId="parts"),
            formula="@Base * share + @Parts",
            rules=[{**rule("a > 8", "hide", "legs", "pine"), "id": "narrow"}],
        )
    )


def test_put_changes_only_what_it_is_sent_and_null_unsets(api, shop):
    api.put(f"{shop}/pricing-blocks/a", {"variableMax": 9, "variableUnit": "cm"})
    block = api.put(f"{shop}/pricing-blocks/a", {"variableMax": None})["block"]
    assert (block["variableUnit"], block["variableDefaultValue"], "variableMax" in block) == (
        "cm",
        2,
        False,
    )
    api.put(f"{shop}/settings", {"taxRate": 7})
    changed = api.put(shop, {"name": "New", "settings": {"taxEnabled": True}})["project"]
    assert (changed["name"], changed["settings"]["taxRate"], len(changed["rules"])) == ("New", 7, 1)


def test_a_document_that_was_read_can_be_sent_back_and_copied(api, shop):
    document = api.get(shop)["project"]
    assert api.put(shop, document)["project"]["pricingBlocks"] == document["pricingBlocks"]
    assert api.price(api.create({**document, "id": "copy"}))["totalPrice"] == 45


def test_renaming_changes_no_price_and_the_former_key_still_answers(api, shop):
    api.put(f"{shop}/pricing-blocks/a", {"variableKey": "width", "name": "Width"})
    api.put(f"{shop}/pricing-blocks/base", {"name": "Größe (cm)"})
    assert api.get(f"{shop}/pricing-formula")["formula"] == '@"Größe (cm)" * share + @Parts'
    for key in ("width", "a"):
        assert api.price(shop, {"variables": {key: 4}, "strict": True})["totalPrice"] == 80


def test_a_new_variable_may_take_a_former_key_without_taking_over_its_tables(api, shop):
    api.put(f"{shop}/pricing-blocks/a", {"variableKey": "width"})
    api.post(f"{shop}/pricing-blocks", {**variable("A", 500), "id": "other"})
    assert api.price(shop, {"variables": {"a": 700}})["totalPrice"] == 45


@pytest.mark.parametrize(
    ("path", "user"),
    [
        ("pricing-blocks/base", "the price formula"),
        ("pricing-blocks/b", '"Share"'),
        ("pricing-blocks/parts", 'its member "Timber"'),
        ("option-blocks/wood", '"Timber"'),
        ("option-blocks/legs", 'the rule "narrow"'),
    ],
)
def test_a_block_in_use_cannot_be_deleted_and_its_user_is_named(api, shop, path, user):
    assert user in api.delete(f"{shop}/{path}", expect=409).message


def test_a_block_can_be_deleted_once_nothing_uses_it(api, shop):
    api.delete(f"{shop}/rules/narrow")
    api.delete(f"{shop}/option-blocks/legs")
    api.get(f"{shop}/option-blocks/legs", expect=404)


def test_an_edit_cannot_cut_a_column_loose_from_the_option_it_was_matched_to(api, shop):
    legs = api.get(f"{shop}/option-blocks/legs")["block"]
    api.put(shop, {"optionBlocks": [legs]}, expect=422)


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "faulty"),
    [
        ("POST", "/pricing-blocks", {**base(1), "id": "two"}, 409, "type"),
        ("POST", "/pricing-blocks", flat("Wood", 1), 409, "id"),
        ("POST", "/pricing-blocks", variable("C", 1, key="A"), 422, "variableKey"),
        ("POST", "/pricing-blocks", {"type": "variable", "name": "C"}, 422, "variableKey"),
        ("PUT", "/pricing-blocks/base", {"enabled": False}, 409, "formulaTokens"),
        ("PUT", "/pricing-blocks/base", {"basePrice": "NaN"}, 422, "basePrice"),
        ("PUT", "/pricing-blocks/base", {"price": 5}, 422, "price"),
        ("PUT", "/pricing-blocks/base", {"type": "variable"}, 422, "type"),
        ("PUT", "/pricing-blocks/base", {"id": "other"}, 422, "id"),
        (
            "PUT",
            "/pricing-blocks/b",
            {"variableFormula": "share"},
            422,
            "pricingBlocks[3].variableFormula",
        ),
        (
            "PUT",
            "/option-blocks/legs",
            {"variants": [{"value": "steel"}]},
            422,
            "rules[0].values[0]",
        ),
        ("PUT", "/pricing-formula", {"formula": "@Base +"}, 422, "formula"),
        ("PUT", "/pricing-formula", {"formula": "1", "formulaTokens": "2"}, 422, "formula"),
        ("PUT", "/pricing-formula", {}, 422, "formula"),
        ("PUT", "/settings", {"taxRate": -1}, 422, "taxRate"),
        ("PUT", "", {"name": None}, 422, "name"),
        ("PUT", "", {"pricingBlocks": []}, 422, "rules[0].when"),
    ],
)
def test_a_refused_edit_names_the_field_and_changes_nothing(
    api, shop, method, path, body, status, faulty
):
    before = api.get(shop).body
    assert api.call(method, shop + path, body, expect=status).paths[0] == faulty
    assert api.get(shop).body == before


def test_a_formula_error_points_at_its_token(api, shop):
    reply = api.put(f"{shop}/pricing-formula", {"formula": "@Base +  shar"}, expect=422)
    (detail,) = reply["error"]["details"]
    assert (detail["tokenIndex"], detail["position"], detail["suggestion"]) == (2, 9, "share")


def test_of_a_formula_sent_back_in_both_spellings_the_edited_one_counts(api, shop):
    read = api.get(f"{shop}/pricing-formula").body
    api.put(f"{shop}/pricing-formula", {**read, "formula": "7"})
    assert api.price(shop)["totalPrice"] == 7


def test_an_empty_formula_adds_up_the_blocks(api, shop):
    assert api.put(f"{shop}/pricing-formula", {"formulaTokens": []})["formula"] == ""
    assert api.price(shop)["totalPrice"] == 120


def test_changing_either_currency_changes_both(api, shop):
    api.put(f"{shop}/settings", {"currency": "EUR"})
    assert api.get(f"{shop}/pricing-blocks/base")["block"]["baseCurrency"] == "EUR"
    api.put(f"{shop}/pricing-blocks/base", {"baseCurrency": "GBP"})
    assert api.get(f"{shop}/settings")["settings"]["currency"] == "GBP"


def test_long_numbers_are_stored_and_returned_digit_for_digit(api, shop):
    amount = Dec("12345678901234567890.123456789")
    api.put(f"{shop}/pricing-blocks/base", {"basePrice": amount})
    assert api.get(f"{shop}/pricing-blocks/base")["block"]["basePrice"] == amount


def test_if_match_guards_every_write(api, shop):
    assert api.get(shop).headers["ETag"] == '"1"'
    assert api.put(shop, {"name": "B"}, headers={"If-Match": '"1"'}).headers["ETag"] == '"2"'
    stale = {"headers": {"If-Match": '"1"'}, "expect": 412}
    api.put(f"{shop}/settings", {}, **stale)
    api.delete(f"{shop}/rules/narrow", **stale)
    api.post(f"{shop}/publish", **stale)
    api.delete(shop, **stale)
    api.put(shop, {}, headers={"If-Match": "nonsense"}, expect=412)
    for revision, tag in enumerate(['W/"2"', "3", '"1", "4"', "*"], start=3):
        assert api.put(shop, {}, headers={"If-Match": tag})["revision"] == revision


def test_projects_are_listed_by_the_page_and_ids_are_unique(api):
    for name in "abc":
        api.create({"id": name, "name": name})
    api.post("/projects", {"id": "a", "name": "Again"}, expect=409)
    page = api.get("/projects?limit=2&offset=1")
    assert ([p["id"] for p in page["projects"]], page["pagination"]["total"]) == (["b", "c"], 3)
    assert api.get("/projects?limit=0", expect=422).paths == ["limit"]


def test_swapping_two_keys_in_one_edit_changes_no_price(api, shop):
    blocks = api.get(shop)["project"]["pricingBlocks"]
    blocks[1]["variableKey"], blocks[2]["variableKey"] = "b", "a"
    api.put(shop, {"pricingBlocks": blocks})
    assert api.price(shop, {"variables": {"a": 18}})["totalPrice"] == 30  # 100 * 2 / 20 + 2 * 10
