import re
from pathlib import Path

import pytest

import cpq
from tests.exchange.pricing2yaml.pricings import cost, notes, opened, refusal, warned


def priced(price, more="", head="saasName: N\nsyntaxVersion: '3.1'\ncurrency: USD\n"):
    variables = "variables: {x: 4, X: 5, users: 7, big: true, sizes: [1, 2], zone: eu}"
    return f"{variables}\nplans:\n  A:\n    price: {price}\n{more}", head


def test_users_and_counts_multiply_only_their_own_prices():
    # (20 + 4) * 3 + 30 + 1.5 * 4, and 20% off that
    choices, amounts = ("PRO", "search", "answers", "disk"), {"users": 3, "disk_count": 4}
    assert cost(notes(), *choices, **amounts) == "108.00"
    assert cost(notes(), *choices, **amounts, period="annual") == "86.40"
    assert cost(notes(), "FREE", "disk") == "3.00"


@pytest.mark.parametrize(
    ("choices", "variables", "words"),
    [
        (("FREE", "search"), {}, "Not available with this plan"),
        (("PRO", "answers"), {}, "Needs Search"),
        (("PRO", "search", "offline"), {}, "Not together with"),
        (("PRO", "disk"), {"disk_count": 3}, "Choose 2 or 4"),
        (("PRO", "disk"), {"disk_count": 12}, "at most 10"),
    ],
)
def test_what_the_file_rules_out_is_refused(choices, variables, words):
    with pytest.raises(cpq.ConfigurationError, match=words):
        cost(notes(), *choices, **variables)


def test_add_ons_that_need_each_other_can_be_ticked_in_turn():
    project = opened("addOns: {a: {price: 1, dependsOn: [b]}, b: {price: 2, dependsOn: a}}").project
    assert cost(project, None, "a", "b") == "3.00"
    for ticked in ([], ["a"]):  # with no plans, one add-on is needed
        with pytest.raises(cpq.ConfigurationError) as caught:
            cost(project, None, *ticked)
        assert caught.value.availability["disabled"] == []


@pytest.mark.parametrize(
    ("price", "total"),
    [
        ("10_000", "10000.00"),
        ("00.00", "0.00"),
        ("010", "10.00"),
        ("'9.99'", "9.99"),
        ("1e3", "1000.00"),
        ("5 #each", "5.00"),
        ("0.075", "0.075"),
        ("9.800000000000001", "9.80"),
        ("12345678901234567.89", "12345678901234567.89"),
        ("5*#x", "20.00"),
        ("'#x * 10 + #X'", "45.00"),
        ("'#users * 2'", "14.00"),
        ("'#big && #x === 4 ? Math.max(#x ** 2, 10) : 1'", "16.00"),
        ("Let's talk!", "Let's talk!"),
        ("No", "No"),
        ("10-20", "10-20"),
    ],
)
def test_a_price_is_read_as_it_is_meant(price, total):
    assert cost(opened(*priced(price)).project) == total


@pytest.mark.parametrize(
    ("price", "words"),
    [
        ("5 * #x", "Put the expression in quotes"),
        ("#x * 5", "Put the expression in quotes"),
        ("5*#x + #X", "Put the expression in quotes"),
        ("Math.max(1, #x)", "Put the expression in quotes"),
        ("'#sizes[0]'", '"#sizes[0]" cannot be used'),
        ("\"#zone == 'eu' ? 1 : 2\"", '"zone" is not a number'),
        ("'#x ^ 2'", "not a power"),
        ("'#x || 5'", "only join conditions"),
        ("'#x / 0'", "zero"),
        ("'#x + process.exit()'", "cannot be used"),
        ("6 * x)", "cannot be used"),
        ("-1", "below zero"),
        (".inf", "a number, an expression or a label"),
        ("[1]", "a number, an expression or a label"),
        ("1e40", "too large"),
    ],
)
def test_a_price_that_cannot_be_trusted_is_refused_by_name(price, words):
    message = refusal(*priced(price))
    assert message.startswith("plans.A.price: ")
    assert words in message


@pytest.mark.parametrize("price", ["9,99", "$10", "10 USD", "EUR 10", "6*y + 2"])
def test_a_label_that_looks_like_a_price_is_pointed_out(price):
    result = opened(*priced(price))
    assert (cost(result.project), warned(result)["label"]) == (price, ["plans.A.price"])


def test_each_keeps_its_own_annual_price_beside_the_files_factor():
    result = opened("""
        billing: {monthly: 1, quarterly: 0.95, yearly: 0.9}
        plans:
          A: {price: 19, annualPrice: 14, unit: user/month}
          B: {price: 10}
          C: {monthlyPrice: 4, annualPrice: 48}
          D: {monthlyPrice: 20, annualPrice: Ask us}
          E: {monthlyPrice: Ask us, annualPrice: 50}
    """)
    periods = ("monthly", "quarterly", "yearly")
    assert [[cost(result.project, p, period=k, users=2) for k in periods] for p in "ABCDE"] == [
        ["38.00", "36.10", "28.00"],
        ["10.00", "9.50", "9.00"],
        ["4.00", "3.80", "48.00"],
        ["20.00", "19.00", "Ask us"],
        ["Ask us", "Ask us", "50.00"],
    ]
    assert warned(result) == {"annual-above-monthly": ["plans.C"]}


def test_slips_that_change_no_price_are_warnings():
    result = opened("""
        usaeLimits: null
        billing: {monthly: 1, loyal: 0.5}
        plans: {A: {price: 1, unit: /month, features: {gone: {value: true}}}}
        addOns: {setUp: {price: 100, unit: one time purchase}}
    """)
    assert warned(result) == {
        "unknown-key": ["usaeLimits"],
        "unknown-name": ["plans.A.features.gone"],
        "unknown-period": ["billing.loyal"],
        "mixed-units": [""],
    }
    assert 'Did you mean "usageLimits"?' in result.warnings[0].message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("billing: {annual: 1.2}", "billing.annual: A factor is above 0 and at most 1"),
        ("billing: {annual: 0}", "billing.annual: A factor"),
        ("plans: [A]", "plans: Expected names"),
        ("plans: {'*': {price: 1}}", "cannot be a name"),
        ("plans: {A: {price: 1, private: perhaps}}", "true or false"),
        ("plans: {PRO: {price: 1}}\naddOns: {a: {price: 1, availableFor: [PROO]}}", '"PRO"?'),
        ("addOns: {a: {price: 1, excludes: [b]}}", 'no add-on "b"'),
        ("addOns: {a: {price: 1, subscriptionConstraints: {min: 3, max: 2}}}", "minimum"),
    ],
)
def test_a_fault_is_named_by_its_place(text, words):
    assert words in refusal(text)


def test_a_later_syntax_and_an_unknown_currency_are_refused():
    assert 'not "4.0"' in refusal("syntaxVersion: 4.0", head="")
    assert "not a currency" in refusal("saasName: N\ncurrency: bucks", head="")


def test_names_stay_as_they_are_written():
    names = ["NO", "1.10", "2024", "null", 'a "b" {c}', "Größe/XL"]
    plans = "".join(f"  {name}: {{price: {n}}}\n" for n, name in enumerate(names))
    project = opened(
        f"plans:\n{plans}addOns: {{on: {{price: 10, availableFor: [1.10, NO]}}}}"
    ).project
    assert [cost(project, name) for name in names] == [f"{n}.00" for n in range(6)]
    assert cost(project, "1.10", "on") == "11.00"


def test_the_manuals_example_costs_what_it_says():
    page = (Path(__file__).parents[3] / "docs/reference/pricing2yaml.md").read_text("utf-8")
    result = opened(re.search(r"```yaml(.*?)```", page, re.DOTALL)[1], head="")
    total = cost(result.project, "PRO", "search", users=5, period="annual")
    assert (total, result.warnings) == ("96.00", ())  # (20 + 4) * 5 * 0.8
    assert f"# ${total}" in page


@pytest.mark.parametrize(("text", "options"), [
    ("plans: {PRO: {price: 5}}\naddOns: {}", ["plan"]),
    ("plans: {}\naddOns: {search: {price: 4}}", ["addOns"]),
    ("plans:\naddOns:", []),
])  # fmt: skip
def test_an_empty_section_makes_no_option(text, options):
    assert list(opened(text).project.model.options) == options
