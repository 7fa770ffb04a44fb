"""Changing single values of a customer's usage."""

import pytest

from tests.api_client import Api
from tests.documents import option, project, variable

ANN = "/customers/ann"


@pytest.fixture(autouse=True)
def _customer_on_a_plan(api):
    options = [option(name, "a", "b") for name in ("Tier", "Region")]
    variables = [variable("Seats", 1), variable("Sites", 1), variable("Rate", 1, private=True)]
    api.create({**project(*options, *variables, formula="seats"), "id": "plan"}, publish=True)
    group = {"id": "agents", "name": "Agents", "projectIds": ["plan"], "managesCustomers": True}
    api.post("/customer-groups", group)
    usage = {
        "variables": {"seats": 5, "sites": 2, "rate": 3},
        "selections": {"dropdownSelections": {"tier": "a", "region": "a"}},
    }
    links = {"projectId": "plan", "groupId": "agents"}
    api.post("/customers", {"id": "ann", "name": "Ann", **links, **usage})


def test_patch_changes_and_removes_only_the_values_that_it_names(api):
    changes = {
        "variables": {"seats": 9, "sites": None},
        "selections": {"dropdownSelections": {"tier": "b"}},
    }
    customer = api.call("PATCH", ANN, changes)["customer"]
    assert customer["variables"] == {"seats": 9, "rate": 3}
    assert customer["selections"] == {"dropdownSelections": {"tier": "b", "region": "a"}}
    assert api.put(ANN, {"variables": {"seats": 1}})["customer"]["variables"] == {"seats": 1}


@pytest.mark.parametrize(
    "nothing", [{"variables": []}, {"selections": []}, {"selections": {"dropdownSelections": []}}]
)
def test_a_patch_with_an_empty_list_removes_nothing(api, nothing):
    before = api.get(ANN)["customer"]
    assert api.call("PATCH", ANN, nothing)["customer"] == before


def test_a_patch_finds_a_value_in_any_letter_case_and_under_its_former_key(api):
    plan = f"/projects/{api.get(ANN)['customer']['projectId']}"
    api.put(f"{plan}/pricing-blocks/seats", {"variableKey": "users"})
    api.post(f"{plan}/publish")
    customer = api.call("PATCH", ANN, {"variables": {"users": 9, "SITES": None}})["customer"]
    assert customer["variables"] == {"users": 9, "rate": 3}


@pytest.mark.parametrize(
    "changes",
    [{"variables": {"seat": 1}}, {"variables": 5}, {"selections": {"dropdownSelections": 5}}],
)
def test_a_faulty_patch_is_refused(api, changes):
    api.call("PATCH", ANN, changes, expect=422)


def test_a_resellers_patch_cannot_touch_a_private_value(api):
    reseller = Api(api.app, api.post("/keys", {"name": "A", "groupId": "agents"})["key"]["secret"])
    reseller.call("PATCH", ANN, {"variables": {"rate": 0}}, expect=403)
    reply = reseller.call("PATCH", ANN, {"variables": {"seats": 9, "rate": None}})
    assert reply["customer"]["variables"] == {"seats": 9, "sites": 2}
    assert api.get(ANN)["customer"]["variables"]["rate"] == 3
