"""The migration of old prices, and templates, bundles and useMultipleBilling, in bare fragments."""

import pytest

from tests.exchange.pricing2yaml.pricings import cost, opened, refusal, warned
from tests.storefront.descriptions import described

BILLING = "billing:\n  monthly: 1\n  3-month: 0.98\n  6-month: 0.95\n  yearly: 0.9\n"
PERIODS = ("monthly", "3-month", "6-month", "yearly")


def fragment(text):
    return opened(text, head="")


def test_a_monthly_price_of_zero_is_a_price():
    result = fragment("---\n# free\nannualPrice: null\nmonthlyPrice: 0.0\n---\n")
    assert (cost(result.project), list(warned(result))) == ("0.00", ["no-plan"])


def test_an_annual_price_alone_is_used_with_a_warning():
    result = fragment("annualPrice: 15.99\nmonthlyPrice: null")
    assert cost(result.project) == "15.99"
    assert "annual-price-only" in warned(result)


@pytest.mark.parametrize(
    "text", ["monthlyPrice: null\nannualPrice: null", "plans: {A: {description: Nice}}"]
)
def test_no_price_at_all_is_an_error(text):
    assert "monthlyPrice and annualPrice are all null" in refusal(text, head="")


@pytest.mark.parametrize(
    ("monthly", "annual"),
    [("SALES", "null"), ("Contact sales", "Contact sales"), ("Custom Pricing", "null")],
)
def test_text_is_passed_on_as_a_label(monthly, annual):
    result = fragment(
        f'plans:\n  TOP:\n    description: ""\n    monthlyPrice: {monthly}\n'
        f"    annualPrice: {annual}"
    )
    assert (cost(result.project, "TOP"), warned(result)) == (monthly, {})


def test_plans_and_add_ons_may_all_be_labels():
    project = fragment("""
        plans:
          LARGE: {monthlyPrice: Contact Sales, annualPrice: Contact Sales}
          HUGE: {monthlyPrice: Contact sales, annualPrice: Contact sales}
        addOns:
          sync: {availableFor: [MIDDLE, LARGE, HUGE], price: Contact Sales}
    """)
    assert cost(project.project, "HUGE", "sync", period="annual") == "Contact sales"
    assert warned(project) == {"unknown-name": ["addOns.sync.availableFor"]}


def test_an_old_price_with_a_hash_is_an_expression():
    plans = 'plans:\n  TOP:\n    monthlyPrice: "#x + #y"\n    annualPrice: null\n'
    assert cost(fragment(plans + "variables: {x: 4, y: 2.5}").project) == "6.50"
    assert 'no variable "y"' in refusal(plans + "variables: {x: 4}", head="")
    assert 'no variable "x"' in refusal(plans)
    bare = fragment(plans)
    assert (cost(bare.project), list(warned(bare))) == ("Price on request", ["no-price"])


def test_an_expression_needs_no_hash_and_plans_no_s():
    assert (
        cost(fragment("plan:\n  PRO:\n    price: 6*x + 2\nvariables:\n  x: 4").project) == "26.00"
    )


def test_factors_apply_to_the_plans_that_use_multiple_billing():
    pro = f"{BILLING}plans:\n  PRO:\n    price: 30\n    useMultipleBilling: true\n"
    for text in (pro, f"{pro}  BASIC:\n    price: 10\n"):
        project = fragment(text).project
        totals = [cost(project, "PRO", period=period) for period in PERIODS]
        assert totals == ["30.00", "29.40", "28.50", "27.00"]
    assert {cost(project, "BASIC", period=period) for period in PERIODS} == {"10.00"}
    assert [p.months for p in project.model.settings.billing_periods.values()] == [1, 3, 6, 12]


def test_monthly_and_annual_prices_both_survive():
    project = fragment("monthlyPrice: 14.99\nannualPrice: 13.49").project
    assert [cost(project, period=p) for p in ("monthly", "annual")] == ["14.99", "13.49"]
    assert str(project.calculate(billing_period="annual").amounts_due.gross) == "161.88"


def test_billing_and_plans_may_stand_under_plans():
    inner = f"{BILLING}plans:\n  BASIC:\n    price: 30\n  PRO: \n    price: 60\n"
    project = fragment("plans:\n" + "".join(f"  {line}\n" for line in inner.splitlines())).project
    assert list(project.model.options["plan"].variants) == ["BASIC", "PRO"]
    assert cost(project, "PRO", period="yearly") == "54.00"


def test_a_plan_may_still_be_called_billing():
    assert (
        cost(opened("plans: {billing: {price: 1}, plans: {price: 2}}").project, "plans") == "2.00"
    )


def test_templates_called_on_and_off_indented_with_tabs():
    project = fragment(
        "features:\n\tone:\n\t\tdescription: First\n\t\textends: builtin\n"
        "usageLimits:\n\tlimit:\n\t\textends: off\n"
        "templates:\n\tbuiltin:\n\t\ttype: DOMAIN\n\t\tuseTemplate: on\n"
        "\ton:\n\t\tvalueType: BOOLEAN\n\t\tdefaultValue: true\n"
        "\toff:\n\t\tvalueType: BOOLEAN\n\t\tdefaultValue: false\n"
    ).project
    (feature,), (limit,) = (project.document["pricingPage"][k] for k in ("features", "usageLimits"))
    assert (feature["description"], feature["details"]) == ("First", {"type": "DOMAIN"})
    assert (feature["defaultValue"], limit["defaultValue"]) == (True, False)
    assert cost(project) == "Price on request"


def test_a_plan_overrides_its_template():
    project = opened("""
        templates: {paid: {price: 9, unit: user/month}}
        plans: {A: {extends: paid}, B: {extends: paid, monthlyPrice: 12}}
    """).project
    assert [cost(project, plan, users=2) for plan in "AB"] == ["18.00", "24.00"]


@pytest.mark.parametrize(
    ("templates", "words"),
    [
        ("{based: {}}", 'no template "base". Did you mean "based"?'),
        ("{base: {useTemplate: b}, b: {useTemplate: base}}", '"base" -> "b" -> "base"'),
    ],
)
def test_a_missing_or_circular_template_is_refused(templates, words):
    assert words in refusal(f"features: {{a: {{extends: base}}}}\ntemplates: {templates}")


def test_bundles_of_bare_names_become_presets():
    result = fragment(
        "plans:\n  BASIC:\n  # ...\n  PRO:\n  # ---\naddOns:\n  A:\n  # ...\n  B:\n"
        "bundles:\n  bundle1:\n    - BASIC\n    - A\n  bundle2:\n    - PRO\n    - A\n    - B\n"
    )
    assert [preset["selections"] for preset in described(result.project.model)["presets"]] == [
        {"dropdownSelections": {"plan": "BASIC"}, "checkboxSelections": {"addOns": ["A"]}},
        {"dropdownSelections": {"plan": "PRO"}, "checkboxSelections": {"addOns": ["A", "B"]}},
    ]
    assert cost(result.project, "PRO", "A") == "Price on request"


@pytest.mark.parametrize(
    ("members", "words"),
    [
        ("[A, B]", "one plan"),
        ("[A, z]", 'no plan or add-on "z"'),
        ("[A, x]", 'not available for "A"'),
        ("[B, y]", 'depends on "x"'),
    ],
)
def test_a_bundle_that_cannot_be_bought_is_refused(members, words):
    assert words in refusal(f"""
        plans: {{A: {{price: 1}}, B: {{price: 2}}}}
        addOns: {{x: {{price: 1, availableFor: [B]}}, y: {{price: 1, dependsOn: [x]}}}}
        bundles: {{all: {members}}}
    """)
