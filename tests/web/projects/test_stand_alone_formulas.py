from decimal import Decimal as D  # noqa: N817

import pytest

from tests.api_client import Api

ROOT = "/api/extensions/formula-pricing"
STANDARD = {
    "name": "Standard",
    "formula": "base_price * quantity * (1 + margin/100)",
    "variables": {
        "base_price": {"type": "number", "default": 100, "min": 0, "description": "Each"},
        "quantity": {"type": "number", "default": 1, "min": 1},
        "margin": {"type": "number", "default": 20, "min": 0, "max": 100},
    },
}
SPEEDS = [{"value": 1, "label": "Standard"}, {"value": D("1.5"), "label": "Express"}]


def create(api, body=STANDARD, expect=201, **changes):
    return api.post(f"{ROOT}/formulas", body | changes, expect=expect)


def calculate(api, formula_id, expect=200, **variables):
    body = {"formula_id": formula_id, "variables": variables}
    return api.post(f"{ROOT}/calculate", body, expect=expect)


def evaluate(api, formula, settings=None, **values):
    kinds = {k: {"type": "boolean" if type(v) is bool else "number"} for k, v in values.items()}
    formula_id = create(api, formula=formula, variables=kinds, **settings or {})["id"]
    return calculate(api, formula_id, **values)


def test_a_calculation_shows_its_working(api):
    formula_id = create(api)["id"]
    reply = calculate(api, formula_id, base_price=150, quantity=3, margin=25)
    assert '"result":562.50' in reply.text
    assert reply["formula"] == STANDARD["formula"]
    assert reply["calculation"] == "150 * 3 * (1 + 25/100)"
    assert calculate(api, formula_id, quantity=2)["variables_used"] == {
        "base_price": 100,
        "quantity": 2,
        "margin": 20,
    }


TIERS = "\n price *\n (n < 10 ? 1 :\n  n < 50 ? 0.9 :\n  n < 100 ? 0.8 : 0.7)\n"
VOLUME = "(price * n - max(0, (n - 10) * off)) * (1 + tax/100)"
SERVICE = "rate * hours * (1 + urgency/100) * (weekend ? 1.5 : 1)"


@pytest.mark.parametrize(
    ("formula", "values", "expected"),
    [
        ("price * n * (1 + tax/100)", {"price": 100, "n": 5, "tax": 10}, "550"),
        *((TIERS, {"price": 200, "n": n}, price) for n, price in [(9, 200), (10, 180), (49, 180)]),
        *(
            (TIERS, {"price": 200, "n": n}, price)
            for n, price in [(50, 160), (99, 160), (100, 140)]
        ),
        (VOLUME, {"price": 20, "n": 15, "off": 2, "tax": 10}, "319"),
        (VOLUME, {"price": 20, "n": 5, "off": 2, "tax": 10}, "110"),
        (SERVICE, {"rate": 80, "hours": 3, "urgency": 25, "weekend": True}, "450"),
        (SERVICE, {"rate": 80, "hours": 3, "urgency": 25, "weekend": False}, "300"),
        ("2^n + n % 2", {"n": 3}, "9"),
        ("min(n, 1) + round(n) + floor(n) + ceil(n) + abs(0-n)", {"n": D("2.5")}, "11.5"),
    ],
)
def test_formulas_as_people_write_them(api, formula, values, expected):
    reply = evaluate(api, formula, **values)
    assert (reply["result"], reply["formula"]) == (D(expected), formula)


def test_the_working_reads_as_the_same_sum(api):
    reply = evaluate(api, "a^2+ab * (on ? 1:0)", a=-2, ab=D("0.50"), on=True)
    assert (reply["calculation"], reply["result"]) == ("(-2)^2+0.5 * (true ? 1:0)", D("4.5"))


def test_variables_keep_to_their_kinds_and_bounds(api):
    variables = {
        "size": {"type": "number", "default": 0, "min": 0, "max": 1000, "step": D("0.01")},
        "gift": {"type": "boolean", "default": False},
        "speed": {"type": "select", "options": SPEEDS, "default": 1},
    }
    made = create(api, formula="size * speed + gift", variables=variables)
    assert api.get(f"{ROOT}/formulas/{made['id']}")["variables"] == variables
    assert calculate(api, made["id"], size=10, speed=D("1.5"), gift=True)["result"] == 16
    refused = calculate(api, made["id"], 422, size=D("0.005"), speed=2, gift=3)
    assert refused.paths == ["variables.size", "variables.gift", "variables.speed"]
    assert calculate(api, made["id"], sise=1)["warnings"][0]["path"] == "variables.sise"


def test_rounding_currency_and_sign_come_from_the_formula_or_the_instance(make_app, api):
    assert evaluate(api, "n / 3", {"decimal_places": 4}, n=2)["result"] == D("0.6667")
    calculate(api, create(api, formula="0 - quantity")["id"], 422)
    defaults = {"formula_currency": "EUR", "formula_decimal_places": 1}
    other = Api(make_app(**defaults, formula_allow_negative=True), api.key)
    assert evaluate(other, "n / 3", n=-2)["formatted"] == "-€0.7"


def test_it_is_a_project_whose_every_change_is_a_version(api, shopper):
    made = create(api)
    path, project = f"{ROOT}/formulas/{made['id']}", f"/projects/{made['id']}"
    api.put(path, {"formula": "base_price * quantity"})
    api.put(path, api.get(path).body | {"name": "Plain"})
    api.put(path, {"variables": {"base_price": {}}}, expect=422)
    assert [version["version"] for version in api.get(f"{project}/versions")["versions"]] == [
        3,
        2,
        1,
    ]
    assert calculate(api, made["id"])["result"] == 100
    assert api.price(project, {"version": 1})["totalPrice"] == 120
    assert api.get(f"{project}/calculations")["pagination"]["total"] == 2
    shopper.post(f"/public{project}/calculate", expect=404)
    api.delete(path)
    api.get(project, expect=404)


def test_a_change_never_publishes_someones_unfinished_edit(api):
    made = create(api)
    path = f"{ROOT}/formulas/{made['id']}"
    api.put(f"/projects/{made['id']}/pricing-formula", {"formula": "1"})
    api.put(path, {"name": "Renamed"}, expect=409)
    assert calculate(api, made["id"])["result"] == 120
    api.post(f"/projects/{made['id']}/publish")
    assert api.put(path, {"name": "Renamed"})["formula"] == "1"


def test_other_projects_are_not_formulas(api):
    project_id = api.create({"name": "Desk"}).split("/")[-1]
    made = create(api)
    assert [one["id"] for one in api.get(f"{ROOT}/formulas")["formulas"]] == [made["id"]]
    api.delete(f"{ROOT}/formulas/{project_id}", expect=404)
    calculate(api, project_id, 404)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"formula": "quantity * marign"}, "formula"),
        ({"formula": "1 +"}, "formula"),
        ({"formula": " "}, "formula"),
        ({"formula": "n", "variables": {"n": {"default": 0, "min": 1}}}, "variables.n.default"),
        ({"formula": "n", "variables": {"n": {"type": "select"}}}, "variables.n.options"),
        ({"formula": "n", "variables": {"n": {"minimum": 1}}}, "variables.n.minimum"),
        ({"currency": "money"}, "currency"),
    ],
)
def test_validating_finds_what_saving_refuses_and_saves_nothing(api, changes, path):
    verdict = api.post(f"{ROOT}/validate", STANDARD | changes)
    assert (verdict["valid"], [fault["path"] for fault in verdict["errors"]]) == (False, [path])
    assert create(api, expect=422, **changes).paths == [path]
    assert api.post(f"{ROOT}/validate", {"formula": "1 + 1"})["valid"]
    assert api.get("/projects")["projects"] == []


def test_each_item_of_a_batch_succeeds_or_fails_alone(api):
    items = [{"variables": {"quantity": 2}}, {"variables": {"quantity": 0}}, {"formula_id": "x"}, 5]
    reply = api.post(f"{ROOT}/calculate/batch", {"formula_id": create(api)["id"], "items": items})
    assert [one.get("result") for one in reply["results"]] == [240, None, None, None]
    assert [one["success"] for one in reply["results"]] == [True, False, False, False]
