import decimal
import math
from decimal import Decimal as Dec
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cpq
from tests.documents import base, price, project, refusal, rejection, total, variable


def amounts(formula, **settings):
    return tuple(price(project(formula=formula, **settings)).amounts.to_json().values())


def test_included_tax_rounds_the_net_and_keeps_the_price():
    taxed = amounts("9.99", taxEnabled=True, taxRate=20, taxMode="inclusive")
    assert taxed == ("8.33", "1.66", "9.99")


def test_tax_is_rounded_once_and_not_for_each_unit():
    assert amounts("4 * 5.63", taxEnabled=True, taxRate=22) == ("22.52", "4.95", "27.47")


def test_a_discount_is_rounded_after_it_is_taken():
    assert total(project(formula="19.99 * (1 - 25 / 100)")) == Dec("14.99")


def test_cash_rounding_applies_to_the_price_and_not_to_the_tax():
    swiss = {"currency": "CHF", "roundingIncrement": "0.05", "taxMode": "inclusive"}
    assert amounts("87.21", taxEnabled=True, taxRate="7.7", **swiss) == ("80.97", "6.23", "87.20")


def test_cash_rounding_does_not_round_twice():
    assert total(project(formula="1.046", roundingIncrement="0.10")) == Dec("1.00")


def test_a_rate_means_nothing_while_tax_is_off():
    assert amounts("10", taxRate=20) == ("10.00", "0.00", "10.00")


def test_a_free_allowance_includes_its_last_unit():
    document = project(variable("Q", 0), formula="SEGMENT(q, 0, 250, 0.02)")
    assert (total(document, q=250), total(document, q=251)) == (0, Dec("0.02"))


@pytest.mark.parametrize(
    ("formula", "settings", "formatted"),
    [
        ("2953.125", {}, "$2,953.13"),
        ("0 * -1", {}, "$0.00"),
        ("-0.004", {}, "$0.00"),
        ("-2.505", {"allowNegative": True}, "-$2.51"),
        ("1234.5", {"currency": "JPY"}, "¥1,235"),
        ("2.755", {"currency": "JOD"}, "JOD2.755"),
        ("1234.5", {"currency": "EUR", "locale": "de-DE"}, "1.234,50\u00a0€"),
        ("0.12345", {"decimalPlaces": 4}, "$0.1235"),
        ("12.5", {"decimalPlaces": 0}, "$13"),
        ("1e29 + 0.01", {}, "$100,000,000,000,000,000,000,000,000,000.01"),
        ("0.005 / 3 * 3", {}, "$0.01"),
    ],
)
def test_an_amount_is_rounded_half_away_from_zero_and_then_formatted(formula, settings, formatted):
    assert price(project(formula=formula, **settings)).formatted == formatted


def test_a_price_below_zero_is_refused():
    assert refusal(project(formula="-0.005")).code == "negative-price"


def test_an_increment_finer_than_the_currency_is_refused():
    fault = rejection(project(currency="JPY", roundingIncrement="0.05"))
    assert fault.path == "settings.roundingIncrement"


@pytest.mark.parametrize(
    ("mode", "expected"),
    [("exclusive", ("119.00", "22.61", "141.61")), ("inclusive", ("100.00", "19.00", "119.00"))],
)
def test_another_region_taxes_the_same_price_at_its_own_rate(mode, expected):
    regions = {"DE": {"taxRate": 19, "taxLabel": "MwSt."}}
    document = project(base(119), taxEnabled=True, taxRate=20, taxMode=mode, taxRegions=regions)
    result = cpq.load(document).calculate(tax_region="de")
    assert (tuple(result.amounts.to_json().values()), result.tax_label) == (expected, "MwSt.")


def test_an_unknown_region_and_locale_are_refused_together():
    with pytest.raises(cpq.ConfigurationError) as caught:
        cpq.load(project(base(1))).calculate(tax_region="XX", locale="../en")
    assert [fault.path for fault in caught.value.faults] == ["locale", "taxRegion"]


def test_the_callers_decimal_context_changes_nothing():
    document = project(
        base("1019.99"), variable("W", "1000.5", step="0.5"), taxEnabled=True, taxRate=20
    )
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN):
        assert price(document).formatted == "$1,223.99"


@given(
    cents=st.integers(-(10**9), 10**9),
    permille=st.integers(0, 400),
    mode=st.sampled_from(["exclusive", "inclusive"]),
)
def test_net_plus_tax_is_gross_and_the_rounded_part_is_the_nearest_cent(cents, permille, mode):
    tax = {"taxEnabled": True, "taxRate": Dec(permille) / 10, "taxMode": mode}
    result = price(project(base(Dec(cents) / 100), allowNegative=True, **tax))
    charged, rate = result.amounts, Fraction(permille, 1000)
    exact, rounded, kept = (
        (cents * rate, charged.tax, charged.net)
        if mode == "exclusive"
        else (cents / (1 + rate), charged.net, charged.gross)
    )
    assert charged.net + charged.tax == charged.gross
    assert result.subtotal + result.tax == result.total_with_tax
    assert kept * 100 == cents
    assert abs(rounded) * 100 == math.floor(abs(exact) + Fraction(1, 2))
