from itertools import permutations

import pytest

from tests.documents import (
    base,
    option,
    price,
    project,
    refusal,
    rejection,
    rule,
    table,
    total,
    variable,
)  # fmt: skip

BLOCKS = [
    base(100),
    variable("Width", 1000, max=3000),
    option("Drive", "manual", "spring", "motor"),
    option("Extras", "lamp", "tray", type="checkbox"),
    table("Drives", ["@drive"], [("manual", 1), ("spring", 2), ("motor", 3)]),
    table("Addons", ["@extras"], [("lamp", 25), ("tray", 50)]),
]


def with_rules(*rules, blocks=(), formula=None):
    return project(*BLOCKS, *blocks, rules=rules, formula=formula)


def test_a_ticked_option_that_a_rule_then_hides_is_not_charged():
    document = with_rules(rule("width > 2000", "hide", "extras"), formula="@Base + @Addons")
    assert total(document, extras=["lamp"]) == 125
    result = price(document, extras=["lamp"], width=2001)
    assert (result.total_price, [w.code for w in result.warnings]) == (100, ["dropped"])
    assert [entry["blockId"] for entry in result.availability["hidden"]] == ["extras"]
    assert result.configuration["selections"]["checkboxSelections"] == {}


def test_a_hidden_single_choice_counts_as_not_chosen_even_if_required():
    blocks = [option("Remote", "yes", required=True)]
    hide = rule("1", "hide", "drive"), rule("1", "hide", "remote")
    assert total(with_rules(*hide, blocks=blocks, formula='@Drives + (@Drive == "manual")')) == 0


def test_a_hidden_value_falls_to_the_next_on_offer_and_a_hidden_tick_is_dropped():
    document = with_rules(rule("1", "hide", "drive", "manual"), rule("1", "hide", "extras", "lamp"))
    assert total(document, drive="manual", extras=["lamp", "tray"]) == 152


def test_a_hidden_variable_takes_its_hidden_value_else_its_default():
    blocks = [variable("A", 5, min=1, hiddenValue=0), variable("B", 7)]
    hide = rule("width > 2000", "hide", "a"), rule("width > 2000", "hide", "b")
    document = with_rules(*hide, blocks=blocks, formula="a * 100 + b")
    assert (total(document, a=2, b=3), total(document, a=2, b=3, width=2500)) == (203, 7)


def test_a_disabled_value_is_refused_when_sent_and_skipped_as_a_default():
    document = with_rules(rule("1", "disable", "drive", "manual", message="Too heavy"))
    assert "Too heavy" in refusal(document, drive="manual").message
    assert total(document) == 102


def test_a_select_variables_values_can_be_hidden_and_disabled():
    speed = variable("Speed", type="select", options=[{"value": n} for n in (1, 2, 3)])
    rules = rule("1", "hide", "speed", 1), rule("1", "disable", "speed", "2.0")
    document = with_rules(*rules, blocks=[speed], formula="speed")
    assert total(document, speed=1) == 3
    assert refusal(document, speed=2).code == "disabled"


def test_ticks_can_exclude_each_other():
    document = with_rules(
        rule('HAS(@Extras, "lamp")', "disable", "extras", "tray"),
        rule('HAS(@Extras, "tray")', "disable", "extras", "lamp"),
    )
    assert total(document, extras=["tray"]) == 151
    assert refusal(document, extras=["lamp", "tray"]).code == "disabled"


def test_where_two_options_disable_each_other_a_default_gives_way():
    document = with_rules(
        rule('@Drive == "manual"', "disable", "size", "large"),
        rule('@Size == "large"', "disable", "drive", "manual"),
        blocks=[option("Size", "large", "small")],
    )

    def chosen(**sent):
        return price(document, **sent).configuration["selections"]["dropdownSelections"]

    assert chosen() == {"drive": "manual", "size": "small"}
    assert chosen(size="large") == {"drive": "spring", "size": "large"}


def test_forbid_refuses_and_outranks_on_request():
    document = with_rules(
        rule("width > 2000", "on-request", message="Ask us"),
        rule("width > 2500", "forbid", message="Too wide"),
    )
    assert price(document, width=2100).formatted == "Ask us"
    assert refusal(document, width=2600).message == "Too wide"


def test_an_on_request_rule_covers_sizes_beyond_the_grid():
    grid = table("Grid", ["width"], [(2000, 10)])
    document = with_rules(rule("width > 2000", "on-request"), blocks=[grid])
    assert price(document, width=2500).price_status == "on-request"


def test_the_order_of_rules_does_not_matter():
    rules = [
        rule("width > 500", "hide", "drive", "manual"),
        rule("width > 900", "disable", "drive", "spring"),
        rule('@Drive == "motor"', "hide", "extras", "lamp"),
    ]
    totals = {total(with_rules(*order), extras=["lamp", "tray"]) for order in permutations(rules)}
    assert totals == {153}


def test_a_rule_that_cannot_be_decided_refuses_the_price():
    assert (
        refusal(with_rules(rule("1 / (width - 1000)", "hide", "extras"))).code == "division-by-zero"
    )


def test_a_faulty_value_is_reported_once_however_many_rules_need_it():
    document = with_rules(rule("width > 1", "hide", "extras"), rule("width > 1", "forbid"))
    assert [fault.path for fault in refusal(document, width="wide").faults] == ["variables.width"]


def test_hide_rules_in_a_circle_are_refused_on_saving():
    fault = rejection(
        with_rules(
            rule('@Drive == "motor"', "hide", "extras"), rule("COUNT(@Extras)", "hide", "drive")
        )
    )
    assert (fault.code, fault.path) == ("circular-reference", "rules[1].when")


@pytest.mark.parametrize(
    ("faulty", "field"),
    [
        (rule("1", "hide"), "blockId"),
        (rule("1", "hide", "base"), "blockId"),
        (rule("1", "hide", "drive", "moter"), "values[0]"),
        (rule("1", "disable", "width"), "values"),
        (rule('@Drive == "moter"', "forbid"), "when"),
        (rule("", "forbid"), "when"),
        (rule("1", "show", "drive"), "action"),
    ],
)
def test_a_faulty_rule_is_refused_by_its_path(faulty, field):
    assert rejection(with_rules(faulty)).path == f"rules[0].{field}"


@pytest.mark.parametrize("action", ["hide", "disable"])
def test_a_choice_with_nothing_left_on_offer_is_refused_and_not_free(action):
    document = with_rules(rule("1", action, "drive", "manual", "spring", "motor"))
    assert refusal(document).code == "nothing-on-offer"
