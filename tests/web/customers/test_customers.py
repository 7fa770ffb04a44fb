import time
from datetime import UTC, datetime, timedelta

import jwt
import pytest
from sqlalchemy import event

from cpq.store.db.database import HISTORY, db
from tests.documents import base, option, project, variable
from tests.web.quoting import CONTACT

ENTRIES = "/projects/p/price-entries"
TODAY = datetime.now(UTC).date()


@pytest.fixture(autouse=True)
def _trade(api):
    document = project(
        base(100), variable("Qty", 1), option("Wood", "oak", "ash"), formula="@Base * qty"
    )
    api.create({**document, "id": "p"}, publish=True)
    api.post("/customer-groups", {"id": "trade", "name": "Trade"}, expect=201)
    api.post("/customers", {"id": "a", "name": "Joinery", "groupId": "trade"}, expect=201)
    api.post("/customers", {"id": "b", "name": "Hotel"}, expect=201)


def totals(api, **body):
    """For customers a and b, and for anyone."""
    return [
        api.price("/projects/p", {"customerId": c, **body})["totalPrice"] for c in ("a", "b", None)
    ]


def enter(api, formula, code="customer_price", expect=201, **fields):
    return api.post(ENTRIES, {"code": code, "priceFormula": formula, **fields}, expect=expect)


def test_an_entry_reaches_only_whom_it_is_for(api):
    enter(api, "95 * qty", "special_price")
    assert totals(api) == [95, 95, 95]
    enter(api, "90 * qty", groupId="trade")
    enter(api, "93 * qty", customerId="b")
    enter(api, "1 * qty", customerId="b", groupId="trade")
    assert totals(api) == [90, 93, 95]


def test_an_entry_holds_on_its_first_and_last_day_only_and_between(api):
    day = timedelta(1)
    enter(api, "1 * qty", validTo=TODAY - day)
    enter(api, "2 * qty", validFrom=TODAY + day * 2)
    enter(api, "3 * qty", validTo=datetime.now(UTC) - timedelta(seconds=1))
    enter(api, "80 * qty", validFrom=TODAY, validTo=datetime.now(UTC).date())
    assert totals(api) == [80, 80, 80]
    assert enter(api, "qty", expect=422, validFrom=TODAY, validTo=TODAY - day).paths == ["validTo"]


def test_a_flat_price_needs_a_condition_where_the_price_varies(api):
    assert api.post(ENTRIES, {"code": "pricelist", "price": 85}, expect=422).paths == ["when"]
    enter(api, "85", expect=422)
    api.post(ENTRIES, {"code": "pricelist", "price": 85, "when": "qty == 1"})
    assert (totals(api)[2], totals(api, variables={"qty": 2})[2]) == (85, 200)


def test_an_edit_cannot_make_a_flat_entry_price_everything(api):
    path = api.create(project(base(100), variable("Qty", 1), formula="@Base"))
    api.post(f"{path}/price-entries", {"id": "flat", "code": "pricelist", "price": 85})
    refused = api.put(f"{path}/pricing-formula", {"formula": "@Base * qty"}, expect=409)
    assert '"flat"' in refused.message


def test_what_an_entry_mentions_can_be_renamed_but_not_removed(api):
    entry = enter(api, "80 * qty", when='@Wood == "oak"')["entry"]
    api.put("/projects/p/pricing-blocks/qty", {"variableKey": "count"})
    assert api.get(f"{ENTRIES}/{entry['id']}")["entry"]["priceFormulaText"] == "80 * count"
    api.delete("/projects/p/option-blocks/wood", expect=409)
    api.put("/projects/p/option-blocks/wood", {"variants": [{"value": "ash"}]}, expect=409)
    api.put(f"{ENTRIES}/{entry['id']}", {"price": 70})
    assert totals(api)[0] == 70
    api.delete(f"{ENTRIES}/{entry['id']}")
    api.delete("/projects/p/option-blocks/wood")


def test_an_entry_must_also_fit_the_version_that_is_on_sale(api):
    api.post("/projects/p/pricing-blocks", variable("Boxes", 1))
    assert "Publish first" in enter(api, "boxes * 2", expect=422).message


@pytest.mark.parametrize(
    ("path", "body"),
    [
        (ENTRIES, {"code": "pricelist", "priceFormula": "qty", "customerId": "nobody"}),
        (ENTRIES, {"code": "pricelist", "priceFormula": "qty", "groupId": "nobody"}),
        (ENTRIES, {"code": "pricelist", "priceFormula": "nobody"}),
        ("/customers", {"name": "x", "groupId": "nobody"}),
        ("/customers", {"name": "x", "projectId": "nobody"}),
        ("/customers", {"name": "x", "priceFormula": "nobody * 2"}),
        ("/customers", {"name": "x", "projectId": "p", "variables": {"nobody": 1}}),
        ("/customer-groups", {"name": "x", "projectIds": ["nobody"]}),
        ("/keys", {"name": "x", "groupId": "nobody"}),
        ("/projects/p/pricing-blocks/calculate", {"customerId": "nobody"}),
    ],
)
def test_an_unknown_name_is_refused_by_name(api, path, body):
    assert '"nobody"' in api.post(path, body, expect=422).message


def test_a_code_of_the_merchants_own_is_known_once_an_entry_has_it(api):
    setting = {"priceSelection": {"strategy": "formula", "formula": "ContractPrice + 1"}}
    api.put("/projects/p/settings", setting, expect=422)
    enter(api, "70 * qty", "contract_price", customerId="a")
    assert (
        enter(api, "75 * qty", "CONTRACTPRICE", customerId="b")["entry"]["code"] == "contract_price"
    )
    api.put("/projects/p/settings", setting)
    assert totals(api, version="draft") == [71, 76, 100]
    enter(api, "qty", "q_ty", expect=422)


def test_strategy_and_formula_each_come_from_customer_then_group_then_project(api):
    def chosen():
        reply = api.price("/projects/p", {"customerId": "a", "version": "draft"})
        return reply["totalPrice"], reply["priceSelection"]["source"]

    api.put("/projects/p/settings", {"priceSelection": {"formula": "orig_price - 1"}})
    assert chosen() == (100, "project")
    api.put("/customer-groups/trade", {"priceStrategy": "formula"})
    assert chosen() == (99, "project")
    api.put("/customer-groups/trade", {"priceFormula": "orig_price - 2"})
    assert chosen() == (98, "group")
    api.put("/customers/a", {"priceFormula": "origprice - 3 * qty"})
    assert chosen() == (97, "customer")
    api.put("/customers/a", {"priceFormula": " ", "priceStrategy": ""})
    assert chosen() == (98, "group")
    api.put("/customers/a", {"priceStrategy": "original"})
    assert chosen() == (100, "customer")


def test_the_preview_prices_as_a_customer_and_shows_the_candidates(api):
    enter(api, "90 * qty", customerId="a")
    preview = api.post("/projects/p/preview", {"customerId": "a"})
    candidates = preview["insight"]["price"]["priceSelection"]["candidates"]
    assert [(c["price"], c["outcome"]) for c in candidates] == [(100, "lost"), (90, "won")]
    assert preview["shopper"]["totalPrice"] == 90


def test_deleting_keeps_customers_groups_and_entries_in_step(api):
    enter(api, "90 * qty", customerId="a")
    assert "customers (1)" in api.delete("/customer-groups/trade", expect=409).message
    api.post("/customers", {"id": "a", "name": "Twin"}, expect=409)
    api.delete("/customers/a")
    assert api.get(ENTRIES)["entries"] == []
    api.delete("/customer-groups/trade")


@pytest.mark.sqlite
def test_a_buyers_prices_are_found_without_a_scan(app, api):
    with app.app_context():
        engine, asked = db.engines[HISTORY], []
    event.listen(engine, "checkout", lambda driver, *_: driver.set_trace_callback(asked.append))
    api.price("/projects/p", {"customerId": "a"})
    with engine.connect() as connection:
        plans = [
            step.detail
            for statement in list(asked)
            if statement.startswith("SELECT")
            for step in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {statement}")
        ]
    assert all(step.startswith("SEARCH") for step in plans)
    assert any("project_id=? AND audience=?" in step for step in plans)


class TestCustomerTokens:
    @pytest.fixture
    def sign(self, api):
        enter(api, "90 * qty", customerId="a")
        secret = api.get("/projects/p/secret")["secret"]

        def sign(key=secret, **changes):
            claims = {"aud": "cpq:customer", "sub": "a", "exp": int(time.time()) + 300} | changes
            return jwt.encode({name: v for name, v in claims.items() if v is not None}, key)

        return sign

    def test_a_valid_one_brings_the_customers_price_into_cart_and_quote(self, api, shopper, sign):
        body = {"customerToken": sign()}
        reply = shopper.post("/public/projects/p/calculate", body)
        assert (reply["totalPrice"], "priceSelection" in reply.body) == (90, False)
        token = shopper.post("/public/projects/p/price-token", body)["token"]
        claims = api.post("/price-tokens/verify", {"token": token})
        assert (claims["customerId"], claims["amounts"]["gross"]) == ("a", "90.00")
        quote = shopper.post(
            "/public/projects/p/quotes", body | {"contact": CONTACT, "items": [{}]}
        )
        assert quote["quote"]["amounts"]["gross"] == "90.00"

    def test_aud_may_be_a_list_and_the_shops_clock_ahead(self, shopper, sign):
        ahead = int(time.time()) + 45
        for token in (
            sign(aud=["cpq:customer"]),
            sign(aud=["https://shop.example.com", "cpq:customer"]),
            sign(iat=ahead, nbf=ahead),
        ):
            reply = shopper.post("/public/projects/p/calculate", {"customerToken": token})
            assert reply["totalPrice"] == 90

    def test_nothing_else_does(self, api, shopper, sign):
        price_token = shopper.post("/public/projects/p/price-token", {"customerToken": sign()})
        for token in (
            sign("another secret of a length that will do"),
            sign(exp=int(time.time()) - 1),
            sign(nbf=int(time.time()) + 200),
            sign(aud=["cpq:price"]),
            sign(aud=["cpq:customer", "cpq:price"]),
            sign(aud=["cpq:customer", {}]),
            sign(aud=[]),
            sign(exp=int(time.time()) + 3 * 86_400),
            sign(exp=None),
            sign(aud="cpq:price"),
            sign(aud=None),
            sign(sub="nobody"),
            price_token["token"],
            "a",
            {"sub": "a"},
        ):
            refused = shopper.post(
                "/public/projects/p/calculate", {"customerToken": token}, expect=422
            )
            assert refused["error"]["code"] == "invalid-customer-token"
        api.post("/public/projects/p/calculate", {"customerId": "a"}, expect=422)
        api.post("/price-tokens/verify", {"token": sign(project="p", jti="1")}, expect=422)
