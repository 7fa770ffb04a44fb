import pytest

from tests.documents import base, project, variable

TEN_OFF = {"priceStrategy": "formula", "priceFormula": "orig_price * 0.9"}
UNNAMED = "is passed over: the group's formula does not name special_price."


@pytest.fixture(autouse=True)
def _trade(api):
    chair = project(base(100), variable("Qty", 1), formula="@Base")
    api.create({**chair, "id": "p", "name": "Chair"}, publish=True)
    api.post("/customer-groups", {"id": "trade", "name": "Trade"})
    api.post("/customers", {"id": "a", "name": "Joinery", "groupId": "trade"})
    api.post("/customers", {"id": "b", "name": "Hotel"})
    for customer_id, price in {"a": 50, "b": 60}.items():
        enter(api, price=price, customerId=customer_id)


def enter(api, **fields):
    api.post("/projects/p/price-entries", {"code": "special_price", **fields})


def messages(reply):
    return [remark["message"] for remark in reply["remarks"]]


def on_entry(api, **fields):
    entry = {"code": "special_price", **fields}
    return messages(api.post("/projects/p/price-remarks", {"entry": entry}))


def in_preview(api, customer_id):
    return messages(api.post("/projects/p/preview", {"customerId": customer_id})["insight"])


def test_a_groups_formula_names_the_prices_of_its_members_and_of_everyone(api):
    enter(api, price=95)
    enter(api, price=1, code="pricelist", validTo="2001-01-01")
    assert messages(api.post("/price-remarks", {"groupId": "trade", **TEN_OFF})) == [
        f"In Chair, the special_price of 50 for Joinery {UNNAMED}",
        f"In Chair, the special_price of 95 for everyone {UNNAMED}",
    ]
    assert messages(api.post("/price-remarks", TEN_OFF)) == [
        f"In Chair, the special_price of 95 for everyone {UNNAMED}"
    ]
    assert api.get("/customer-groups/trade")["group"]["priceFormula"] is None


@pytest.mark.parametrize(
    ("strategy", "formula", "codes"),
    [
        ("formula", "MIN(SpecialPrice, orig_price * 0.9)", []),
        ("formula", "10", ["flat-price", "passed-over"]),
        ("formula", "MAX(2, 3) * 5", ["flat-price", "passed-over"]),
        ("formula", "-10", ["no-price", "passed-over"]),
        ("formula", "qty * 8", ["replaces-price", "passed-over"]),
        ("formula", "", ["passed-over"]),
        ("formula", "1 +", ["passed-over"]),
        ("", "orig_price * 0.9", ["formula-unused"]),
        ("lowest", "10", ["formula-unused"]),
        ("original", "", ["passed-over"]),
        ("sort-order", "", ["passed-over"]),
        ("", "", []),
    ],
)
@pytest.mark.parametrize("owner", [{"groupId": "trade"}, {"customerId": "b"}])
def test_what_is_said_of_a_strategy_and_a_formula(api, owner, strategy, formula, codes):
    reply = api.post(
        "/price-remarks", {**owner, "priceStrategy": strategy, "priceFormula": formula}
    )
    assert [remark["code"] for remark in reply["remarks"]] == codes


def test_a_members_own_choice_comes_before_its_groups(api):
    api.put("/customer-groups/trade", TEN_OFF)
    own = {"customerId": "a", "groupId": "trade", "priceFormula": "special_price - 1"}
    assert messages(api.post("/price-remarks", own)) == []
    api.put("/customers/a", {"priceStrategy": "lowest"})
    assert messages(api.post("/price-remarks", {"groupId": "trade", **TEN_OFF})) == [
        "This formula is not used for Joinery, whose own choice comes first."
    ]
    assert in_preview(api, "a") == [
        "The group's formula is not used, as the customer's strategy is another."
    ]


def test_an_entry_says_for_whom_it_is_passed_over(api):
    assert on_entry(api) == in_preview(api, "a") == []
    api.put("/customer-groups/trade", TEN_OFF)
    assert (
        on_entry(api, customerId="a") == on_entry(api, groupId="trade") == [f"This price {UNNAMED}"]
    )
    assert on_entry(api) == [f"For the group Trade, this price {UNNAMED}"]
    assert on_entry(api, customerId="b") == []
    assert "a fixed 10," in on_entry(api, customerId="b", priceFormula="10")[0]
    assert in_preview(api, "a") == [f"special_price {UNNAMED}"]


def test_a_projects_formula_names_the_entries_that_it_passes_over(api):
    selection = {"strategy": "formula", "formula": "10"}
    api.put("/projects/p/settings", {"priceSelection": selection})
    fixed, passed = messages(api.post("/projects/p/price-remarks"))
    assert "this project's price will be a fixed 10" in fixed
    assert passed == (
        "In Chair, the special_price for Hotel (and 1 more like it) is passed over: "
        "the project's formula does not name special_price."
    )
