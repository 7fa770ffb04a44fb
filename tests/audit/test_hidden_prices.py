"""A hidden option's table is worth 0: meant for an extra, and ruinous for the main price."""

import pytest

import cpq
from cpq import demos
from tests.audit.helpers import findings, only
from tests.documents import base, option, project, rule, table, total, variable

FABRIC, MOTOR = option("Fabric", "cotton", "linen"), option("Motor", "basic", "smart")
LOOK = option("Look", "plain", "striped")
SIZES = [variable(name, 1, min=1, max=3, step=1) for name in ("Width", "Drop")]
HIDE_FABRIC, HIDE_MOTOR = rule("width > 2", "hide", "fabric"), rule("width < 2", "hide", "motor")


def by_sizes(name, keyed_by, rate):
    values = [variant["value"] for variant in keyed_by["variants"]]
    rows = [
        (value, width, drop, rate * (2 + n + width * drop))
        for n, value in enumerate(values)
        for width in (1, 2, 3)
        for drop in (1, 2, 3)
    ]
    return table(name, [f"@{keyed_by['id']}", "width", "drop"], rows)


GRID = by_sizes("Blind", FABRIC, 20)
RATE = table("Blind", ["@fabric"], [("cotton", 30), ("linen", 45)])
BY_FABRIC = table("Blind", ["@fabric"], [("cotton", 140), ("linen", 180)])
BY_OPTIONS = table(
    "Blind",
    ["@fabric", "@look"],
    [("cotton", "plain", 90), ("linen", "plain", 99), ("*", "*", 120)],
)
MOTORS = table("Drive", ["@motor"], [("basic", 220), ("smart", 300)])
MOTORS_BY_WIDTH = table("Drive", ["@motor", "width"], [("*", 2, 280), ("*", 3, 320)])


def shop(formula, *blocks, rules=(HIDE_FABRIC,)):
    return project(FABRIC, LOOK, MOTOR, *SIZES, *blocks, formula=formula, rules=rules)


def hidden_prices(document):
    return [finding for finding in findings(document) if finding.code == "hidden-price"]


def test_what_it_says():
    document = shop("MAX(@Blind, 49)", GRID)
    finding = only(document, "hidden-price")
    assert finding.message == (
        'A rule hides Fabric when width > 2, so "Blind", which is keyed by it, is worth 0. '
        "The price is then only $49.00 for Width 3. Hide only some choices, or refuse that instead."
    )
    assert cpq.load(document).calculate(**finding.example).total_price == 49
    assert findings({**document, "dismissedFindings": [{"id": finding.id}]}) == []


@pytest.mark.parametrize(
    "document",
    [
        shop("@Base + @Blind", base(60), GRID),
        shop("MAX(@Blind + @Drive, 49)", GRID, MOTORS, rules=[HIDE_FABRIC, HIDE_MOTOR]),
        shop("@Blind + @Trim", GRID, by_sizes("Trim", LOOK, 12)),
        shop("MAX(@Blind * width * drop, 49)", RATE),
        shop("@Base + @Blind * area", base(25), RATE, variable("Area", formula="width * drop")),
        shop("MAX(@Blind, 99)", BY_FABRIC),
        shop("@Base + @Blind", base(20), BY_FABRIC),
        shop("@Base + @Blind", base(50), BY_OPTIONS),
        shop("MAX(@Blind, 49)", GRID, rules=[rule('@Look == "striped"', "hide", "fabric")]),
    ],
    ids=[
        "grid and fee", "grid and motor", "grid and trim", "rate", "rate by area", "one option",
        "one option and fee", "two options", "hidden by a choice",
    ],
)  # fmt: skip
def test_the_main_price_is_lost(document):
    (finding,) = hidden_prices(document)
    assert 'so "Blind", which' in finding.message


def test_ticks_that_are_all_hidden_one_by_one():
    ticks = option("Fabric", "cotton", "linen", type="checkbox", defaultValue=["cotton"])
    rules = [rule("width > 2", "hide", "fabric", "cotton", "linen")]
    (finding,) = hidden_prices(project(ticks, *SIZES, GRID, formula="MAX(@Blind, 49)", rules=rules))
    assert finding.message.startswith("A rule hides every choice of Fabric when width > 2")


def test_a_single_choice_with_nothing_left_is_refused_and_so_not_sold_cheaply():
    rules = [rule("width > 2", "hide", "fabric", "cotton", "linen")]
    document = shop("MAX(@Blind, 49)", GRID, rules=rules)
    with pytest.raises(cpq.ConfigurationError, match="No Fabric is available"):
        total(document, width=3)
    assert findings(document) == []


@pytest.mark.parametrize(
    "document",
    [
        shop("MAX(@Blind + @Drive, 49)", GRID, MOTORS, rules=[HIDE_MOTOR]),
        shop("@Base + @Drive", base(100), MOTORS, rules=[HIDE_MOTOR]),
        shop("@Blind + @Drive", GRID, MOTORS_BY_WIDTH, rules=[HIDE_MOTOR]),
        shop("@Base + @Drive", base(100), by_sizes("Drive", MOTOR, 3), rules=[HIDE_MOTOR]),
        shop("(50 + @Blind) * width * drop", RATE),
        shop("IF(width > 2, 400, @Blind)", GRID),
        shop("MAX(@Blind, 49)", GRID, rules=[rule("width > 2", "hide", "fabric", "linen")]),
        shop(
            "@Blind + @Drive",
            GRID,
            by_sizes("Drive", MOTOR, 200),
            rules=[
                rule('@Look == "plain"', "hide", "motor"),
                rule('@Look != "plain"', "hide", "fabric"),
            ],
        ),
    ],
    ids=[
        "dear motor",
        "motor and base",
        "motor by size",
        "small extra by size",
        "extra by area",
        "other branch",
        "one choice",
        "one or the other",
    ],
)
def test_an_extra_or_a_price_that_is_replaced_is_no_finding(document):
    assert hidden_prices(document) == []


def test_where_nothing_is_left_the_free_price_names_the_rule():
    message = only(shop("@Blind", GRID), "zero-price").message
    assert message.endswith('where "Blind" is 0. A rule hides Fabric when width > 2.')


def test_a_unique_price_whose_column_is_hidden_names_the_rule():
    unique = {
        "id": "glass", "type": "unique-price", "name": "Glass",
        "uniquePriceModularBlockId": "walls", "uniquePriceVariantId": "glass",
        "uniquePriceColumnOptionBlockId": "fabric",
        "uniquePriceDefaultCellPrices": {"cotton": 5, "linen": 6},
    }  # fmt: skip
    document = shop("@Glass + width + drop", option("Walls", "glass", type="modular"), unique)
    assert only(document, "table-hole").message.endswith("A rule hides Fabric when width > 2.")


def test_the_demo_blind_with_its_fabric_hidden():
    document = demos.document("roller-blind")
    document["rules"].append(rule("width > 1800", "hide", "fabric"))
    assert "only €49.00" in only(document, "hidden-price", budget=5000).message
