"""Whoever takes the id of a deleted customer, group or project inherits nothing."""

from decimal import Decimal

import pytest

from tests.api_client import Api
from tests.web.quoting import blind, item, offer

SHOP = "/projects/blind"
ANN = {"id": "ann", "name": "Ann"}


@pytest.fixture
def old_quote(api):
    """Of a customer who is then deleted."""
    api.create(blind(taxEnabled=False), publish=True)
    api.post("/customers", ANN)
    api.price(SHOP, item("silk", customerId="ann"))
    quote = offer(api, item("silk"), customerId="ann")["quote"]
    api.delete("/customers/ann")
    return quote


def history(api, query=""):
    return api.get(f"{SHOP}/calculations{query}")["calculations"]


def test_a_new_customer_has_only_its_own_history(api, old_quote):
    assert len(history(api, "?customerId=ann")) == 2
    api.post("/customers", ANN)
    own_id = api.price(SHOP, item(customerId="ann"))["calculationId"]
    assert [record["id"] for record in history(api, "?customerId=ann")] == [own_id]
    assert api.download(f"{SHOP}/calculations/export?customerId=ann").count(b"calc_") == 1
    marks = [(record["customerId"], record["customerIdReused"]) for record in history(api)]
    assert marks == [("ann", False), ("ann", True), ("ann", True)]


def test_a_quote_stays_as_it_is_and_says_that_its_customer_is_another(api, old_quote):
    api.post("/customers", ANN)
    read = api.get(f"/quotes/{old_quote['id']}")
    assert (read["quote"], read["customerIdReused"]) == (old_quote, True)
    own_id = offer(api, customerId="ann")["quote"]["id"]
    assert api.get(f"/quotes/{own_id}")["customerIdReused"] is False


def test_old_prices_are_not_compared_on_a_new_customers_terms(api, old_quote):
    api.post("/customers", {**ANN, "priceStrategy": "formula", "priceFormula": "orig_price / 2"})
    api.put(f"{SHOP}/pricing-formula", {"formula": "@Cloth * 2"})
    (move,) = api.post(f"{SHOP}/impact")["impact"]["largestMoves"][:1]
    assert (move["customerId"], move["before"]) == (None, Decimal("19.99"))


def test_a_new_groups_key_does_not_reach_a_deleted_groups_quotes(api):
    def new_reseller():
        api.post("/customer-groups", {"id": "agents", "name": "Agents", "projectIds": ["blind"]})
        return Api(
            api.app, api.post("/keys", {"name": "Agent", "groupId": "agents"})["key"]["secret"]
        )

    api.create(blind(), publish=True)
    path = f"/quotes/{offer(new_reseller())['quote']['id']}"
    api.delete(f"/keys/{api.get('/keys')['keys'][-1]['id']}")
    api.delete("/customer-groups/agents")
    reseller = new_reseller()
    own_id = offer(reseller)["quote"]["id"]
    assert [quote["id"] for quote in reseller.get("/quotes")["quotes"]] == [own_id]
    reseller.get(path, expect=404)
    reseller.put(path, {"status": "declined"}, expect=404)
    assert api.get(path)["quote"]["status"] == "new"


def test_a_new_project_is_not_compared_by_a_deleted_ones_quotes(api, old_quote):
    api.delete(SHOP)
    assert len(api.get("/quotes?projectId=blind")["quotes"]) == 1
    api.create(blind(), publish=True)
    assert api.get("/quotes?projectId=blind")["quotes"] == []
    assert api.post(f"{SHOP}/impact")["impact"]["source"] == "audit"
