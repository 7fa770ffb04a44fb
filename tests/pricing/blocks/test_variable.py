from decimal import Decimal as Dec

import pytest

import cpq
from tests.documents import option, price, project, refusal, rejection, total, variable

WIDTH = project(variable("Width", 85, min=85, max=200, step=10, unit="cm"), formula="width")
AREA = project(
    variable("W", 2), variable("H", 3), variable("Area", formula="w * h", max=10), formula="area"
)


def test_steps_count_from_the_minimum_exactly():
    assert total(WIDTH, width=95) == 95
    tenths = project(variable("X", "0.5", min="0.5", step="0.1"), formula="x")
    assert total(tenths, x=0.7) == Dec("0.7")


@pytest.mark.parametrize(
    ("width", "code", "nearest"),
    [
        (84, "out-of-range", [85]),
        (201, "out-of-range", [195]),
        (100, "off-step", [95, 105]),
        (200, "off-step", [195]),
    ],
)
def test_a_value_that_is_not_allowed_is_refused_with_the_nearest_that_are(width, code, nearest):
    (fault,) = refusal(WIDTH, width=width).faults
    assert (fault.code, fault.path, fault.facts["nearest"]) == (code, "variables.width", nearest)


@pytest.mark.parametrize("bad", ["NaN", "Infinity", float("inf"), "", "9,5", True, [95], "1e30"])
def test_a_value_that_is_no_number_is_refused(bad):
    assert refusal(WIDTH, width=bad).code == "invalid-value"


def test_a_key_matches_in_any_case_but_not_twice():
    assert total(WIDTH, WIDTH=95) == 95
    assert refusal(WIDTH, WIDTH=95, width=105).code == "sent-twice"


def test_a_variable_with_no_default_must_be_sent():
    assert refusal(project(variable("X"), formula="x")).code == "required"


def test_booleans_and_selects_take_only_their_own_values():
    speeds = [{"value": 1}, {"value": "1.5"}]
    document = project(
        variable("Rush", type="boolean"),
        variable("Speed", type="select", options=speeds),
        formula="(rush ? 20 : 10) * speed",
    )
    assert total(document) == 10
    assert total(document, rush=True, speed="1.50") == 30
    assert [f.path for f in refusal(document, rush=2, speed=3).faults] == [
        "variables.rush",
        "variables.speed",
    ]


def test_a_computed_variable_cannot_be_sent_but_a_reply_can_be_sent_back():
    assert refusal(AREA, area=1).code == "computed"
    resolved = price(AREA, w=3).configuration
    assert resolved["variables"]["area"] == 9
    assert cpq.load(AREA).calculate(**resolved).total_price == 9


def test_a_computed_variable_keeps_to_its_limits():
    assert refusal(AREA, w=4).faults[0].path == "variables.area"


def test_a_computed_variable_keeps_its_digits_and_fails_only_where_it_is_needed():
    document = project(
        variable("N", 3), variable("Share", formula="1 / n"), formula="n > 0 ? FLOOR(share * 3) : 7"
    )
    assert (total(document), total(document, n=0)) == (1, 7)


def test_an_error_in_a_computed_variable_names_it():
    document = project(variable("N", 0), variable("Share", formula="1 / n"), formula="share")
    assert '"Share"' in refusal(document).message


def test_a_disabled_variable_takes_its_default():
    result = price(project(variable("Qty", 2, enabled=False), formula="10 * qty"), qty=5)
    assert (result.total_price, [w.code for w in result.warnings]) == (20, ["dropped"])


def test_all_faults_are_reported_together():
    document = project(variable("A", 1, max=5), variable("B", 1), option("C", "x"))
    assert len(refusal(document, a=6, b="?", c="y").faults) == 3


def chain(length):
    links = [
        variable(f"V{n}", formula=f"{'(' * 99}v{n - 1}{' + 0)' * 99} + 1")
        for n in range(1, length + 1)
    ]
    return project(variable("V0", 0), *reversed(links), formula=f"v{length}")


def test_a_chain_of_a_hundred_computed_variables_works_and_a_longer_one_is_refused():
    assert total(chain(100)) == 100
    assert rejection(chain(101)).code == "too-deep"


@pytest.mark.parametrize(
    ("block", "field"),
    [
        (variable("X", 5, min=6), "variableDefaultValue"),
        (variable("X", 5, min=0, step=2), "variableDefaultValue"),
        (variable("X", True), "variableDefaultValue"),
        (variable("X", 5, min=9, max=1), "variableMin"),
        (variable("X", 5, step=0), "variableStep"),
        (variable("X", type="select"), "variableOptions"),
        (variable("X", 1, key="2x"), "variableKey"),
        (variable("X", 1, key="OrigPrice"), "variableKey"),
        (variable("X", 1, key="true"), "variableKey"),
        (variable("X", formula="x + 1"), "variableFormula"),
    ],
)
def test_a_variable_that_contradicts_itself_is_refused_on_saving(block, field):
    assert rejection(project(block)).path == f"pricingBlocks[0].{field}"
