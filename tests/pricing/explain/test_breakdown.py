import math
from decimal import Decimal as Dec
from fractions import Fraction
from random import Random

import pytest

import cpq
from cpq.pricing.calculation import calculate
from tests.documents import base, flat, group, lines, price, project, variable
from tests.formula.random_formulas import random_formula

BLOCKS = [base(100), flat("Wood", 20), flat("Legs", 7), variable("Qty", 3)]


@pytest.mark.parametrize(
    ("formula", "base_price", "expected"),
    [
        (
            "MAX((@Base + @Wood) * qty, 500)",
            100,
            [("Wood", 20), ("Qty", 240), ("Minimum charge", 140)],
        ),
        ("MAX(@Base, 50) + @Wood * 0", 100, []),
        ("@Wood - @Legs + @Base", 100, [("Wood", 20), ("Legs", -7)]),
        ("@Base - (@Wood - @Legs)", 100, [("Wood", -20), ("Legs", 7)]),
        ("@Base + qty * @Wood", 100, [("Wood", 60)]),
        ("2 * qty * @Base", 100, [("Surcharge", 100), ("Qty", 400)]),
        ("@Base * 0.9", 100, [("Discount", -10)]),
        ("150 - @Base", 100, [("Discount", -50)]),
        ("qty > 5 ? @Base : @Base + @Legs", 100, [("Legs", 7)]),
        ("@Base + IF(qty > 5, @Wood, @Legs)", 100, [("Legs", 7)]),
        ("IF(@Base > 1, @Wood, 0) + @Legs", 0, [("Wood", 20), ("Legs", 7)]),
        ("@Wood / @Base", 0, [("Wood", 20), ("Base", Dec("-19.80"))]),
        ("(@Wood + @Legs) * qty", 0, [("Wood", 20), ("Legs", 7), ("Qty", 54)]),
        ("2.5 * qty + @Legs", 0, [("Qty", Dec("7.50")), ("Legs", 7)]),
        ("@Base + 0.004 * qty / 3 + @Wood * 0.0002", 100, [("Wood", Dec("0.01"))]),
    ],
)
def test_lines_climb_from_the_base_price(formula, base_price, expected):
    result = price(project(*BLOCKS, formula=formula))
    assert (result.base_price, lines(result)) == (base_price, expected)


def test_a_line_with_no_block_has_no_id():
    (line,) = price(project(*BLOCKS, formula="@Base + 5")).adjustments
    assert line.block_id is None


def test_a_base_price_inside_a_group_is_still_the_start():
    blocks = (
        group("All"),
        flat("Wood", 20, groupId="all"),
        base(100, groupId="all"),
        variable("Qty", 2),
    )
    result = price(project(*blocks, formula="@All * qty"))
    assert (result.base_price, lines(result)) == (100, [("Wood", 20), ("Qty", 120)])


def test_cash_rounding_is_the_last_line():
    result = price(project(base("10.02"), roundingIncrement="0.05"))
    assert (result.base_price, lines(result)) == (Dec("10.02"), [("Rounding", Dec("-0.02"))])


@pytest.mark.parametrize("term", ["margin", "markup", "@Cost", "IF(margin > 1, 50, 0)"])
def test_for_shoppers_a_private_line_and_all_before_it_become_the_base_price(term):
    secrets = [
        variable("Margin", 50, private=True),
        variable("Markup", formula="margin"),
        flat("Cost", {"priceFormula": "markup"}),
    ]
    model = cpq.load(project(*BLOCKS, *secrets, formula=f"@Base + @Wood + {term} + @Legs")).model
    result = calculate(model, {}, for_shopper=True)
    assert (result.base_price, lines(result)) == (170, [("Legs", 7)])
    assert result.configuration["variables"] == {"qty": 3}


def test_a_formula_of_the_greatest_length_has_a_line_for_each_term():
    assert len(price(project(*BLOCKS, formula="@Base" + "+qty" * 2499)).adjustments) == 2499


def test_the_lines_of_any_formula_add_up_to_its_exact_total():
    blocks = base("99.995"), flat("Wood", "20.333"), variable("Qty", 3)
    values = {"@Base": "99.995", "@Wood": "20.333", "qty": "3"}
    random, compared = Random(4), 0
    for _ in range(1500):
        text, exact = random_formula(random, values)
        try:
            cents = exact() * 100
        except ZeroDivisionError:
            continue
        result = price(project(*blocks, formula=text, allowNegative=True))
        parts = [result.base_price, *(line.amount for line in result.adjustments)]
        assert sum(map(Fraction, parts)) == Fraction(result.total_price), text
        assert abs(Fraction(result.total_price)) * 100 == math.floor(abs(cents) + Fraction(1, 2)), (
            text
        )
        assert all(parts[1:]), text
        assert "Rounding" not in dict(lines(result)) or any(
            n in text for n in ("ROUND", "INT", "CEIL", "FLOOR")
        ), text
        compared += 1
    assert compared > 1000


def test_for_shoppers_the_base_price_is_never_a_private_value_itself():
    blocks = variable("Cost", 60, private=True), flat("Wood", 20)
    model = cpq.load(project(*blocks, formula="(cost + @Wood) * 1.5")).model
    result = calculate(model, {}, for_shopper=True)
    assert (result.base_price, lines(result)) == (120, [])
