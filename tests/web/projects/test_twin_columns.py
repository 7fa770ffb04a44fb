import pytest

from tests.documents import project, table, variable

SIZES = variable("Width", 600), variable("Drop", 1500)
ROWS = [(600, 600, 10), (600, 1500, 30)]


def grid(*keys):
    return table("Grid", keys, ROWS)


@pytest.mark.parametrize("second", ["width", "WIDTH", "width:up-to"])
def test_an_edit_may_not_put_two_columns_on_one_variable(api, second):
    shop = api.create(project(*SIZES, grid("width", "drop")))
    twins = grid("width", second)
    whole = api.put(shop, {"pricingBlocks": [*SIZES, twins]}, expect=422)
    assert whole.paths == ["pricingBlocks[2].tableColumns[1]"]
    assert 'Two columns of "Grid" would both read Width' in whole.message
    assert api.put(f"{shop}/pricing-blocks/grid", twins, expect=422).paths == ["tableColumns[1]"]
    api.post(f"{shop}/pricing-blocks", {**twins, "id": "other"}, expect=422)
    assert api.price(shop)["totalPrice"] == 30


def test_two_columns_may_bound_a_band(api):
    shop = api.create(project(*SIZES))
    api.post(f"{shop}/pricing-blocks", table("Band", ["width:from", "width"], [(500, 900, 7)]))
    assert api.price(shop)["totalPrice"] == 7


def test_a_document_that_has_them_is_still_published_edited_and_restored(api):
    shop = api.create(project(*SIZES, grid("width", "width")), publish=True)
    api.put(f"{shop}/pricing-blocks/width", {"variableKey": "w"})
    api.put(f"{shop}/pricing-blocks/grid", {"name": "Renamed"})
    api.post("/projects/import", api.download(f"{shop}/export"))
    api.put(f"{shop}/pricing-blocks/grid", grid("w", "drop"))
    assert api.price(shop, {"version": "draft"})["totalPrice"] == 30
    api.post(f"{shop}/versions/1/restore")
    assert api.price(shop, {"version": "draft"})["totalPrice"] == 10


def test_a_key_that_is_taken_is_the_fault_of_the_variable_that_took_it(api):
    shop = api.create(project(*SIZES, grid("width", "drop")))
    refused = api.put(f"{shop}/pricing-blocks/width", {"variableKey": "drop"}, expect=422)
    assert refused.paths == ["variableKey"]
