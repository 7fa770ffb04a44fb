"""Roundings and pack rules. Figures are worked out, or come from pricing every quantity."""

from contextlib import suppress
from decimal import Decimal

import pytest

import cpq
from tests.audit.helpers import audited, only
from tests.documents import option, project, request, rule, table, variable

DOZENS = rule("MOD(quantity, 12) != 0", "forbid")
CLIFF = "TIER(quantity, 10, 500, 9.7)"
"""492 cost 4,920.00, and 504 cost 4,888.80."""


def quantity(most, default=12):
    return variable("Quantity", default, min=1, max=most, step=1)


def summary(report):
    return report.exhaustive, report.min_price, report.max_price


def every_total(document, most):
    loaded, totals = cpq.load(document), []
    for count in range(1, most + 1):
        with suppress(cpq.ConfigurationError):
            totals.append(loaded.calculate(**request(loaded, quantity=count)).total_price)
    return totals


class TestAPackRule:
    @pytest.mark.parametrize(
        ("most", "dearest"), [(1000, 996), (10_000_000, 9_999_996), (None, 12)]
    )
    @pytest.mark.parametrize(
        "parts",
        [
            ([], [DOZENS]),
            ([], [rule("quantity % 12", "on-request")]),
            ([], [rule("ROUND(quantity / 12) * 12 != quantity", "forbid")]),
            ([], [rule("MOD(quantity, 3) > 0", "forbid"), rule("MOD(quantity, 4) > 0", "forbid")]),
            ([variable("Loose", formula="MOD(quantity, 12)")], [rule("loose > 0", "forbid")]),
            ([variable("Loose", formula="MOD(quantity, 12)", max=0)], []),
        ],
        ids=["MOD", "on request", "ROUND", "two rules", "computed", "computed with a limit"],
    )
    def test_the_allowed_values_beside_a_break_and_a_limit_are_tried(self, parts, most, dearest):
        blocks, rules = parts
        report = audited(project(quantity(most), *blocks, formula=CLIFF, rules=rules), budget=4000)
        (finding,) = report.findings
        assert "$4,920.00 to $4,888.80 as Quantity goes from 492 to 504" in finding.message
        assert report.min_price == 120
        assert report.max_price == dearest * (Decimal("9.7") if most else 10)

    def test_the_pack_and_the_break_may_depend_on_a_choice(self):
        document = project(
            option("Box", "small", "large"),
            quantity(1_000_000),
            formula='quantity * IF(quantity > IF(@Box == "large", 70100, 1e7), 9.99, 10)',
            rules=[rule('MOD(quantity, IF(@Box == "large", 35, 12)) != 0', "forbid")],
        )
        assert "from 70070 to 70105" in only(document, "larger-costs-less", budget=4000).message

    def test_two_sizes_reach_their_largest_allowed_values_together(self):
        sizes = [variable(name, 1, min=1, max=99_999, step=1) for name in ("Width", "Drop")]
        rules = [rule("MOD(width, 50) != 7 || MOD(drop, 30) != 0", "forbid")]
        report = audited(project(*sizes, formula="width + drop", rules=rules), budget=8000)
        assert (report.min_price, report.max_price) == (7 + 30, 99_957 + 99_990)

    def test_it_is_not_blamed_for_a_fall(self):
        document = project(quantity(100), formula="200 - quantity", rules=[DOZENS])
        assert "charges less for more" in only(document, "larger-costs-less").message


class TestARounding:
    @pytest.mark.parametrize("budget", [1500, None], ids=["every step", "every value"])
    @pytest.mark.parametrize(
        "formula",
        [
            "500 + CEIL(quantity, 97) - FLOOR(quantity, 89)",
            "500 + MROUND(quantity, 70) - ROUND(quantity, -2) + quantity / 100",
            "500 + MOD(quantity, 61) + MOD(quantity, 47)",
            "500 + ROUNDUP(quantity / 730, 1) * 730 - ROUNDDOWN((quantity - 900) / 59) * 59 + 1000",
            "500 + IF(MOD(quantity, 90) == 41, quantity, 0)",
        ],
    )
    def test_the_range_is_that_of_every_value(self, formula, budget):
        document = project(quantity(2000), formula=formula)
        totals = every_total(document, 2000)
        assert summary(audited(document, budget=budget)) == (True, min(totals), max(totals))

    def test_a_loss_in_one_late_step_is_found(self):
        # They are 1 apart only at 9,700, which ends a step of the price and starts one of the cost.
        cost = variable("Cost", formula="FLOOR(quantity, 97) + 0.5", private=True)
        document = project(quantity(15_000), cost, formula="CEIL(quantity, 100)")
        finding = only({**document, "costBlockId": "cost"}, "below-cost", budget=4000)
        assert finding.example["variables"] == {"quantity": 9700}

    def test_the_steps_of_two_sizes_are_tried_together(self):
        sizes = [variable(name, 1, min=1, max=900, step=1) for name in ("Width", "Drop")]
        formula = "1 + MOD(width, 100) * width + MOD(drop, 170) * drop"
        report = audited(project(*sizes, formula=formula), budget=4000)
        assert summary(report) == (True, 1, 1 + 99 * 899 + 169 * 849)

    def test_the_steps_in_a_row_are_tried(self):
        rows = [("plain", 400), ("cut", {"priceFormula": "1 + quantity % 61 + quantity % 47"})]
        prices = table("Prices", ["@kind"], rows)
        document = project(option("Kind", "plain", "cut"), quantity(4000), prices)
        report = audited({**document, "formula": "@Prices"}, budget=4000)
        assert summary(report) == (True, 1, 400)  # at 61 * 47

    def test_with_too_many_steps_the_first_and_last_are_tried_and_it_says_so(self):
        document = project(quantity(1_000_003), formula="1 + quantity + MOD(quantity, 10) * 5")
        report = audited(document, budget=4000)
        assert summary(report) == (True, 7, 1 + 999_999 + 45)
        assert "Quantity has too many steps" in report.coverage

    def test_with_no_maximum_it_says_that_steps_are_left_out(self):
        report = audited(project(quantity(None), formula="CEIL(quantity, 12)"))
        assert summary(report) == (True, 12, 12)
        assert "Quantity has too many steps" in report.coverage

    def test_rounding_the_total_to_cents_makes_no_steps(self):
        report = audited(project(quantity(1_000_000), formula="ROUND(quantity * 1.234, 2)"))
        assert summary(report) == (True, Decimal("1.23"), 1_234_000)
