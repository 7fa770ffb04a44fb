import pytest

from tests.documents import option, project, refusal, rejection, total


def walls(**fields):
    block = {
        "type": "unique-price",
        "name": "Full walls",
        "uniquePriceModularBlockId": "walls",
        "uniquePriceVariantId": "full",
        "uniquePriceColumnOptionBlockId": "finish",
        "uniquePriceQuantities": [1, 2],
        "uniquePriceCellPrices": {"1::raw": 200, "2::raw": 350},
        "uniquePriceDefaultCellPrices": {"raw": 160, "oiled": 240},
        **fields,
    }
    options = (
        option("Walls", "full", "half", type="modular"),
        option("Finish", "raw", "oiled", "red"),
    )
    return project(*options, block)


@pytest.mark.parametrize(
    ("count", "finish", "expected"),
    [(0, "red", 0), (1, "raw", 200), (2, "raw", 350), (3, "raw", 160), (2, "oiled", 240)],
)
def test_the_cell_for_a_count_prices_them_all_else_the_default_does(count, finish, expected):
    assert total(walls(), walls={"full": count, "half": 5}, finish=finish) == expected


def test_the_default_can_be_for_each_unit_while_a_cell_never_is():
    document = walls(uniquePriceDefaultPerUnit=True)
    assert [total(document, walls={"full": count}) for count in (2, 3)] == [350, 480]


def test_a_missing_price_is_never_free():
    assert refusal(walls(), walls={"full": 1}, finish="red").code == "no-price"


@pytest.mark.parametrize(
    "fields",
    [
        {"uniquePriceModularBlockId": "wals"},
        {"uniquePriceModularBlockId": "finish"},
        {"uniquePriceVariantId": "ful"},
        {"uniquePriceColumnOptionBlockId": "walls"},
        {"uniquePriceColumnOptionBlockId": "nothing"},
        {"uniquePriceCellPrices": {"raw": 1}},
        {"uniquePriceCellPrices": {"1::rwa": 1}},
        {"uniquePriceDefaultCellPrices": {"raw": "free"}},
    ],
)
def test_a_wrong_reference_is_refused_on_saving(fields):
    assert rejection(walls(**fields)).path.startswith(f"pricingBlocks[0].{next(iter(fields))}")
