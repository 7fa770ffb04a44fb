import pytest

from cpq import Formula, FormulaError


def error_of(source, **values):
    with pytest.raises(FormulaError) as caught:
        Formula(source).evaluate(values)
    return caught.value


@pytest.mark.parametrize(
    ("text", "code", "token_index", "position"),
    [
        ("  ", "empty", 0, 0),
        ("1 +", "missing-value", 1, 2),
        ("1 + * 2", "missing-value", 2, 4),
        ("2 * ()", "missing-value", 3, 5),
        ("MAX(1, )", "missing-value", 4, 7),
        ("12  34", "missing-operator", 1, 4),
        ("2 (3)", "missing-operator", 1, 2),
        ("1.2.3", "missing-operator", 1, 3),
        ("1 + (2 * (3)", "unclosed-bracket", 2, 4),
        ("(1) + 2)", "unopened-bracket", 5, 7),
        ("2,5 * 3", "unexpected-comma", 1, 1),
        ("90 - 10% + 3", "percent-sign", 3, 7),
        ("90 * 10%", "percent-sign", 3, 7),
        ("MAX(5, 1,000)", "unexpected-comma", 5, 8),
        ("MAX(5,", "missing-value", 3, 5),
        ("1 ? 2", "missing-colon", 1, 2),
        ("(1 ? 2) : 3", "missing-colon", 2, 3),
        ("1 : 2", "unexpected-colon", 1, 2),
        ("1 + €2", "unexpected-character", 2, 4),
        ('@Wood == "oak', "unclosed-quote", 2, 9),
        ("1 + MAXX(2)", "unknown-function", 2, 4),
        ("__import__('os')", "unknown-function", 0, 0),
        ("1 + ABS(1, 2)", "argument-count", 2, 4),
        ("MIN()", "argument-count", 0, 0),
        ("SEGMENT(1, 2, 3)", "argument-count", 0, 0),
        ("TIER(1, 2, 10, 3, 5, 4)", "invalid-argument", 0, 0),
        ('1 + "oak"', "text-as-number", 2, 4),
        ('"a" == "a"', "text-as-number", 2, 7),
        ('@Wood < "oak"', "text-as-number", 2, 8),
        ('HAS(1, "a")', "option-expected", 2, 4),
        ("HAS(@A, 1)", "text-expected", 4, 8),
        ("LOW(3)", "code-expected", 2, 4),
        ("2 + nothing", "unknown-name", 2, 4),
        ("4 + 8 / (2 - 2)", "division-by-zero", 3, 6),
        ("SQRT(-1)", "invalid-argument", 0, 0),
        ("(-8) ^ 0.5", "invalid-argument", 4, 5),
        ("CEIL(2.5, -2)", "invalid-argument", 0, 0),
        ("MROUND(-5, 2)", "invalid-argument", 0, 0),
        ("9^9^9", "number-out-of-range", 1, 1),
        ("1e999999", "number-out-of-range", 0, 0),
        ("1e" + "9" * 30, "number-out-of-range", 0, 0),
        ("1e29 * 10", "number-out-of-range", 1, 5),
        ("0." + "1" * 51, "number-out-of-range", 0, 0),
    ],
)
def test_an_error_has_a_code_and_points_at_its_place(text, code, token_index, position):
    error = error_of(text)
    assert (error.code, error.token_index, error.position) == (code, token_index, position)


def test_a_near_name_is_suggested():
    assert error_of("ROUNF(1)").suggestion == "ROUND"
    assert "Did you mean width?" in error_of("widht * 2", width=1).message


def test_breaks_that_are_computed_must_rise_too():
    assert error_of("SEGMENT(5, 1, a, 2, 10, 3)", a=20).code == "invalid-argument"


@pytest.mark.parametrize(
    "token",
    [
        "1",
        {"type": "variable", "value": "x"},
        {"type": "number"},
        {"type": "number", "value": "1+1"},
        {"type": "number", "value": "NaN"},
        {"type": "operator", "value": "**"},
        {"type": "paren", "value": "["},
        {"type": "number", "value": "1", "space": "9+"},
        {"type": ["number"]},
    ],
)
def test_a_malformed_token_is_refused_by_its_index(token):
    error = error_of([{"type": "operator", "value": "-"}, token])
    assert (error.code, error.token_index) == ("invalid-token", 1)


def test_a_stale_spelling_never_makes_the_text_differ_from_the_tokens():
    one = {"type": "number", "value": "1", "spelling": "7"}
    assert Formula([one, {"type": "operator", "value": "+", "spelling": "×"}, one]).text == "1 + 1"


def test_a_negative_number_token_stays_one_value_under_a_power():
    tokens = [("number", "-2"), ("operator", "^"), ("number", 2)]
    formula = Formula([{"type": kind, "value": value} for kind, value in tokens])
    assert (formula.text, formula.evaluate()) == ("(-2) ^ 2", 4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1" + "+1" * 2499, 2500),
        ("-" * 4999 + "1", -1),
        ("1" + "^1" * 2499, 1),
        ("0?1/0:" * 800 + "7", 7),
        ("1?" * 800 + "7" + ":1/0" * 800, 7),
        ("(" * 100 + "3" + ")" * 100, 3),
        ("ABS(0||1&&1==1<2+1*-1^" * 100 + "1" + ")" * 100, 0),
        ("1?5:" + "-" * 4000 + "(1/0)", 5),
    ],
    ids=lambda item: str(item)[:12],
)
def test_a_formula_at_the_limits_works(text, expected):
    assert Formula(text).evaluate() == expected


def test_a_formula_past_the_limits_is_refused():
    assert error_of("-" * 5000 + "1").code == "too-long"
    assert error_of("(" * 101 + "1" + ")" * 101).code == "too-deep"
