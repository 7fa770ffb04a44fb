"""Each wrong cell is a finding, and what was dismissed stays so. The ids are release 0.1.0's."""

from decimal import Decimal
from itertools import product

import pytest

from tests.audit.helpers import audited, cell_of, findings, only, priced_by

CLEAN = {(w, d): Decimal(50 + 10 * w + 7 * d) for w, d in product(range(1, 9), range(1, 7))}
SIX = [(2, 2), (2, 5), (4, 3), (5, 5), (6, 2), (7, 4)]
TWO_MORE = [(4, 1), (8, 6)]
SPOILERS = {
    "missing": lambda _: None,
    "free": lambda _: 0,
    "too low": lambda price: price / 10,
    "too high": lambda price: price * 10,
}
SIX_AS_ONE = {
    "missing": "table-hole-a25f6b977eff",
    "free": "zero-price-30c07b457e33",
    "too low": "larger-costs-less-26d511af3719",
    "too high": "larger-costs-less-95660f4d4720",
}


def spoiled(how, cells):
    return CLEAN | {cell: SPOILERS[how](CLEAN[cell]) for cell in cells}


SIX_HOLES, SIX_HOLES_AS_ONE = spoiled("missing", SIX), SIX_AS_ONE["missing"]


def cells(found):
    return sorted(map(cell_of, found))


@pytest.mark.parametrize("how", SPOILERS)
def test_every_wrong_cell_is_named_and_more_of_them_undo_no_dismissal(how):
    (first,) = findings(priced_by(spoiled(how, SIX[:1])))
    report = audited(priced_by(spoiled(how, SIX), dismissed=[first.id]))
    assert (cells(report.dismissed), cells(report.findings)) == (SIX[:1], SIX[1:])
    for finding in report.findings:
        assert tuple(finding.to_json()["suspect"]["variables"].values()) == cell_of(finding)


@pytest.mark.parametrize("more", [[], TWO_MORE], ids=["as it was", "two more"])
@pytest.mark.parametrize("how", SPOILERS)
def test_cells_that_were_dismissed_as_one_finding_stay_dismissed(how, more):
    report = audited(priced_by(spoiled(how, SIX + more), dismissed=[SIX_AS_ONE[how]]))
    assert cells(report.findings) == more
    assert [finding.id for finding in report.dismissed] == [SIX_AS_ONE[how]]


def test_a_slipped_cell_keeps_its_id_and_stays_dismissed_when_its_neighbours_slip():
    key = "larger-costs-less-e848a2e9e3c7"
    assert only(priced_by(spoiled("too low", [(4, 3)])), "larger-costs-less").id == key
    for others in [(3, 3)], [(3, 3), (4, 2)]:
        document = priced_by(spoiled("too low", [(4, 3), *others]), dismissed=[key])
        assert cells(findings(document)) == others


@pytest.mark.parametrize(
    ("prices", "cell"), [([50, 60, 95, 80, 90, 100], 3), ([50, 60, 70, 55, 90, 100], 4)]
)
def test_a_small_mistake_is_put_down_to_the_cell_that_is_off_its_line(prices, cell):
    document = priced_by({(size,): price for size, price in enumerate(prices, 1)})
    assert cell_of(only(document, "larger-costs-less")) == (cell,)


def test_past_five_hundred_findings_the_rest_are_counted():
    diagonal = {(size, size): size for size in range(1, 25)}
    report = audited(priced_by(diagonal))
    assert len(report.findings) == 500
    assert f"{24 * 24 - 24 - 500} more are not listed" in report.coverage
