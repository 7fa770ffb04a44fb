import decimal
from decimal import Decimal

import pytest

from cpq import Formula, FormulaError
from cpq.formula.functions import FUNCTIONS
from cpq.formula.operators import OPERATORS


def value(text, **values):
    return Formula(text).evaluate(values)


PRECEDENCE = {
    "-2^2": "-4", "2^-1": "0.5", "2^3^2": "512", "2^-1*4": "2", "2*3^2": "18", "10-4-3": "3",
    "24/4/2": "3", "7%4*2": "6", "1+2<4==1": "1", "1||0&&0": "1", "!0+1": "2", "!2^0": "0",
    "0?1:0?2:3": "3", "1?0?5:6:7": "6", "0||0?1:2": "2", "2=2": "1", "2<>2": "0", "--3": "3",
    "TRUE+true+False": "2",
}  # fmt: skip
SPREADSHEET = {
    "-3%2": "1", "3%-2": "-1", "IF(0,5)": "0", "IF(-0.5,5,6)": "5", "AND(2,3)": "1",
    "OR(0,0)": "0", "NOT(7)": "0", "SUM(1,2,3.5)": "6.5", "AVG(1,2)": "1.5", "AVG(4)": "4",
    "SQRT(2.25)": "1.5", "INT(-0.5)": "-1", "ROUND(2.5)": "3", "ROUND(-2.5)": "-3",
    "ROUND(1250,-2)": "1300", "ROUND(1.25,1.9)": "1.3", "ROUND(1.5,999)": "1.5",
    "ROUND(7,-999)": "0", "ROUNDUP(-1.01)": "-2", "ROUNDDOWN(-1.99)": "-1",
    "CEIL(-2.5,2)": "-2", "CEILING(-2.5,-2)": "-4", "CEIL(5,0)": "0", "FLOOR(-2.5,2)": "-4",
    "FLOOR(-2.5,-2)": "-2", "FLOOR(0,0)": "0", "MROUND(7.5,5)": "10", "MROUND(-7.5,-5)": "-10",
    "MROUND(3,0)": "0", "(-2)^3": "-8",
}  # fmt: skip
BANDS = {
    "SEGMENT(25,1.5,10,0.5)": "22.5", "SEGMENT(10,1.5,10,0.5)": "15", "SEGMENT(4,2)": "8",
    "SEGMENT(0,1.5,10,0.5)": "0", "SEGMENT(250,0,250,0.02)": "0",
    "SEGMENT(251,0,250,0.02)": "0.02", "TIER(25,1.5,10,0.5)": "12.5",
    "TIER(10,1.5,10,0.5)": "15", "TIER(10.5,1.5,10,0.5)": "5.25",
}  # fmt: skip
AS_ON_PAPER = {
    "FLOOR(1/3*3)": "1", "CEIL(2/3*3)": "2", "10/3*3==10": "1", "1/3*3-1": "0",
    "FLOOR(1/3*3-1)": "0", "IF(1/3*3-1,5,6)": "6", "!(2/3*3-2)": "1", "(10/3*3)%5": "0",
    "1%(1/3)": "0", "ROUND(1/3*1.5)": "1", "TIER(20/3*3,2,20,1)": "40", "SQRT(1/3*3-1)": "0",
    "SQRT(2)^2==2": "1", "8^(1/3)": "2", "(-2)^(1/3*6)": "4", "CEIL(1e20+2/3-1e20,1/3)*3": "2",
    "1/3": "0." + "3" * 28, "1+1e-40>1": "1", "9" * 30: "9" * 30,
}  # fmt: skip
PASTED = {"= 2 × 3": "6", "6 ÷ 4": "1.5", "5 − 7": "-2", "1\u00a0+\n\t.5": "1.5", "mAx (1, 2)": "2"}
LAZY = {
    "IF(1,2,1/0)": "2", "0?1/0:3": "3", "0&&1/0": "0", "1||1/0": "1", "AND(0,1/0)": "0",
    "OR(1,1/0)": "1",
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "expected"), (PRECEDENCE | SPREADSHEET | BANDS | AS_ON_PAPER | PASTED | LAZY).items()
)
def test_a_formula_gives_what_a_person_gets_on_paper(text, expected):
    assert value(text) == Decimal(expected)


@pytest.mark.parametrize(
    ("text", "written"),
    [("0*-1", "0"), ("ROUND(-0.4)", "0"), ("100/0.5", "200"), ("1e3", "1000"), ("4^0.5", "2")],
)
def test_a_result_has_no_negative_zero_exponent_or_trail_of_zeros(text, written):
    assert str(value(text)) == written


def test_a_float_is_read_by_its_repr():
    assert value("a + b", a=0.1, b=0.2) == Decimal("0.3")


def test_names_ignore_case_and_take_any_sigil():
    assert value("$Qty + #qty + QTY + @qty", qty=2) == 8


@pytest.mark.parametrize(
    "bad", [float("nan"), Decimal("Infinity"), "NaN", "2,4", "1_0", None, 1e30]
)
def test_a_value_that_is_no_number_is_refused(bad):
    with pytest.raises(FormulaError) as caught:
        value("1 + a", a=bad)
    assert (caught.value.code, caught.value.position) == ("invalid-value", 4)


def test_the_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=2, rounding=decimal.ROUND_DOWN, traps=[decimal.Inexact]):
        assert value("ROUND(a * 3 / 7, 2) + ABS(-1.001) % 1", a="1234.56") == Decimal("529.101")


def test_a_price_code_stands_for_its_candidates():
    assert value("LOW(p) + HIGH(p) * 1000 + AVG(p) / 1000", p=[95, 90]) == Decimal("95090.0925")
    assert value("p", p=[95, 90]) == 90


def test_options_are_asked_what_is_chosen():
    text = "HAS(@Extras, “lamp”) + COUNT(@Walls) * 10 + (@Wood != 'oak') * 100 + LEN(@Text)"
    assert value(text, Extras=["lamp"], Walls={"a": 2, "b": 1}, Wood="ash", Text="abc") == 134


@pytest.mark.parametrize("text", ["1/0", "1%0", "MOD(1,0)", "0^-1", "FLOOR(1,0)", "1/(1/3*3-1)"])
def test_division_by_zero_is_an_error_unless_it_is_set_to_give_zero(text):
    with pytest.raises(FormulaError) as caught:
        value(text)
    assert caught.value.code == "division-by-zero"
    assert Formula(f"5 + {text}", division_by_zero="zero").evaluate() == 5


@pytest.mark.parametrize("entry", [*OPERATORS, *FUNCTIONS.values()], ids=lambda entry: entry.name)
def test_every_example_in_the_tables_uses_its_entry_and_compiles(entry):
    assert entry.name.split()[0] in [token.get("value") for token in Formula(entry.example).tokens]
