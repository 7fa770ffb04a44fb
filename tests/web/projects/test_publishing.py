import pytest

from tests.documents import base, project


@pytest.fixture
def shop(api):
    """Version 1 costs 10, version 2 costs 20, and the draft 30."""
    path = api.create({**project(base(10)), "id": "shop"}, publish=True)
    api.put(f"{path}/pricing-blocks/base", {"basePrice": 20})
    api.post(f"{path}/publish")
    api.put(f"{path}/pricing-blocks/base", {"basePrice": 30})
    return path


def test_the_published_version_is_priced_with_a_warning_that_the_draft_differs(api, shop):
    reply = api.price(shop)
    assert (reply["totalPrice"], reply["version"]) == (20, 2)
    assert [warning["code"] for warning in reply["warnings"]] == ["draft-differs"]
    api.put(f"{shop}/pricing-blocks/base", {"basePrice": 20})
    assert api.price(shop)["warnings"] == []


def test_a_call_may_name_a_version_or_the_draft(api, shop):
    assert api.price(shop, {"version": 1})["totalPrice"] == 10
    draft = api.price(shop, {"version": "draft"})
    assert (draft["totalPrice"], draft["revision"]) == (30, 3)
    for missing in (3, 0, 10**20):
        api.price(shop, {"version": missing}, expect=404)
    for nonsense in (True, "latest", [1]):
        api.price(shop, {"version": nonsense}, expect=422)


def test_restoring_writes_the_draft_and_leaves_what_is_on_sale(api, shop):
    assert api.post(f"{shop}/versions/1/restore")["revision"] == 4
    assert api.price(shop, {"version": "draft"})["totalPrice"] == 10
    assert api.price(shop)["totalPrice"] == 20


def test_unpublishing_keeps_the_versions_and_their_numbers(api, shopper, shop):
    api.post(f"{shop}/unpublish")
    shopper.get(f"/public{shop}", expect=404)
    assert api.price(shop)["totalPrice"] == 30
    assert api.post(f"{shop}/publish")["version"] == 3
    listed = [
        (entry["version"], entry["live"]) for entry in api.get(f"{shop}/versions")["versions"]
    ]
    assert listed == [(3, True), (2, False), (1, False)]
    assert api.get(f"{shop}/versions/1")["project"]["pricingBlocks"][0]["basePrice"] == 10


def test_a_project_made_again_under_a_deleted_ones_id_starts_afresh(api, shop):
    api.price(shop, {"version": 1})
    api.delete(shop)
    api.price(shop, expect=404)
    api.create({**project(base(99)), "id": "shop"}, publish=True)
    assert api.price(shop, {"version": 1})["totalPrice"] == 99
