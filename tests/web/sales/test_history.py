import csv
from datetime import timedelta

import pytest
from sqlalchemy import update

from cpq.store.db.database import db
from cpq.store.db.table import now
from cpq.store.sales.tables import CalculationRow
from cpq.web.server import background
from tests.documents import base, flat, project, variable
from tests.web.quoting import CONTACT

PATH = "/projects/p/calculations"


@pytest.fixture(autouse=True)
def _published(api):
    document = project(
        base(100), flat("Box", 5), variable("N", 1, min=1), formula="@Base * n + @Box"
    )
    api.create({**document, "id": "p"}, publish=True)


def records(api, query=""):
    return api.get(PATH + query)["calculations"]


def age(app, calculation_id, days):
    with app.app_context():
        moved = update(CalculationRow).filter_by(id=calculation_id)
        db.session.execute(moved.values(created_at=now() - timedelta(days)))
        db.session.commit()


def test_a_record_keeps_the_waterfall_as_it_then_was(api):
    reply = api.price("/projects/p", {"variables": {"n": 2}})
    api.put("/projects/p/pricing-formula", {"formula": "1"})
    api.post("/projects/p/publish")
    record = api.get(f"{PATH}/{reply['calculationId']}")["calculation"]
    assert (record["input"], record["version"]) == ({"variables": {"n": 2}}, 1)
    assert (record["keyId"], record["callerName"]) == (api.get("/keys")["keys"][0]["id"], "tests")
    assert [line["amount"] for line in record["result"]["adjustments"]] == [100, 5]
    api.get(f"{api.create(project())}/calculations/{record['id']}", expect=404)


def test_everything_but_previews_is_recorded_refusals_too(api, shopper):
    api.post("/projects/p/preview", {})
    api.post("/quotes/preview", {"projectId": "p", "items": [{}]})
    api.post("/projects/p/pricing-blocks/calculate/batch", {"items": [{}, {"variables": {"n": 0}}]})
    api.price("/projects/p", {"version": "draft"})
    shopper.post("/public/projects/p/calculate", {"customerToken": "secret"}, expect=422)
    shopper.post("/public/projects/p/price-token")
    shopper.post("/public/projects/p/quotes", {"contact": CONTACT, "items": [{}]})
    assert [(r["purpose"], r["status"], r["callerName"], r["revision"]) for r in records(api)] == [
        ("quote", "priced", None, None),
        ("cart", "priced", None, None),
        ("price", "refused", None, None),
        ("price", "priced", "tests", 1),
        ("price", "refused", "tests", None),
        ("price", "priced", "tests", None),
    ]
    assert records(api)[2]["input"] == {}
    assert "at least 1" in records(api)[4]["error"]["message"]


def test_it_is_paged_and_filtered_by_date_and_customer(app, api):
    api.post("/customers", {"id": "c", "name": "Trade"})
    old = api.price("/projects/p")["calculationId"]
    new = api.price("/projects/p", {"customerId": "c"})["calculationId"]
    age(app, old, 10)
    day = (now() - timedelta(10)).date()
    for query, expected in {
        "?limit=1&offset=1": [old],
        "?customerId=c": [new],
        f"?to={day}": [old],
        f"?from={day}": [new, old],
        f"?from={day + timedelta(1)}": [new],
    }.items():
        assert [record["id"] for record in records(api, query)] == expected
    assert api.get(f"{PATH}?from=yesterday", expect=422).paths == ["from"]


def test_it_is_exported_as_csv(api):
    api.price("/projects/p", {"variables": {"n": 3}})
    api.price("/projects/p", {"variables": {"n": 0}}, expect=422)
    refused, priced = csv.DictReader(
        api.download(f"{PATH}/export").decode("utf-8-sig").splitlines()
    )
    assert (priced["Gross"], priced["Input"]) == ("305.00", '{"variables":{"n":3}}')
    assert (refused["Gross"], refused["Status"]) == ("", "refused")


@pytest.mark.parametrize(("configuration", "kept"), [({}, 1), ({"history_days": 0}, 2)])
def test_records_are_pruned_after_the_retention(make_app, app, api, configuration, kept):
    for days in (91, 89):
        age(app, api.price("/projects/p")["calculationId"], days)
    with make_app(**configuration).app_context():
        background.prune()
    assert len(records(api)) == kept


def test_a_shopper_cannot_fill_the_disk(api, shopper):
    shopper.post("/public/projects/p/calculate", {"variables": {"x" * 100_000: 1}})
    assert len(api.get(PATH).text) < 5000
