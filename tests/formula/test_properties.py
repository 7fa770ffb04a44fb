from decimal import Decimal
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cpq
from cpq import Formula, FormulaError
from cpq.document.edits import formula_text
from cpq.formula.functions import FUNCTIONS
from tests.documents import flat, option, project
from tests.formula.random_formulas import random_formula

VALUES = {"a": "12", "b": "-0.75", "c": "0.3"}


def test_random_formulas_agree_with_exact_fractions():
    random, compared = Random(1), 0
    for _ in range(4000):
        text, exact = random_formula(random, VALUES)
        try:
            expected = exact()
        except ZeroDivisionError:
            with pytest.raises(FormulaError, match="Division by zero"):
                Formula(text).evaluate(VALUES)
            continue
        result = Fraction(Formula(text).evaluate(VALUES))
        assert abs(result - expected) <= abs(expected) / 10**27, text
        compared += 1
    assert compared > 3000


def test_text_and_tokens_turn_into_each_other_with_nothing_lost():
    random = Random(2)
    for _ in range(1000):
        text, _ = random_formula(random, {"a": 1, "$b": 1, "@C_d": 1, '@"e f"': 1, "@{g}": 1})
        tokens = Formula(text).tokens
        assert Formula(tokens).text == text
        bare = [{k: v for k, v in t.items() if k not in ("space", "spelling")} for t in tokens]
        assert Formula(Formula(bare).text).tokens == bare


NAMES = st.text(
    st.characters(exclude_categories=["Cs"], exclude_characters="\0")
    | st.sampled_from("aA _\"'\\“"),
    min_size=1,
    max_size=4,
).filter(lambda name: name.strip() and name != "*")


@given(st.lists(NAMES, min_size=4, max_size=4))
def test_blocks_survive_the_round_trip_whatever_they_are_called(names):
    blocks = [
        {**flat("a", 1), "name": names[0]},
        {**flat("b", 2), "name": names[1]},
        {**option("c", names[3]), "name": names[2]},
    ]
    tokens = [
        {"type": "block", "blockId": "c"},
        {"type": "operator", "value": "=="},
        {"type": "string", "value": names[3]},
        {"type": "operator", "value": "?"},
        {"type": "block", "blockId": "a"},
        {"type": "operator", "value": ":"},
        {"type": "block", "blockId": "b"},
    ]
    text = formula_text(cpq.load(project(*blocks, formula=tokens)))
    assert cpq.load(project(*blocks, formula=text)).document["formulaTokens"] == tokens


PIECES = [*FUNCTIONS, *"()(),,+-*/%^?:!<>=@$\"' a", "&&", "0", "1", "-1", ".5", "9e29", "1e-50"]


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_value_or_a_formula_error(text):
    check_value_or_error(text)


def test_any_call_with_extreme_numbers_gives_a_value_or_a_formula_error():
    random = Random(3)
    extremes = ["0", "1", "-1", "0.5", "9.99e29", "-9.99e29", "1e-50", "(1/3)", "(1e-50^3)"]
    for _ in range(3000):
        arguments = random.choices(extremes, k=random.choice([1, 2, 2, 2, 4]))
        check_value_or_error(f"{random.choice(list(FUNCTIONS))}({','.join(arguments)})")


def check_value_or_error(text):
    try:
        result = Formula(text).evaluate({"a": 2})
    except FormulaError as error:
        result = error
    if isinstance(result, FormulaError):
        assert 0 <= result.position <= len(text)
    else:
        assert isinstance(result, Decimal)
        assert result.copy_abs() <= 10**30
        assert result or not result.is_signed()
