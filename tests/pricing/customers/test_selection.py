"""The choice between a project's own price and the candidates of its price codes."""

import json
from decimal import Decimal as D  # noqa: N817

import pytest

import cpq
from cpq.pricing.calculation import calculate
from cpq.pricing.customers.buyer import Buyer, Entry, Override, Strategy
from tests.documents import base, lines, project, rejection, rule, variable

PRICES = {"customer_price": [85], "pricelist": [90, 95, 115], "special_price": [0, -5]}
ORDER = ["special_price", "pricelist", "customer_price"]


def priced(prices=PRICES, **selection):
    document = project(base(100), priceSelection={"sortOrder": ORDER, **selection})
    return cpq.load(document).calculate(prices=prices)


def for_buyer(document, body=None, for_shopper=False, **buyer):
    model = cpq.load(document).model
    return calculate(model, body or {}, buyer=Buyer(**buyer), for_shopper=for_shopper)


def entry(code, price=None, formula=None, when=None):
    return Entry("e1", code, price, formula and json.dumps(formula), when and json.dumps(when))


BY_STRATEGY = {"lowest": 85, "highest": 115, "sort-order": 90, "original": 100}
FORMULAS = {
    # formula: its price with missingInput "fallback" and "zero". None where it falls back.
    "pricelist - 1": (89, 89),
    "customer_price + tier_price": (None, 85),
    "customer_price + special_price": (None, 85),
    "min(customer_price, tier_price)": (None, None),
    "IF(pricelist > 0, 70, tier_price)": (70, 70),
    "customer_price - orig_price": (None, None),
    "orig_price / (pricelist - 90)": (None, None),
    "": (None, None),
}


@pytest.mark.parametrize("fallback", BY_STRATEGY)
@pytest.mark.parametrize("missing", ["fallback", "zero"])
@pytest.mark.parametrize("formula", FORMULAS)
def test_a_formula_gives_its_price_or_reports_its_fallback(formula, missing, fallback):
    result = priced(
        strategy="formula", formula=formula, missingInput=missing, fallbackStrategy=fallback
    )
    own = FORMULAS[formula][missing == "zero"]
    assert result.total_price == (own or BY_STRATEGY[fallback])
    report = result.to_json()["priceSelection"]
    assert (report["strategy"], report["fellBack"]) == ("formula", own is None)
    assert report["appliedStrategy"] == ("formula" if own else fallback)


@pytest.mark.parametrize("fallback", BY_STRATEGY)
@pytest.mark.parametrize("missing", ["fallback", "zero"])
@pytest.mark.parametrize("strategy", BY_STRATEGY)
def test_the_other_strategies_never_fall_back(strategy, missing, fallback):
    settings = {"strategy": strategy, "missingInput": missing, "fallbackStrategy": fallback}
    assert priced(**settings).total_price == BY_STRATEGY[strategy]
    assert not priced(**settings).price_selection.fell_back
    assert priced({}, **settings).total_price == 100


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("low(pricelist)", "90"),
        ("HIGH(pricelist)", "115"),
        ("avg(pricelist)", "100"),
        ("pricelist", "90"),
        ("customerprice + Price_List + ORIGPRICE", "275"),
        ("min(customer_price, pricelist, orig_price)", "85"),
        ("max(customer_price, high(pricelist))", "115"),
        ("round(orig_price / 3, 1)", "33.3"),
        ("round(customer_price / 2)", "43"),
        ("abs(customer_price - orig_price)", "15"),
    ],
)
def test_the_helpers_work_on_codes_in_either_spelling(formula, expected):
    assert priced(strategy="formula", formula=formula).total_price == D(expected)


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("", "The formula is empty."),
        ("tierprice", "The formula needs tierprice, which has no price."),
        ("customer_price - orig_price", "The formula gives -15."),
        ("1 / (pricelist - 90)", "The formula fails: "),
    ],
)
def test_a_fallback_says_why(formula, reason):
    assert priced(strategy="formula", formula=formula).price_selection.reason.startswith(reason)


def test_zero_prices_are_skipped_unless_the_project_says_otherwise():
    report = priced({"special_price": 0}).to_json()["priceSelection"]
    assert [(c["code"], c["outcome"]) for c in report["candidates"]] == [
        ("orig_price", "won"),
        ("special_price", "skipped"),
    ]
    assert priced({"special_price": 0}, skipZeroPrice=False).total_price == 0


def test_the_chosen_price_is_a_line_before_the_billing_period():
    periods = [{"key": "yearly", "label": "Yearly", "factor": D("0.9"), "months": 12}]
    result = cpq.load(project(base(100), billingPeriods=periods)).calculate(prices=PRICES)
    assert lines(result) == [("Your price", -15), ("Yearly", D("-8.50"))]


@pytest.mark.parametrize("prices", [{"orig_price": 1}, {"1x": 1}, {"pricelist": "abc"}, [1]])
def test_faulty_prices_are_refused(prices):
    with pytest.raises(cpq.ConfigurationError) as caught:
        priced(prices)
    assert caught.value.faults[0].path.startswith("prices")


def test_a_code_that_looks_misspelt_is_warned_of():
    assert 'Did you mean "pricelist"' in priced({"pricelst": 90}).warnings[0].message


def test_no_candidate_prices_what_is_on_request():
    document = project(base(100), rules=[rule("true", "on-request")])
    result = cpq.load(document).calculate(prices=PRICES)
    assert (result.total_price, result.warnings[0].code) == (None, "candidates-unused")


def test_a_shopper_cannot_send_prices():
    with pytest.raises(cpq.ConfigurationError, match='"prices" cannot be sent'):
        for_buyer(project(base(100)), {"prices": {"pricelist": 1}}, for_shopper=True)


@pytest.mark.parametrize("selection", [{"formula": "contract * 2"}, {"sortOrder": ["contract"]}])
def test_a_setting_names_only_known_codes(selection):
    assert '"contract"' in rejection(project(base(1), priceSelection=selection)).message
    assert cpq.load(project(base(1), priceSelection=selection, priceCodes=["con_tract"]))


def test_no_variable_has_a_codes_name():
    assert rejection(project(variable("Contract", 1), priceCodes=["con_tract"])).code == (
        "reserved-key"
    )


QUANTITY = project(base(100), variable("Qty", 1), formula="@Base * qty")


@pytest.mark.parametrize(("qty", "expected"), [(9, 810), (10, 850)])
def test_an_entry_competes_only_while_its_condition_holds(qty, expected):
    entries = [
        entry("tier_price", formula="85 * qty", when="qty >= 10"),
        entry("pricelist", formula="orig_price * 0.9"),
    ]
    assert for_buyer(QUANTITY, {"variables": {"qty": qty}}, entries=entries).total_price == expected


def test_an_entry_that_fails_is_never_passed_over():
    with pytest.raises(cpq.ConfigurationError, match='price entry "e1"'):
        for_buyer(QUANTITY, entries=[entry("pricelist", formula="1 / (qty - 1)")])


def test_a_buyers_own_formula_comes_first_and_follows_a_renamed_variable():
    document = project(
        variable("Seats", 3, formerKeys=["users"]),
        formula="seats * 10",
        priceSelection={"strategy": "original", "formula": "1"},
    )
    result = for_buyer(
        document,
        strategy=Override(Strategy.FORMULA, "customer"),
        formula=Override('"7 * $users"', "group"),
    )
    assert (result.total_price, result.price_selection.source) == (21, "group")


@pytest.mark.parametrize(("mode", "net"), [("exclusive", "9.99"), ("inclusive", "8.33")])
def test_an_exempt_customer_pays_the_net(mode, net):
    document = project(base(D("9.99")), taxEnabled=True, taxRate=20, taxMode=mode)
    reply = for_buyer(document, tax_exempt=True).to_json()
    assert reply["amountsDue"] == {"net": net, "tax": "0.00", "gross": net}
    assert (reply["totalWithTax"], reply["taxRate"], reply["formatted"]) == (D(net), 0, f"${net}")


def test_stored_values_stand_in_for_those_not_sent_and_stay_private():
    document = project(
        variable("Quota", 1), variable("Rate", 2, private=True), formula="quota * rate"
    )
    stored = {"variables": {"quota": 10, "rate": 3}, "for_shopper": True}
    assert for_buyer(document, **stored).configuration["variables"] == {"quota": 10}
    assert for_buyer(document, **stored).total_price == 30
    assert for_buyer(document, {"variables": {"quota": 5}}, **stored).total_price == 15


def test_a_line_that_uses_a_private_variable_is_folded_away():
    document = project(base(100), variable("Cost", 40, private=True), formula="@Base")
    entries = [entry("customer_price", formula="cost * 2")]
    result = for_buyer(document, entries=entries, for_shopper=True)
    assert (result.base_price, lines(result)) == (80, [])
