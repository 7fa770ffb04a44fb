import pytest

import cpq
from tests.documents import (
    base,
    flat,
    option,
    price,
    project,
    refusal,
    rejection,
    table,
    total,
    variable,
)  # fmt: skip

FABRIC = option("Fabric", "linen", "silk", "wool")
SIZES = variable("Width", 600), variable("Drop", 1000)
GRID_ROWS = [
    ("linen", 600, 1000, 10), ("linen", 900, 1000, 11), ("linen", 600, 1500, 12),
    ("silk", 750, 2000, 20),
    ("*", 5000, 5000, 99),
]  # fmt: skip


def grid(**fields):
    return project(FABRIC, *SIZES, table("Grid", ["@fabric", "width", "drop"], GRID_ROWS, **fields))


@pytest.mark.parametrize(
    ("fabric", "width", "drop", "expected"),
    [
        ("linen", 1, 1, 10),
        ("linen", 600, 1000, 10),
        ("linen", "600.01", 1000, 11),
        ("linen", 600, 1001, 12),
        ("silk", 700, 100, 20),
        ("wool", 700, 100, 99),
    ],
)
def test_each_fabric_has_its_own_breaks(fabric, width, drop, expected):
    assert total(grid(), fabric=fabric, width=width, drop=drop) == expected


def test_a_size_beyond_the_grid_is_refused_with_the_largest_and_never_meets_the_wildcard():
    (fault,) = refusal(grid(), drop=1501).faults
    assert (fault.code, fault.path, fault.facts["nearest"]) == (
        "no-price",
        "variables.drop",
        [1500],
    )


def test_a_hole_in_the_grid_is_refused():
    assert refusal(grid(), width=900, drop=1500).code == "no-price"


def test_no_match_can_mean_zero_or_on_request():
    assert total(grid(tableNoMatch="zero"), width=901) == 0
    result = price(grid(tableNoMatch="on-request"), width=901)
    assert (result.price_status, result.total_price, result.amounts) == ("on-request", None, None)


@pytest.mark.parametrize(
    ("match", "size", "expected"),
    [
        ("from", 10, 1), ("from", 19, 1), ("from", 20, 2), ("from", 999, 2), ("from", 9, 0),
        ("exact", "20.0", 2), ("exact", 15, 0), ("up-to", 11, 2), ("up-to", 21, 0),
    ],
)  # fmt: skip
def test_a_column_matches_up_to_from_or_exactly(match, size, expected):
    bands = table("Bands", [f"n:{match}"], [(20, 2), (10, 1)], tableNoMatch="zero")
    assert total(project(variable("N", 0), bands), n=size) == expected


def test_a_repeating_quotient_does_not_tip_a_band():
    bands = table("Bands", ["n"], [(2, 10), (3, 20)])
    assert total(project(variable("N", formula="2 / 3 * 3"), bands)) == 10


@pytest.mark.parametrize(
    ("a", "b", "expected"), [("x", "x", 1), ("x", "y", 2), ("y", "y", 3), ("y", "x", 4)]
)
def test_the_fewest_wildcards_win_and_then_the_leftmost_exact_cell(a, b, expected):
    rows = [("*", "", 4), ("*", "y", 3), ("x", None, 2), ("x", "x", 1)]
    blocks = option("A", "x", "y"), option("B", "x", "y"), table("T", ["@a", "@b"], rows)
    assert total(project(*blocks), a=a, b=b) == expected


SPECIAL_ROWS = [
    ("linen", {"priceFormula": "width * 0.1"}),
    ("silk", {"priceLabel": "Contact sales"}),
    ("wool", {"unavailable": True}),
]


def test_a_row_may_be_a_formula_on_request_or_unavailable():
    document = project(FABRIC, *SIZES, table("T", ["@fabric"], SPECIAL_ROWS, tableNoMatch="zero"))
    assert total(document, fabric="linen") == 60
    assert price(document, fabric="silk").formatted == "Contact sales"
    assert refusal(document, fabric="wool").code == "unavailable"


def test_what_cannot_be_made_is_not_offered_on_request():
    blocks = flat("Ask", {"priceLabel": "Ask us"}), flat("Never", {"unavailable": True})
    assert refusal(project(*blocks)).code == "unavailable"


def test_a_table_that_the_formula_does_not_reach_cannot_fail():
    document = {**grid(), "formula": "width > 900 ? 500 : @Grid"}
    assert total(document, width=2000) == 500


def with_cells(*rows):
    block = table("T", ["@fabric"], [])
    block["tableColumns"] += [{"id": "cost", "type": "number"}, {"id": "price", "type": "number"}]
    return project(FABRIC, {**block, "tableRows": list(rows)})


def test_a_rows_price_is_its_adjustment_else_its_last_number_cell():
    cells = {"c0": "linen", "cost": 4, "price": "9.50"}
    assert str(total(with_cells({"cells": cells}))) == "9.50"
    assert total(with_cells({"cells": cells, "priceAdjustment": 7})) == 7


@pytest.mark.parametrize(
    ("row", "field"),
    [
        ({"cells": {"price": 5}, "priceAdjustment": 6}, "priceAdjustment"),
        ({"cells": {"cost": 5}}, "priceAdjustment"),
        ({"cells": {"price": "5,50"}}, "cells.price"),
        ({"cells": {"price": True}}, "cells.price"),
        ({"cells": {"other": 1}}, "cells.other"),
        ({"cells": []}, "cells"),
        ({"priceAdjustment": 1, "priceLabel": "Ask"}, "priceLabel"),
        ({"priceFormula": "1 +"}, "priceFormula"),
        ({"priceFormula": "@T"}, "priceFormula"),
        ({"price": 1}, "price"),
    ],
)
def test_a_faulty_row_is_refused_by_its_path(row, field):
    assert rejection(with_cells(row)).path == f"pricingBlocks[0].tableRows[0].{field}"


def test_two_rows_with_the_same_keys_are_refused_however_they_are_written():
    rows = [("*", 600, 1), ("", "600.0", 2)]
    fault = rejection(project(FABRIC, *SIZES, table("T", ["@fabric", "width"], rows)))
    assert "Row 1 has the same keys" in fault.message


def test_a_misspelt_cell_that_would_make_a_variant_free_is_refused():
    surcharges = table("T", ["@fabric"], [("slik", 30)], tableNoMatch="zero")
    assert 'Did you mean "silk"?' in rejection(project(FABRIC, surcharges)).message


def test_a_column_that_names_no_option_finds_the_one_that_offers_its_values():
    unnamed = table("T", ["@"], [("linen", 1), ("silk", 2)])
    assert total(project(FABRIC, option("Trim", "silk"), unnamed), fabric="silk") == 2
    twins = project(FABRIC, option("Lining", "linen", "silk"), unnamed)
    assert rejection(twins).code == "ambiguous-column"


def test_an_undeclared_column_refuses_a_call_that_fits_it_twice_or_not_at_all():
    loaded = cpq.load(project(base(1), table("T", ["@"], [("oak", 1), ("ash", 2)])))
    assert loaded.calculate({"dropdownSelections": {"top": "ash", "leg": "steel"}}).total_price == 3
    for chosen in ({"top": "ash", "leg": "oak"}, {"top": "elm"}, {}):
        with pytest.raises(cpq.ConfigurationError):
            loaded.calculate({"dropdownSelections": chosen})


def test_a_long_chain_of_tables_does_not_exhaust_the_stack():
    links = [flat(f"T{n}", {"priceFormula": f"@T{n - 1} + 1"}) for n in range(1, 1500)]
    assert total(project(flat("T0", 0), *links, formula="@T1499")) == 1499


def test_ticks_in_several_columns_cannot_multiply_without_limit():
    values = [str(n) for n in range(100)]
    options = [option(name, *values, type="checkbox") for name in "ABC"]
    document = project(*options, table("T", ["@a", "@b", "@c"], [("*", "*", "*", 1)]))
    assert total(document, a=values, b=values, c=["0"]) == 10_000
    assert refusal(document, a=values, b=values, c=["0", "1"]).code == "too-many-lookups"
