"""A table, with its options and variables, from a file alone."""

from decimal import Decimal

import pytest

import cpq
from cpq.exchange import sheets
from tests.documents import base, option, project, request, table
from tests.exchange.sheets.files import FABRIC, WIDTH, notes, xlsx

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


def warnings_of(result):
    return [warning["message"] for warning in result.report["warnings"]]


@pytest.mark.parametrize("cells", ["*,*,*", "any,All,ANY", "*,,any", ",,"])
def test_a_column_that_tells_no_prices_apart_is_left_out(cells):
    text = "Country,Region,Weight from,Price|NL,{},0,5|NL,{},3,8|PT,{},0,9|Islands cost more"
    result = made(text.format(*cells.split(",")))
    assert columns(result) == [("Country", "option-ref"), ("Weight", "from"), ("Price", "number")]
    assert [option["name"] for option in result.report["options"]] == ["Country"]
    assert (total(result, Country="NL", weight=4), total(result, Country="PT")) == (8, 9)
    [warning] = warnings_of(result)
    assert 'column B ("Region")' in warning
    assert "role:B" not in [decision["id"] for decision in result.report["decisions"]]


@pytest.mark.parametrize(("data", "answers", "kept"), [
    ("Country,Weight,Price|NL,*,5|PT,*,9", {"role:B": "size"}, ["Country"]),
    ("Country,Weight from,Weight to,Price|NL,*,*,5|PT,*,*,9", {}, ["Country"]),
    ("Region,Drop \\ Width,60,90|*,100,5,6|*,200,7,8", {}, ["Width", "Drop"]),
    ("Drop \\ Width,60,90|any,5,6", {}, ["Width"]),
    ("Region,Price|*,5", {}, []),
])  # fmt: skip
def test_so_is_such_a_size_or_a_part_of_a_grid(data, answers, kept):
    result = made(data, answers=answers)
    assert [label for label, _ in columns(result)] == [*kept, "Price"]
    assert total(result) == 5
    assert any(warning.startswith("Left out column") for warning in warnings_of(result))


def test_a_column_with_one_choice_far_down_is_kept():
    rows = "|".join(f"C{number},*,5" for number in range(250))
    result = made(f"Country,Region,Price|{rows}|C1,North,7")
    assert total(result, Country="C1", Region="North") == 7


def test_a_choice_called_all_is_no_wildcard():
    access = option("Access", variants=[{"value": "Some"}, {"value": "All"}])
    result = made("Access,Price|All,5", project(access))
    assert columns(result) == [("Access", "option-ref"), ("Price", "number")]


def test_an_import_names_an_option_of_the_table_that_has_no_choices():
    document = project(
        option("Region", variants=[]), WIDTH, table("Grid", ["@region", "width"], [])
    )
    assert "Region has no choices" in notes("Region,Width,Price\n*,600,5", document)["empty-option"]
    assert notes("Region,Width,Price\nNorth,600,5", document, {"unknown:Region": "(add)"}) == {}


@pytest.mark.parametrize(("data", "step"), [
    ("Copies,Price|100,5|250,9", 1),
    ("Print run,Price|100,5|250,9", 1),
    ("Size,Price|1 pcs,5|10 pcs,4", 1),
    ("Paper \\ Copies,100,250|A4,20,30|A5,10,15", 1),
    ("Qty,Price|up to 10,5|over 10,4", 1),
    ("Qty,Price|0.5,5|10,4", None),
    ("Quantity (kg),Price|1,5|10,4", None),
    ("Thickness,Price|4,5|6,9", None),
])  # fmt: skip
def test_a_count_takes_whole_numbers_only(data, step):
    [variable] = made(data).project.model.variables
    assert variable.step == step


def test_the_bands_of_a_count_end_at_whole_numbers():
    result = made("Copies,Price|<10,5|<50,4")
    assert [total(result), total(result, copies=9), total(result, copies=10)] == [5, 5, 4]
    with pytest.raises(cpq.ConfigurationError):
        total(result, copies=Decimal("2.5"))


@pytest.mark.parametrize("data", [
    "Drop \\ Width,60,90,Remarks|100,1000,2000,|150,3000,4000,|All prices in cents,,,checked",
    "Width,Drop,Price,Remarks|60,150,3000,|90,150,4000,popular|All prices in cents,,,checked",
])  # fmt: skip
def test_a_footnote_on_cents_is_asked_about_though_a_remark_stands_beside_it(data):
    with pytest.raises(cpq.InvalidInputError, match="All prices in cents"):
        made(data)
    result = made(data, answers={"scale:allpricesincents": "0.01"})
    assert total(result, width=70, drop=120) == 40
