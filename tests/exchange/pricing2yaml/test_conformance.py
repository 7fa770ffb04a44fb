"""Exports, as the format's own parser takes them and as they come back."""

import pytest
import yaml

import cpq
from cpq import demos
from cpq.exchange.files import read_file
from cpq.exchange.pricing2yaml.exporter import export
from tests.exchange.pricing2yaml.pricing4ts import errors, parsed
from tests.exchange.pricing2yaml.pricings import COUNTED, HEAD, NOTES, cost, opened, warned
from tests.storefront.descriptions import described

PLAN = "plans: {PRO: {price: 5}}\n"
FILES = {
    "notes": NOTES,
    "counted": HEAD + COUNTED,
    "no plans": HEAD + "addOns: {search: {price: 4}}",
    "old": "saasName: Old\nplans: {PRO: {monthlyPrice: 19, annualPrice: 14}}",
    "a feature's name": f"""{HEAD}{PLAN}
features: {{search: {{defaultValue: false}}}}
addOns: {{search: {{price: 4}}}}
""",
    "short names": """
saasName: Go
features: {AI: {defaultValue: false, expression: "pricingContext['features']['AI']"}}
usageLimits: {GB: {defaultValue: 1, linkedFeatures: [AI]}}
plans: {S: {price: 1}, S__: {price: 2}, XL: {price: 3, features: {AI: true}}, "MAX ": {price: 4}}
addOns:
  x: {price: 10, availableFor: [XL, "MAX "], usageLimitsExtensions: {GB: 5}}
  y: {price: 20, dependsOn: [x]}
  z: {price: 40, excludes: [x]}
bundles: {all: [XL, x, y]}
""",
    "details": f"""{HEAD}{PLAN}
url: example.com
createdAt: 2999-01-01
features:
  slack: {{type: INTEGRATION, render: never}}
  robots: {{type: AUTOMATION, automationType: MAGIC}}
  uptime: {{type: PROMISE, docUrl: see the contract, pricingUrls: [/prices]}}
usageLimits: {{storage: {{defaultValue: 1, type: DAILY, linkedFeatures: [slack, deleted]}}}}
""",
    "values": f"""{HEAD}
createdAt: 2024-07-06T10:00:00Z
features:
  payment: {{valueType: TEXT, type: PAYMENT, defaultValue: [CARD]}}
  invoices: {{valueType: TEXT, type: PAYMENT, defaultValue: [CARD]}}
  support: {{valueType: BOOLEAN, defaultValue: false}}
usageLimits: {{storage: {{valueType: NUMERIC, defaultValue: 5}}}}
plans: {{PRO: {{price: 5, features: {{support: By phone}}, usageLimits: {{storage: Custom}}}}}}
addOns: {{billing: {{price: 1, features: {{invoices: [CARD, INVOICE]}}}}}}
""",
    "expressions": f"""{HEAD}
variables: {{x: 5, x1: 7}}
plans:
  ONCE: {{price: "#x * 2"}}
  TWICE: {{price: "#x * #x"}}
  ALIKE: {{price: "#x1 * 2"}}
  LABEL: {{price: "Call desk #2"}}
""",
}
PROJECTS = {name: read_file(text.encode()).project for name, text in FILES.items()}


@pytest.fixture(scope="module")
def exports():
    projects = PROJECTS | {demo: demos.load(demo) for demo in demos.IDS}
    return {name: export(project) for name, project in projects.items()}


@pytest.fixture(scope="module")
def theirs(exports):
    texts = {name: exported.text for name, exported in exports.items()}
    return parsed(texts | {"as written": NOTES})


def again(exports, name):
    return read_file(exports[name].text.encode())


def test_pricing4ts_takes_every_export(theirs):
    assert errors(theirs).keys() == {"as written"}  # which shows that it can refuse


@pytest.mark.parametrize(
    "name", ["notes", "counted", "no plans", "a feature's name", "short names"]
)
def test_what_was_added_for_the_format_is_gone_after_an_import(exports, name):
    def page(project):
        shown = described(project.model)["pricingPage"]
        cards = {key: [{**c, "unit": None} for c in shown[key]] for key in ("plans", "addOns")}
        declared = project.model.page.declared
        return shown | cards, {key: [f.name for f in found] for key, found in declared.items()}

    assert page(again(exports, name).project) == page(PROJECTS[name])
    assert "price-differs" not in warned(exports[name])


def test_short_names_are_padded_and_put_back(exports, theirs):
    pricing = theirs["short names"]
    assert [(name, plan["price"]) for name, plan in pricing["plans"].items()] == [
        ("S___", 1), ("S__", 2), ("XL_", 3), ("MAX", 4),
    ]  # fmt: skip
    assert pricing["features"]["AI_"]["expression"] == "pricingContext['features']['AI_']"
    assert warned(exports["short names"])["adapted"] == ["custom"]
    copy = again(exports, "short names").project
    assert (copy.model.name, cost(copy, "S"), cost(copy, "XL", "x", "y")) == ("Go", "1.00", "33.00")


def test_a_name_is_not_put_back_over_another():
    custom = "custom: {originalNames: {S__: S, M__: [M]}}\n"
    project = opened(f"{custom}plans: {{S__: {{price: 1}}, S: {{price: 2}}}}").project
    assert (cost(project, "S__"), cost(project, "S")) == ("1.00", "2.00")


def test_an_expression_comes_to_the_same_price_there(theirs):
    prices = [plan["price"] for plan in theirs["expressions"]["plans"].values()]
    assert prices == [10, 25, 14, "Price on request"]


def test_what_the_format_would_refuse_is_changed_with_a_warning(exports, theirs):
    assert warned(exports["details"]) == {"left-out": [""]}
    assert theirs["details"]["usageLimits"]["storage"]["linkedFeatures"] == ["slack"]
    assert warned(exports["values"]) == {
        "adapted": ["features.invoices", "features.support", "usageLimits.storage"]
    }
    pricing = theirs["values"]
    assert pricing["createdAt"].startswith("2024-07-06")
    assert pricing["features"]["payment"]["defaultValue"] == ["CARD"]
    assert pricing["plans"]["PRO"]["usageLimits"]["storage"]["value"] == "Custom"
    assert pricing["addOns"]["billing"]["features"]["invoices"]["value"] == "CARD, INVOICE"


def paths(*add_ons):
    return [f"addOns.{name}.subscriptionConstraints" for name in add_ons]


def test_a_count_that_the_format_ignores_is_kept_with_a_warning(exports):
    first, second = opened(COUNTED), again(exports, "counted")
    assert warned(first) == {"count-ignored": paths("seats", "both", "bare")}
    assert warned(exports["counted"]) == {
        "count-ignored": paths("seats", "both"),
        "adapted": paths("bare"),
    }
    assert warned(second) == {"count-ignored": paths("seats", "both")}
    for project in (first.project, second.project):
        for name in ("seats", "both", "bare", "disk"):
            assert cost(project, "FREE", name, **{f"{name}_count": 4}) == "40.00"


def test_an_empty_add_on_with_a_count_is_one_that_the_format_counts(exports):
    bare = yaml.safe_load(exports["counted"].text)["addOns"]["bare"]
    assert bare.keys() & {"features", "usageLimits", "usageLimitsExtensions"} == {
        "usageLimitsExtensions"
    }
    assert bare["subscriptionConstraints"]["maxQuantity"] == 9


def test_a_count_given_in_the_builder_is_warned_of_too():
    document = opened(COUNTED).project.document
    document["pricingPage"]["addOns"]["disk"]["features"] = {"sharing": True}
    assert paths("disk")[0] in warned(export(cpq.load(document)))["count-ignored"]
