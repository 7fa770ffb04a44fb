"""The sizes that a refusal offers instead."""

import pytest

import cpq
from cpq.pricing import calculation
from cpq.pricing.calculation import calculate
from cpq.pricing.explain import nearest_sizes
from tests.documents import option, project, refusal, rule, table, total, variable

UNAVAILABLE = {"unavailable": True}
WIDTH = variable("Width", 600, unit="mm")
CLOTH = table("Cloth", ["width"], [(600, 10), (900, 11), (1200, 12)])


def offers(document, **values):
    """By variable, once each has been seen to price."""
    found = {}
    for fault in refusal(document, **values).faults:
        for size in fault.facts.get("nearest", ()):
            key = fault.path.removeprefix("variables.")
            if key == "area":  # it is computed, so its limit is no offer
                continue
            assert total(document, **values | {key: size}) is not None
            found.setdefault(key, []).append(size)
    return found


@pytest.mark.parametrize(
    ("blocks", "rules", "expected"),
    [
        ([], [], 1200),
        ([table("Rail", ["width"], [(1000, 1)])], [], 1000),
        ([table("Rail", ["width"], [(900, 1), (2000, UNAVAILABLE)])], [], 900),
        ([table("Rail", ["width"], [(900, 1), (2000, {"priceLabel": "Ask"})])], [], 900),
        ([], [rule("width > 1100", "forbid")], 1100),
        ([variable("Area", formula="width * 2", max=1900)], [], 900),
    ],
)
def test_an_offer_passes_every_table_and_rule(blocks, rules, expected):
    document = project(variable("Width", max=1250), CLOTH, *blocks, rules=rules)
    assert offers(document, width=1300) == {"width": [expected]}


def test_two_tables_that_refuse_make_one_offer():
    rail = table("Rail", ["@wood", "width"], [("oak", 1000, 1)])
    document = project(WIDTH, option("Wood", "oak"), CLOTH, rail)
    assert offers(document, width=1300) == {"width": [1000]}


def test_the_message_names_the_offer_and_no_other_size():
    document = project(WIDTH, CLOTH, rules=[rule("width == 1200", "forbid")])
    assert refusal(document, width=1300).message.endswith("mm. The nearest Width is 900 mm.")


def test_an_offer_keeps_the_other_choices():
    rules = [rule("width == 1200", "hide", "wood", "oak")]
    document = project(WIDTH, CLOTH, option("Wood", "oak", "ash"), rules=rules)
    assert offers(document, width=1300, wood="oak") == {"width": [900]}


@pytest.mark.parametrize(
    ("match", "step", "expected"),
    [
        ("up-to", None, [600, 1200]),
        ("up-to", 50, [600, 950]),
        ("up-to", 400, [400, 1200]),
        ("from", None, [600, 1200]),
        ("from", 50, [850, 1200]),
    ],
)
def test_an_unavailable_cell_offers_a_size_on_each_side(match, step, expected):
    cloth = table("Cloth", [f"width:{match}"], [(600, 1), (900, UNAVAILABLE), (1200, 3)])
    width = 800 if step == 400 else 900
    assert offers(project(variable("Width", step=step), cloth), width=width) == {"width": expected}


def test_the_drop_is_offered_where_no_width_would_do():
    rows = [(600, 1000, 1), (900, 1000, 2), (600, 2000, UNAVAILABLE)]
    document = project(WIDTH, variable("Drop"), table("Grid", ["width", "drop"], rows))
    assert offers(document, drop=1500) == {"drop": [1000]}
    assert offers(document, width=700, drop=1500) == {"drop": [1000]}  # a hole


def test_a_limit_or_a_step_is_offered_only_where_it_prices():
    document = project(variable("Width", min=100, max=3000, step=100), CLOTH)
    assert offers(document, width=3100) == {"width": [1200]}
    assert offers(document, width=1250) == {"width": [1200]}
    assert refusal(document, width=1250).message.endswith("possible. Choose 1200.")


def test_a_break_past_the_limit_is_offered_as_the_limit():
    cloth = table("Cloth", ["width"], [(900, UNAVAILABLE), (1200, 3)])
    assert offers(project(variable("Width", max=1100), cloth), width=800) == {"width": [1100]}


def test_the_far_end_of_the_range_is_not_called_the_nearest():
    blocks = variable("Width", min=1, max=30), variable("Area", formula="width * 2", max=50)
    assert offers(project(*blocks), width=31) == {}


def test_nothing_is_offered_where_no_size_prices():
    document = project(WIDTH, CLOTH, table("Never", [], [(UNAVAILABLE,)]))
    assert offers(document, width=1300) == {}
    assert "nearest" not in refusal(document, width=1300).faults[0].message


def test_a_long_run_of_unavailable_cells_is_crossed():
    rows = [(1, 5), *((size, UNAVAILABLE) for size in range(2, 80))]
    assert offers(project(WIDTH, table("Cloth", ["width"], rows)), width=79) == {"width": [1]}


def test_the_tries_are_bounded(monkeypatch):
    tried = []
    resolve = calculation.resolve
    monkeypatch.setattr(
        nearest_sizes, "resolve", lambda trial: tried.append(trial) or resolve(trial)
    )
    cloth = table("Cloth", ["width"], [(size, 1) for size in range(1, 5000)])
    document = project(WIDTH, cloth, rules=[rule("width < 5000", "forbid")])
    assert offers(document, width=6000) == {}
    assert 0 < len(tried) <= nearest_sizes.MOST_TRIES


def test_a_shopper_is_offered_nothing_out_of_a_private_table_or_rule():
    secret = table("Supplier", ["width", "margin"], [(777, 9, 1)])
    rules = [rule("width > 750 + margin && width < 1300", "forbid")]
    blocks = WIDTH, variable("Margin", 5, private=True), CLOTH, secret
    model = cpq.load(project(*blocks, rules=rules)).model
    with pytest.raises(cpq.ConfigurationError) as caught:
        calculate(model, {"variables": {"width": 1300}}, for_shopper=True)
    assert [fault.facts.get("nearest") for fault in caught.value.faults] == [[600], None]


def test_two_sizes_that_are_both_wrong_each_keep_the_limit_they_missed():
    def missed(document, **values):
        return {f.path: f.facts["nearest"] for f in refusal(document, **values).faults}

    limited = project(
        variable("Width", max=900), variable("Drop", max=1000), formula="width + drop"
    )
    assert missed(limited, width=950, drop=1100) == {
        "variables.width": [900],
        "variables.drop": [1000],
    }
    grid = project(WIDTH, variable("Drop"), table("Grid", ["width", "drop"], [(900, 1000, 1)]))
    assert missed(grid, width=950, drop=1100) == {"variables.width": [900]}
    assert missed(grid, width=900, drop=1100) == {"variables.drop": [1000]}
