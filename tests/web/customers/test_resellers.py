import re
from decimal import Decimal

import pytest

from tests.api_client import Api
from tests.documents import project, variable
from tests.web.accounts.test_keys import api_routes
from tests.web.quoting import CONTACT

SECRETS = ("0.8125", "markup", "Markup", "orig_price * 0.5", "Draft name", "Rival", "Withheld")


def plan(plan_id, formula, name="Plan", **settings):
    blocks = variable("Quota", 5, min=0), variable("Markup", "0.8125", private=True)
    return {**project(*blocks, formula=formula, **settings), "id": plan_id, "name": name}


@pytest.fixture
def reseller(app, api):
    api.create(plan("small", "2 * quota + 0 * markup", public=False), publish=True)
    api.create(plan("large", "100 + quota"), publish=True)
    api.create(plan("other", "1", "Withheld", public=False), publish=True)
    api.create(plan("unfinished", "1", "Withheld"))
    api.put("/projects/small", {"name": "Draft name", "formula": "1"})
    sold = ["small", "large", "unfinished"]
    api.post("/customer-groups", {"id": "ours", "name": "Ours", "projectIds": sold})
    api.post("/customer-groups", {"id": "theirs", "name": "Rival", "projectIds": ["small"]})
    own = {"projectId": "small", "variables": {"quota": 20, "markup": 1}}
    api.post("/customers", {"id": "own", "name": "Own", "groupId": "ours", **own})
    api.put("/customers/own", {"priceFormula": "orig_price * 0.5"})
    api.post("/customers", {"id": "rival", "name": "Rival", "groupId": "theirs", **own})
    return Api(app, api.post("/keys", {"name": "Reseller", "groupId": "ours"})["key"]["secret"])


def quote(caller, expect=201, **fields):
    body = {"projectId": "small", "contact": CONTACT, "items": [{}], **fields}
    return caller.post("/quotes", body, expect=expect)


def walk(app, key, ids):
    """Every route that answers without a refusal, and all that any of them said."""
    answered, said = set(), []
    for method, route in api_routes(app):
        path = re.sub(r"<(?:\w+:)?(\w+)>", lambda match: ids.get(match[1], "1"), route)
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        response = app.test_client().open(path, method=method, json={}, headers=headers)
        said.append(response.text)
        if response.status_code not in (401, 403, 404):
            answered.add(f"{method} {route.removeprefix('/api/v1')}")
    return answered, "".join(said)


def test_walking_every_route_finds_only_what_is_the_resellers(app, api, reseller):
    theirs = quote(api, contact={**CONTACT, "name": "Rival"})["quote"]["id"]
    ours = quote(reseller, customerId="own")["quote"]["id"]
    anywhere = {"GET /projects", "GET /customers", "GET /quotes", "GET /quotes/export"}
    anywhere |= {"POST /quotes", "POST /session"}
    ids = {"project_id": "small", "customer_id": "own", "quote_id": ours, "group_id": "ours"}
    answered, said = walk(app, reseller.key, ids)
    assert answered - anywhere == {
        "GET /projects/<project_id>/storefront",
        "POST /projects/<project_id>/pricing-blocks/calculate",
        "POST /projects/<project_id>/pricing-blocks/calculate/batch",
        "GET /customers/<customer_id>",
        "POST /customers/<customer_id>/calculate",
        "GET /quotes/<quote_id>",
        "PUT /quotes/<quote_id>",
    }
    assert [secret for secret in SECRETS if secret in said] == []
    for project_id in ("other", "unfinished"):
        others = {"project_id": project_id, "customer_id": "rival", "quote_id": theirs}
        answered, said = walk(app, reseller.key, others)
        # A batch's shape is checked before its project is looked for.
        assert answered - anywhere == {"POST /projects/<project_id>/pricing-blocks/calculate/batch"}
        assert [secret for secret in SECRETS if secret in said] == []


def test_walking_every_route_with_no_key_finds_only_the_public_ones(app, reseller):
    assert walk(app, None, {"project_id": "small", "customer_id": "own"})[0] == {"POST /session"}
    answered, said = walk(app, None, {"project_id": "large", "customer_id": "own"})
    assert {route.split("/")[1] for route in answered} == {"public", "session"}
    assert [secret for secret in SECRETS if secret in said] == []


def test_it_lists_and_prices_the_published_versions_of_its_projects(reseller):
    assert [one["id"] for one in reseller.get("/projects")["projects"]] == ["small", "large"]
    assert reseller.price("/projects/small")["totalPrice"] == 10
    assert "candidates" not in reseller.price("/projects/small")["priceSelection"]
    reseller.price("/projects/small", {"version": "draft"}, expect=403)
    reseller.post("/projects/other/pricing-blocks/calculate/batch", {"items": [{}]}, expect=404)
    quote(reseller, 422, items=[{"projectId": "other"}])


@pytest.mark.parametrize(
    "body", [{"customerId": "rival"}, {"prices": {"pricelist": 1}}, {"variables": {"markup": 0}}]
)
def test_it_has_no_say_in_prices(reseller, body):
    reseller.price("/projects/small", body, expect=422)
    quote(reseller, 422, items=[body])
    batch = reseller.post("/projects/small/pricing-blocks/calculate/batch", {"items": [body]})
    assert batch["results"][0]["success"] is False


def test_it_gives_no_discount_and_extends_no_quote(reseller):
    quote(reseller, 403, discount={"percent": 1})
    quote(reseller, 403, items=[{"price": 1}])
    reseller.put(
        f"/quotes/{quote(reseller)['quote']['id']}", {"validUntil": "2999-01-01"}, expect=403
    )


def test_a_customer_is_priced_by_its_id_alone_and_can_be_moved(api, reseller):
    assert reseller.post("/customers/own/calculate")["totalPrice"] == 40
    api.put("/customers/own", {"projectId": "large"})
    assert reseller.post("/customers/own/calculate")["totalPrice"] == 120
    assert api.post("/customers/own/calculate", {"variables": {"quota": 1}})["totalPrice"] == 101
    assert api.price("/projects/small", {"customerId": "own"})["totalPrice"] == 10
    simulated = api.post("/projects/small/preview", {"customerId": "own", "version": 1})
    assert simulated["shopper"]["totalPrice"] == 40
    assert api.put("/customers/own", {"variables": {"quota": -1}}, expect=422).paths == [
        "variables.quota"
    ]
    api.delete("/projects/large", expect=409)
    api.put("/customers/own", {"projectId": None})
    api.delete("/projects/large")
    assert "no plan" in api.post("/customers/own/calculate", expect=409).message


def test_a_move_never_quietly_swaps_the_usage_for_a_default(api, reseller):
    api.create({**project(variable("Gb", 1), formula="gb"), "id": "by-gb"}, publish=True)
    api.create({"id": "flat", "name": "Flat", "formula": "50"}, publish=True)
    api.put("/customer-groups/ours", {"projectIds": ["flat"]})
    assert "none for gb" in api.put("/customers/own", {"projectId": "by-gb"}, expect=422).message
    api.put("/customers/own", {"projectId": "flat"})
    reply = reseller.post("/customers/own/calculate")
    assert (reply["totalPrice"], reply["warnings"][0]["code"]) == (50, "unknown-stored-value")
    api.put("/customers/own", {"projectId": "by-gb", "variables": {"gb": 20}})


def test_a_group_may_let_its_keys_open_accounts_and_change_plans(api, reseller):
    account = {"id": "new", "name": "New", "projectId": "large", "variables": {"quota": 7}}
    reseller.post("/customers", account, expect=403)
    api.put("/customer-groups/ours", {"managesCustomers": True})
    assert reseller.post("/customers", account)["customer"]["groupId"] == "ours"
    assert reseller.post("/customers/new/calculate")["totalPrice"] == 107
    reseller.put("/customers/own", {"projectId": "large", "variables": {"quota": 9}})
    assert api.get("/customers/own")["customer"]["variables"] == {"quota": 9, "markup": 1}
    for change in ({"taxExempt": True}, {"priceFormula": "1"}, {"variables": {"markup": 0}}):
        reseller.put("/customers/own", change, expect=403)
    reseller.put("/customers/own", {"projectId": "other"}, expect=404)
    reseller.put("/customers/rival", {"name": "Mine"}, expect=404)


STEPPED = [(0, 20), (4, 26), (10, 35), (25, "42.5")]
LOOKUP = "IF($quota = 5, 20, 0) +\nIF($quota = 10, 28, 0) +\nIF($quota = 15, 34, 0)"


@pytest.mark.parametrize(
    ("formula", "prices"),
    [
        ("50", [(7, 50)]),
        ("0.8 * $quota", [(25, 20)]),
        (LOOKUP, [(5, 20), (10, 28), (15, 34), (7, 0)]),
        ("20 + MIN(10, $quota)*1.50 + MAX($quota - 10, 0)*0.50", STEPPED),
        ("20 + IF($quota > 10, 10, $quota)*1.50 + IF($quota > 10, $quota - 10, 0)*0.50", STEPPED),
        ("20 + SEGMENT($quota, 1.5, 10, 0.5)", STEPPED),
        ("IF(AND($quota, OR(0, $quota > 2)), CEIL($quota / 2) + FLOOR(0.5))", [(3, 2), (1, 0)]),
        ("5 + 100 / $quota", [(0, 5), (4, 30)]),
    ],
)
def test_usage_formulas_price_a_customers_stored_quota(api, formula, prices):
    api.create(plan("plan", formula, divisionByZero="zero"), publish=True)
    api.post("/customers", {"id": "c", "name": "Account", "projectId": "plan"})
    for quota, price in prices:
        api.put("/customers/c", {"variables": {"quota": quota}})
        assert api.post("/customers/c/calculate")["totalPrice"] == Decimal(price)
