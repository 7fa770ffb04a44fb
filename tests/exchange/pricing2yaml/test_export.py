from decimal import Decimal

import pytest
import yaml

import cpq
from cpq import demos
from cpq.exchange.files import read_file
from cpq.exchange.pricing2yaml.exporter import export
from tests.exchange.pricing2yaml.pricings import cost, notes, opened, warned


def written(project):
    return yaml.safe_load(export(project).text)


def again(project):
    return read_file(export(project).text.encode()).project


def part(document, collection, part_id):
    return next(one for one in document[collection] if one["id"] == part_id)


def messages(project):
    return " ".join(warning.message for warning in export(project).warnings)


def test_an_export_says_what_the_file_said():
    file = written(notes())
    assert (file["syntaxVersion"], file["billing"]) == ("3.0", {"monthly": 1, "annual": 0.8})
    assert (file["variables"], file["plans"]["PRO"]["price"]) == ({"base": 10}, "#base * 2")
    assert file["plans"]["ENTERPRISE"] == {
        "price": "Contact sales",
        "unit": "user/month",
        "usageLimits": {"storage": {"value": float("inf")}},
        "features": {},
    }
    assert file["plans"]["PARTNER"]["private"] is True
    assert file["usageLimits"]["storage"]["type"] == "RENEWABLE"
    add_ons = file["addOns"]
    assert add_ons["search"]["availableFor"] == ["PRO", "ENTERPRISE"]
    assert (add_ons["answers"]["dependsOn"], add_ons["search"]["excludes"]) == (
        ["search"],
        ["offline"],
    )
    assert (add_ons["audit"]["price"], add_ons["disk"]["price"]) == (9, 1.5)
    assert list(add_ons["disk"]["subscriptionConstraints"].values()) == [2, 10, 2]
    assert file["bundles"] == {"research": ["PRO", "search", "answers"], "insider": ["PARTNER"]}
    assert warned(export(notes())) == {"extension": ["bundles"]}
    assert written(again(notes())) == file


def test_an_old_file_is_migrated_with_its_annual_prices():
    old = "day: 6\nmonth: 7\nyear: 2024\nplans: {PRO: {monthlyPrice: 19, annualPrice: 14}}"
    project = opened(old, head="").project
    assert written(project)["createdAt"] == "2024-07-06"
    assert written(project)["plans"]["PRO"] == {
        "price": 19,
        "periodPrices": {"annual": 14},
        "unit": "/month",
        "features": {},
    }
    assert "own annual prices of PRO" in messages(project)
    assert export(project).text.startswith("# Syntax 3.0 has one factor")
    assert cost(again(project), period="annual") == "14.00"


@pytest.mark.parametrize(("divisor", "total"), [(12, "8333.33"), (3, "33333.33"), (7, "14285.71")])
def test_a_price_that_never_ends_stays_per_user(divisor, total):
    offer = f'{{price: "#x/{divisor}", unit: user/month}}'
    project = opened(
        f"variables: {{x: 100}}\nplans: {{PRO: {offer}}}\naddOns: {{bot: {offer}}}"
    ).project
    file = written(project)
    expected = {"price": f"#x / {divisor}", "unit": "user/month"}
    assert file["plans"]["PRO"] == {**expected, "features": {}}
    assert file["addOns"]["bot"] == {
        **expected,
        "availableFor": ["PRO"],
        "features": {"bot": {"value": True}},
    }
    assert cost(again(project), "PRO", users=1000) == total
    assert messages(project) == ""


def test_an_export_follows_edits():
    document = notes().document
    plans = part(document, "optionBlocks", "plan")["variants"]
    plans[2]["label"] = "Professional"
    plans.append({"value": "max", "label": "Max"})
    rows = part(document, "pricingBlocks", "plan_prices_per_user")["tableRows"]
    rows.append({"cells": {"choice": "max", "price": Decimal("55.5")}})
    part(document, "pricingBlocks", "var-base")["variableDefaultValue"] = 11
    when = '@Plan == "max" && HAS(@"Add-ons", "offline")'
    document["rules"].append({"when": when, "action": "forbid"})
    file = written(cpq.load(document))
    assert list(file["plans"]) == ["PARTNER", "FREE", "Professional", "ENTERPRISE", "max"]
    assert file["addOns"]["offline"]["availableFor"] == list(file["plans"])[:4]
    copy = again(cpq.load(document))
    assert [cost(copy, plan, users=2) for plan in ("Professional", "max")] == ["44.00", "111.00"]


def test_a_rule_on_all_plans_but_one_becomes_available_for():
    document = notes().document
    rule = {"when": '@Plan != "PRO"', "action": "hide", "blockId": "addOns", "values": ["offline"]}
    document["rules"].append(rule)
    offline = written(cpq.load(document))["addOns"]["offline"]
    assert (offline["availableFor"], offline["price"]) == (["PRO"], 2.5)


def test_a_changed_formula_is_in_the_prices():
    document = notes().document
    formula = notes().model.formula.program.text
    project = cpq.load({**document, "formulaTokens": f"({formula}) * 1.1"})
    assert cost(again(project), "PRO", "search", users=2) == "52.80"  # (20 + 4) * 2 * 1.1
    assert "price-differs" not in warned(export(project))


@pytest.mark.parametrize("change", ["MAX({}, 25)", "{} + 5", "IF(users > 50, 0.9, 1) * ({})"])
def test_a_formula_that_is_no_sum_of_list_prices_is_named(change):
    formula = change.format(notes().model.formula.program.text)
    project = cpq.load({**notes().document, "formulaTokens": formula})
    assert "can only add up a plan and its add-ons" in messages(project)


def test_a_rule_that_the_syntax_cannot_say_is_named():
    document = notes().document
    when = '@Plan == "PRO" && HAS(@"Add-ons", "offline") && HAS(@"Add-ons", "disk")'
    document["rules"].append({"when": when, "action": "forbid"})
    assert f"cannot hold the forbid rule for when {when}." in messages(cpq.load(document))
    assert written(cpq.load(document))["addOns"] == written(notes())["addOns"]


def test_any_project_with_choices_exports_and_is_told_what_is_lost():
    lost = messages(demos.load("desk"))
    assert ('the variable "Width"' in lost, "cannot hold tax" in lost) == (True, True)
    with pytest.raises(cpq.InvalidInputError, match="neither a single-choice option"):
        export(cpq.load({"name": "Flat", "formula": "5"}))


def test_text_stays_text_and_digits_stay_exact():
    project = opened("""
        plans:
          "1e3": {price: 12345678901234567.89, description: "a: b\\n# c"}
          "on": {price: "Call us: now"}
    """).project
    assert written(project)["plans"]["1e3"]["description"] == "a: b\n# c"
    assert [cost(again(project), p) for p in ("1e3", "on")] == [
        "12345678901234567.89",
        "Call us: now",
    ]
