"""A number that lowers the price is a finding, unless something says that it is meant to."""

import pytest

from tests.audit.helpers import audited, only
from tests.documents import base, option, project, table, variable


def shop(name, unit=None, formula="100 - n"):
    return project(variable(name, 1, key="n", min=1, max=9, step=1, unit=unit), formula=formula)


@pytest.mark.parametrize("formula", ["100 - n", "100 / n", "IF(n > 4, 80, 100)"])
def test_a_name_that_says_nothing_is_a_size(formula):
    finding = only(shop("Szerokość", formula=formula), "larger-costs-less")
    assert finding.message.endswith("If it is meant, dismiss this finding.")


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("Hire", "days"),
        ("Leads", None),
        ("API credits", None),
        ("Terminals", None),
        ("Akkulaufzeit", "h"),
        ("Notice board", "cm"),
        ("Notice board", "Metres"),
        ("Deposit box", "cu ft"),
        ("Depósito", "litros"),
    ],
)
def test_a_size_that_only_sounds_like_a_discount(name, unit):
    only(shop(name, unit), "larger-costs-less")


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("Off", "%"),
        ("Off (%)", None),
        ("Trade-in value", "$"),
        ("leadTime", "days"),
        ("Treuerabatt", None),
        ("KÜNDIGUNGSFRIST", "Monate"),
        ("Délai de livraison", "jours"),
        ("Bon d'achat", None),
        ("Cupón", None),
    ],
)
def test_a_discount_is_let_pass_and_the_coverage_says_so(name, unit):
    report = audited(shop(name, unit, "IF(n > 4, 80, 100) - n"))
    assert report.findings == []
    assert report.coverage.endswith(f"The price may fall with {name}, taken for a discount.")


@pytest.mark.parametrize(("name", "unit"), [("Rebate", None), ("Off", "%")])
def test_a_discount_that_also_raises_the_price(name, unit):
    finding = only(shop(name, unit, "100 - n + IF(n > 6, 20, 0)"), "larger-costs-less")
    assert f"It also rises as {name} goes from 6" in finding.message


def test_a_percentage_that_only_raises_the_price_is_not_named():
    report = audited(shop("Markup", "%", "100 + n"))
    assert (report.findings, "Markup" in report.coverage) == ([], False)


def test_a_list_of_codes_is_let_pass_and_the_coverage_says_so():
    zones = [{"value": 1, "label": "Far"}, {"value": 2, "label": "Near"}]
    report = audited(project(variable("Zone", type="select", options=zones), formula="9 - zone"))
    assert report.findings == []
    assert report.coverage.endswith("fall with Zone, taken for a list in no order.")


@pytest.mark.parametrize(("module", "count"), [("shelf", 1), ("trade-in", 0)])
def test_a_module_goes_by_its_label(module, count):
    parts = option("Parts", module, type="modular")
    document = project(base(5000), parts, table("Each", ["@parts"], [(module, -1)]))
    assert len(audited(document).findings) == count
