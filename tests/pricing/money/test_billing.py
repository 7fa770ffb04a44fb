from decimal import Decimal as D  # noqa: N817

import pytest

import cpq
from tests.documents import base, lines, option, project, rejection, rule, table

PERIODS = [
    {"key": "monthly", "label": "Monthly"},
    {"key": "6-month", "label": "Six months", "factor": D("0.95"), "months": 6},
    {"key": "yearly", "label": "Yearly", "factor": D("0.9"), "months": 12},
]
LISTED = [{"key": "monthly"}, {"key": "yearly", "months": 12}]


def priced(document, period=None, **body):
    return cpq.load(document).calculate(billing_period=period, **body)


def plans(*rows):
    names = [row[0] for row in rows]
    return project(option("Plan", *names), table("Fee", ["@plan"], rows), billingPeriods=LISTED)


@pytest.mark.parametrize(
    ("period", "monthly", "due", "saving", "percent"),
    [
        (None, "30.00", "30.00", None, None),
        ("6-month", "28.50", "171.00", "$9.00", 5),
        ("yearly", "27.00", "324.00", "$36.00", 10),
    ],
)
def test_a_period_has_a_price_a_month_a_total_and_a_saving(period, monthly, due, saving, percent):
    result = priced(project(base(30), billingPeriods=PERIODS), period)
    assert result.total_price == D(monthly)
    assert result.to_json()["amountsDue"]["gross"] == due
    assert result.billing.formatted_due == f"${due}"
    assert (result.billing.formatted_saving, result.billing.saving_percent) == (saving, percent)


def test_the_factor_comes_before_rounding_and_is_a_line_of_the_waterfall():
    # 10.005 x 0.9 = 9.0045. Rounded first, it would be 10.01 x 0.9 = 9.009.
    result = priced(project(base(D("10.005")), billingPeriods=PERIODS), "yearly")
    assert result.total_price == D("9.00")
    assert lines(result) == [("Yearly", D("-1.01"))]


def test_tax_is_rounded_once_for_the_term():
    periods = [{"key": "four", "months": 4}]
    document = project(base(D("5.63")), billingPeriods=periods, taxEnabled=True, taxRate=22)
    due = priced(document).amounts_due
    assert (due.net, due.tax, due.gross) == (D("22.52"), D("4.95"), D("27.47"))


def test_without_periods_the_amounts_are_due_and_a_period_is_refused():
    assert priced(project(base(5))).amounts_due.gross == 5
    assert priced(project(base(5))).billing is None
    with pytest.raises(cpq.ConfigurationError, match='no billing period "yearly"'):
        priced(project(base(5)), "yearly")


def test_an_unknown_period_is_refused_with_those_that_exist():
    with pytest.raises(cpq.ConfigurationError, match="monthly, 6-month or yearly"):
        priced(project(base(5), billingPeriods=PERIODS), "weekly")


def test_a_rows_own_price_stands_in_for_the_factor():
    document = plans(("pro", {"priceAdjustment": 16, "periodPrices": {"yearly": 14}}))
    assert priced(document).total_price == 16
    yearly = priced(document, "yearly")
    assert (yearly.total_price, yearly.amounts_due.gross, yearly.billing.saving) == (14, 168, 24)


def test_a_plan_that_is_listed_for_one_period_only_claims_no_saving():
    document = plans(("pro", {"priceLabel": "Ask us", "periodPrices": {"yearly": 14}}))
    assert priced(document).formatted == "Ask us"
    assert priced(document).billing.period.key == "monthly"
    assert priced(document, "yearly").total_price == 14
    assert priced(document, "yearly").billing.saving is None


def test_rules_see_the_periods_own_price():
    document = plans(("pro", {"priceAdjustment": 16, "periodPrices": {"yearly": 14}}))
    document["rules"] = [rule("@Fee > 15", "on-request")]
    assert priced(document).price_status == "on-request"
    assert priced(document, "yearly").total_price == 14


def test_a_rows_own_price_needs_a_known_period_with_a_factor_of_one():
    document = plans(("pro", {"priceAdjustment": 16, "periodPrices": {"yerly": 14}}))
    assert 'no billing period "yerly". Did you mean "yearly"' in rejection(document).message
    document = plans(("pro", {"priceAdjustment": 16, "periodPrices": {"yearly": 14}}))
    document["settings"]["billingPeriods"] = PERIODS
    assert "factor must be 1" in rejection(document).message


@pytest.mark.parametrize(
    "periods",
    [[{"key": "a"}, {"key": "a"}], [{"key": "a", "factor": 0}], [{"key": "a", "months": 0}]],
)
def test_a_faulty_period_is_refused(periods):
    assert rejection(project(base(1), billingPeriods=periods)).path.startswith(
        "settings.billingPeriods["
    )
