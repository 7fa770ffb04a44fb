from random import Random

import pytest

import cpq
from cpq.audit import audit
from cpq.pricing.calculation import calculate
from tests.audit.random_shops import FAULTS, Shop

SEEDS = range(3)
EXAMPLES = dict.fromkeys(["fails", "table-hole", "dead-option"], "refused") | {"zero-price": "free"}
SIZES = pytest.mark.parametrize("spare_options", [0, 6], ids=["all tried", "sampled"])


def audited(shop):
    loaded = cpq.load(shop.document())
    report = audit(loaded, budget=8_000 if shop.spare else 40_000)
    assert report.exhaustive is not bool(shop.spare)
    return loaded, report


@SIZES
@pytest.mark.parametrize("seed", SEEDS)
def test_a_clean_project_has_no_finding(seed, spare_options):
    _, report = audited(Shop(Random(seed), spare_options))
    assert [finding.message for finding in report.findings] == []


@SIZES
@pytest.mark.parametrize("plant", FAULTS, ids=lambda plant: plant.__name__)
def test_a_planted_fault_is_the_one_finding(plant, spare_options):
    shop = Shop(Random(f"{plant.__name__} {spare_options}"), spare_options)
    plant(shop)
    loaded, report = audited(shop)
    assert [finding.code for finding in report.findings] == [FAULTS[plant]]

    example = {**report.findings[0].example, "strict": True}
    try:
        result = calculate(loaded.model, example, for_shopper=True)
    except cpq.ConfigurationError:
        shown = "refused"
    else:
        shown = "refused" if result.warnings else "priced" if result.total_price else "free"
    assert shown == EXAMPLES.get(FAULTS[plant], "priced")
