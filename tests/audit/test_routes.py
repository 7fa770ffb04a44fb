import json
import subprocess
import time
from decimal import Decimal
from http.client import HTTPConnection

import pytest

from cpq.web.audit_runs import MAX_RUNS
from tests.documents import base, flat, option, project, rule, table, variable
from tests.server import serving

WOOD = option("Wood", "oak", "ash", "elm")
OAK, ASH = ({"selections": {"dropdownSelections": {"wood": wood}}} for wood in ("oak", "ash"))


def desk(**prices):
    return project(WOOD, table("Top", ["@wood"], ({"oak": 100, "ash": 200} | prices).items()))


def endless():
    ticks = [f"tick{n}" for n in range(20)]
    return project(option("Ticks", *ticks, type="checkbox"), table("P", ["@ticks"], [("*", 1)]))


def stream(api, path, body=None):
    headers = {"Authorization": f"Bearer {api.key}", "Accept": "application/x-ndjson"}
    return api.client.post(f"/api/v1{path}", json=body or {}, headers=headers, buffered=False)


@pytest.fixture
def processes(monkeypatch):
    started, start = [], subprocess.Popen

    def note(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", note)
    return started


def test_the_draft_is_audited_unless_a_version_is_named(api):
    path = api.create(desk(elm=300), publish=True)
    api.put(path, {"pricingBlocks": desk()["pricingBlocks"]})
    audit = api.post(f"{path}/audit")["audit"]
    facts = ("configurations", "exhaustive", "minPrice", "maxPrice", "passed")
    assert [audit[name] for name in facts] == [3, True, 100, 200, False]
    (finding,) = audit["findings"]
    assert api.price(path, {**finding["example"], "version": "draft"}, expect=422)
    assert api.post(f"{path}/audit", {"version": 1})["audit"]["findings"] == []
    assert api.get(f"{path}/calculations")["pagination"]["total"] == 1  # the example alone

    api.put(path, {"dismissedFindings": [{"id": finding["id"]}]})
    audit = api.post(f"{path}/audit")["audit"]
    assert (audit["passed"], audit["dismissed"]) == (True, [finding])


@pytest.mark.parametrize(
    ("route", "body", "status"),
    [
        ("audit", {"budget": 0}, 422),
        ("audit", {"bugdet": 1000}, 422),
        ("audit", {"version": 7}, 404),
        ("audit", {"version": []}, 422),
        ("audit", b"{", 400),
        ("impact", {}, 409),
        ("audit/heat-map", {"across": "wood"}, 422),
    ],
)
def test_refusals(api, route, body, status):
    api.post(f"{api.create(desk())}/{route}", body, expect=status)


def test_checks_and_the_cost_travel_in_the_document_and_block_no_edit(api):
    checks = [{"name": "Ash", "configuration": ASH, "gross": "207.00"}, {"gross": 99}]
    document = desk(elm=300)
    document["pricingBlocks"].append(flat("Fee", 7))
    path = api.create({**document, "savedChecks": checks, "costBlockId": "fee"})
    results = api.post(f"{path}/audit")["audit"]["checks"]
    assert [(each["name"], each["passed"], each["message"]) for each in results] == [
        ("Ash", True, "It costs $207.00."),
        ('Wood "oak"', False, "It should cost $99.00, but costs $107.00."),
    ]

    for part in ("pricing-blocks/fee", "pricing-blocks/top", "option-blocks/wood"):
        api.delete(f"{path}/{part}")
    copy = api.create({**api.get(path)["project"], "id": None})
    audit = api.post(f"{copy}/audit")["audit"]
    assert 'has no price. This project has no option "wood"' in audit["checks"][0]["message"]
    assert "no longer exists" in audit["findings"][0]["message"]


def test_progress_comes_first_and_the_reply_last(api):
    with stream(api, f"{api.create(desk(elm=300))}/audit") as response:
        *progress, last = map(json.loads, response.text.splitlines())
    assert response.mimetype == "application/x-ndjson"
    assert {tuple(line["progress"]) for line in progress} == {("done", "total")}
    assert (last["success"], last["audit"]["configurations"]) == (True, 3)


def test_hanging_up_ends_the_process(api, processes):
    with stream(api, f"{api.create(endless())}/audit", {"budget": 5_000_000}) as response:
        while not processes:
            next(response.response)
        assert processes[0].poll() is None
    assert processes[0].poll() is not None


def test_a_process_that_dies_is_told_of(api, processes):
    with stream(api, f"{api.create(endless())}/audit", {"budget": 5_000_000}) as response:
        while not processes:
            next(response.response)
        processes[0].kill()
        last = json.loads(list(response.response)[-1])
    assert (last["success"], last["error"]["code"]) == (False, "service-unavailable")


def test_only_so_many_run_at_once(api):
    path = api.create(desk())
    held = [stream(api, f"{path}/audit") for _ in range(MAX_RUNS)]
    assert api.post(f"{path}/audit", expect=429).headers["Retry-After"]
    assert api.price(path)["totalPrice"] == 100
    for response in held:
        response.close()
    api.post(f"{path}/audit")


def test_impact_reprices_calculations_and_quotes_on_each_customers_terms(api, shopper):
    path = api.create(desk(elm=300), publish=True)
    api.post("/customers", {"id": "acme", "name": "Acme"}, expect=201)
    entry = {"code": "customer_price", "price": 80, "customerId": "acme", "when": '@Wood == "oak"'}
    api.post(f"{path}/price-entries", entry, expect=201)
    api.price(path, OAK)
    api.price(path, {**OAK, "customerId": "acme"})
    shopper.post(f"/public{path}/calculate", OAK)
    asked = {"contact": {"name": "Buyer", "email": "buyer@example.com"}, "items": [ASH]}
    shopper.post(f"/public{path}/quotes", asked, expect=201)
    api.put(path, {"pricingBlocks": desk(oak=110, ash=150, elm=300)["pricingBlocks"]})

    impact = api.post(f"{path}/impact")["impact"]
    facts = ("source", "compared", "rose", "fell", "unchanged")
    assert [impact[name] for name in facts] == ["recorded", 4, 2, 1, 1]
    moves = [(m["after"] - m["before"], m["count"], m["quotes"]) for m in impact["largestMoves"]]
    assert moves == [(-50, 1, ["Q-00001"]), (10, 2, [])]
    everything = api.post(f"{path}/impact", {"recorded": False})["impact"]
    assert [everything[name] for name in facts] == ["audit", 3, 1, 1, 1]


def test_the_heat_map_shows_each_break_and_the_previews_own_price(api):
    document = project(
        base(1),
        variable("Width", 300, min=100, max=600, step=1, unit="mm"),
        variable("Count", 1, min=1, max=2, step=1),
        table("Rail", ["width"], [(300, 10), (500, 20)]),
        formula="(@Base + @Rail) * count + IF(width == 450, 0.5, 0)",
        rules=[rule("width < 200 && count > 1", "forbid", message="Too narrow.")],
    )
    path = f"{api.create(document)}/audit/heat-map"
    heat = api.post(path, {"across": "width", "down": "count", "variables": {"width": 450}})[
        "heatMap"
    ]
    assert [column["label"] for column in heat["columns"]] == [
        f"{n} mm" for n in (100, 300, 450, 500, 600)
    ]
    assert [[cell["gross"] for cell in row] for row in heat["cells"]] == [
        [11, 11, Decimal("21.5"), 21, None],
        [None, 22, Decimal("42.5"), 42, None],
    ]
    assert heat["cells"][1][0]["reason"] == "Too narrow."
    line = api.post(path, {"across": "width", "variables": {"width": 420}})["heatMap"]
    assert ([cell["gross"] for cell in line["cells"][0]], line["rows"]) == ([11, 11, 21, None], [])
    api.post(path, {"across": "width", "selections": 5}, expect=422)


def test_the_heat_map_has_running_prices_and_a_check_has_the_projects_own(api):
    path = api.create(project(variable("Width", 10, min=10, max=11, step=1), formula="width * 10"))
    api.post("/customers", {"id": "acme", "name": "Acme"}, expect=201)
    for entry in (
        {"priceFormula": "orig_price * 0.9"},
        {"priceFormula": "width", "customerId": "acme"},
    ):
        api.post(f"{path}/price-entries", {"code": "special_price", **entry}, expect=201)

    def mapped(**body):
        heat = api.post(f"{path}/audit/heat-map", {"across": "width", **body})["heatMap"]
        return [cell["gross"] for cell in heat["cells"][0]]

    assert (mapped(), mapped(customerId="acme")) == ([90, 99], [10, 11])
    api.post(f"{path}/audit/heat-map", {"across": "width", "customerId": "nobody"}, expect=422)
    pinned = api.post(f"{path}/audit/check-price", {"variables": {"width": 11}})["price"]
    assert (pinned["gross"], pinned["formatted"]) == (110, "$110.00")
    refused = api.post(f"{path}/audit/check-price", {"variables": {"width": 12}})["price"]
    assert (refused["gross"], refused["reason"]) == (None, "Width must be at most 11, not 12.")


def test_a_real_server_notices_that_its_callers_have_hung_up(tmp_path):
    with serving(tmp_path) as server:
        path = f"/api/v1/projects/{server.publish(endless())}/audit"
        headers = {"Authorization": f"Bearer {server.key}", "Accept": "application/x-ndjson"}

        def start():
            connection = HTTPConnection(server.url.removeprefix("http://"), timeout=30)
            connection.request("POST", path, '{"budget": 5000000}', headers)
            return connection, connection.getresponse()

        held = [start() for _ in range(MAX_RUNS)]
        assert start()[1].status == 429
        assert json.loads(server.fetch("/healthz"))["success"]
        for connection, response in held:
            assert "progress" in json.loads(response.readline())
            response.close()
            connection.close()
        deadline = time.monotonic() + 30  # left alone, each would run for minutes
        while (status := start()[1].status) == 429 and time.monotonic() < deadline:
            time.sleep(0.1)
        assert status == 200
