"""A table, with its options and variables, from a file alone."""

from decimal import Decimal

import pytest

import cpq
from cpq.exchange import sheets
from tests.documents import base, project, request
from tests.exchange.sheets.files import (
    FABRIC,
    WIDTH,
    xlsx,
)

DAY = [["Drop \\ Width (cm)", 60, 90], [100, 10, 20], [150, 30, 40]]
NIGHT = [["Drop \\ Width (cm)", 60, 90], [100, 11, 21], [150, 31, "-"]]


def made(data, document=None, answers=None):
    data = data.replace("|", "\n").encode() if isinstance(data, str) else data
    return sheets.import_new_table(cpq.load(document or project()), "Blind", data, answers)


def columns(result):
    return [(c["label"], c.get("match", c["type"])) for c in result.report["block"]["tableColumns"]]


def total(result, **values):
    ids = {option.name: option.id for option in result.project.model.options.values()}
    body = request(result.project, **{ids.get(name, name): value for name, value in values.items()})
    return result.project.calculate(**body, strict=True).total_price


@pytest.mark.parametrize("data", [
    xlsx({"Daylight": DAY, "Blackout": NIGHT}),
    xlsx([["Daylight"], *DAY, [], ["Blackout"], *NIGHT]),
    xlsx([DAY[0], ["Daylight"], *DAY[1:], ["Blackout"], *NIGHT[1:]]),
], ids=range(3))  # fmt: skip
def test_grids_make_an_option_and_two_sizes(data):
    result = made(data)
    assert columns(result) == [
        ("Type", "option-ref"),
        ("Width", "up-to"),
        ("Drop", "up-to"),
        ("Price", "number"),
    ]
    assert [(v.key, v.unit, v.maximum) for v in result.project.model.variables] == [
        ("width", "cm", 90),
        ("drop", "cm", 150),
    ]
    assert (total(result), total(result, Type="Blackout", width=61, drop=100)) == (10, 21)


def test_a_list_tells_keys_from_codes_and_notes():
    result = made(
        "SKU,Wood,Qty,Price,Weight,Notes|A1,Oak,1,9.50,3,Oiled|A2,Oak,10,8,3,|A3,Ash,1,7,2,"
    )
    assert columns(result) == [
        ("Wood", "option-ref"),
        ("Qty", "from"),
        ("Notes", "text"),
        ("Price", "number"),
    ]
    assert (total(result, Wood="Oak", qty=9), total(result, Wood="Oak", qty=500)) == (
        Decimal("9.50"),
        8,
    )


def test_what_a_column_is_can_be_changed():
    result = made("Gauge,Price|18,5|20,4", answers={"role:A": "option"})
    assert total(result, Gauge="20") == 4


def test_two_columns_of_bounds_make_one_size_with_its_limits():
    result = made("Width from,Width to,Price|400,600,10|601,900,20")
    [width] = result.project.model.variables
    assert (width.minimum, width.maximum, total(result, width=601)) == (400, 900, 20)


def test_the_projects_own_options_and_variables_are_used():
    result = made(xlsx({"Daylight": DAY, "Blackout": NIGHT}), project(FABRIC, WIDTH))
    assert [v["name"] for v in (*result.report["options"], *result.report["variables"])] == ["Drop"]
    assert total(result, fabric="night", width=600, drop=150) == 31


def test_a_column_for_each_choice_is_asked_about():
    data = "Width,Oak,Ash|600,10,8|900,20,16"
    with pytest.raises(cpq.InvalidInputError, match="each a choice"):
        made(data)
    assert total(made(data, answers={"columns": "yes"}), Type="Ash", width=900) == 16


def test_axes_with_no_names_are_asked_about():
    data = ",600,900|1000,10,20|1500,30,40"
    with pytest.raises(cpq.InvalidInputError, match="does not name"):
        made(data)
    assert total(made(data, answers={"rows": "Drop"}), width=900, drop=1000) == 20


def test_a_table_that_the_formula_leaves_out_is_pointed_out():
    warnings = made("Wood,Price|Oak,5", project(base(1), formula="@Base")).report["warnings"]
    assert [warning["code"] for warning in warnings] == ["not-charged"]


def test_a_header_is_found_under_titles_and_over_prices_on_request():
    titles = "Acme,Price list|Valid,2027|"
    result = made(f"{titles}Plan,Price|A,POA|B,Price on request|C,POA|D,POA|E,POA|F,5")
    assert (len(result.report["block"]["tableRows"]), total(result, Plan="F")) == (6, 5)


def test_a_remark_beside_a_footnote_does_not_turn_the_sizes_into_an_option():
    result = made(
        "Drop \\ Width,60,90,Remarks|100,10,20,checked|150,30,40,checked|Fitting is free,,,checked"
    )
    assert columns(result) == [("Width", "up-to"), ("Drop", "up-to"), ("Price", "number")]
    assert total(result, width=70, drop=120) == 40
