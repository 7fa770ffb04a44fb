"""What is written in a cell."""

from decimal import Decimal

import pytest

import cpq
from tests.documents import option, project, table, variable
from tests.exchange.sheets.files import (
    BY_FABRIC,
    BY_WIDTH,
    TIERS,
    amounts,
    asked,
    faults,
    imported,
    notes,
    prices,
    xlsx,
)


def by_width(*cells):
    return "Width\tPrice\n" + "".join(f"{600 + n}\t{cell}\n" for n, cell in enumerate(cells))


def read(*cells, answers=None):
    return list(prices(by_width(*cells), BY_WIDTH, answers).values())


def breaks(document, heading, *cells):
    data = f"{heading}\tPrice\n" + "".join(f"{cell}\t{n}\n" for n, cell in enumerate(cells, 1))
    return {size: price for (size,), price in prices(data, document).items()}


@pytest.mark.parametrize(("cell", "amount"), [
    ("1,081.40", "1081.40"), ("1.081,40", "1081.40"), ("1 081,40", "1081.40"),
    ("1\u202f081,40\u00a0€", "1081.40"), ("1\u2009081.40", "1081.40"), ("CHF 1'081.40", "1081.40"),
    ("1’081.40", "1081.40"), ("₹1,23,456.50", "123456.50"), ("12,34,567", "1234567"),
    ("1.234.567", "1234567"), ("39,-", "39"), ("Fr. 39.–", "39"), ("39,-- €", "39"),
    ("1.081,-", "1081"), ("1,081.-", "1081"), ("1.081.-", "1081"),
    ("$ 39.90", "39.90"), ("39.90USD", "39.90"), ("R$ 39,90", "39.90"), ("39,90 zł", "39.90"),
    ("-12.50", "-12.50"), ("−12.50", "-12.50"), ("(12.50)", "-12.50"), ("$(12.50)", "-12.50"),
    ("($12.50)", "-12.50"), ("12.50-", "-12.50"), ("-$12.50", "-12.50"), ("$-12.50", "-12.50"),
    ("+5", "5"), (".5", "0.5"), ("0,125", "0.125"), ("1234.567", "1234.567"), ("1.2E+03", "1200"),
    ("39.90*", "39.90"), ("39.90¹", "39.90"), ("'39.90", "39.90"), ('="39.90"', "39.90"),
    ("4.50 each", "4.50"), ("4,50 €/m²", "4.50"),
    ("٣٩", "39"), ("３９．９０", "39.90"), ("9.800000000000001", "9.8"),
    ("64.74999999999999", "64.75"), ("39.899999999999998579", "39.9"),
    ("0.123456789012345678", "0.123456789012345678"),
])  # fmt: skip
def test_amounts_as_people_write_them(cell, amount):
    assert read(cell) == [Decimal(amount)]


def test_what_cannot_be_made_is_never_free():
    assert read("1", "", "-", "–", "n/a", "N/A", "$ -") == [1, *[None] * 6]


def test_a_price_on_request_keeps_its_words():
    assert read("POA", "auf Anfrage", "POA: Ask for 3 quotes") == [
        "POA",
        "auf Anfrage",
        "Ask for 3 quotes",
    ]


@pytest.mark.parametrize("cell", [
    "#REF!", "#N/A", "####", "1O.50", "12%", "1.2k", "from 39", "39p", "10-12", "10 12", "1,2,3",
    "1.2.2027", "1e999", "9" * 60, "12 mm", "--5", "(5", "=B2*2", "1,23.45", "12/14",
])  # fmt: skip
def test_a_bad_price_is_named_by_its_cell(cell):
    [fault] = faults(by_width("10", cell, "30"), BY_WIDTH)
    assert (fault.path, fault.facts["row"], fault.facts["column"]) == ("B3", 3, 2)
    assert fault.message.startswith("Row 3, column B: ")


def test_an_unknown_word_is_asked_about():
    data = by_width("10", "incl.")
    question = asked(data, BY_WIDTH)
    assert [
        read("10", "incl.", answers={question: a})[1] for a in ("zero", "unavailable", "on-request")
    ] == [0, None, "incl."]


@pytest.mark.parametrize("cell", ["1.250", "1,250", "$1,250"])
def test_a_number_with_nothing_else_to_go_by_is_asked_about(cell):
    assert asked(by_width("900", cell), BY_WIDTH) == "decimal"
    readings = {read(cell, answers={"decimal": mark})[0] for mark in ("point", "comma")}
    assert readings == {1250, Decimal("1.25")}


def test_whole_dollars_and_yen_have_thousands_after_a_comma():
    assert read("$390", "$1,081") == [390, 1081]
    assert read("¥3,990") == read("3,990円") == [3990]
    assert read("$0,950", "$1,081") == amounts("0.95", "1.081")
    in_chile = {**BY_WIDTH, "settings": {"locale": "es_CL"}}
    assert asked(by_width("$390", "$1,081"), in_chile) == "decimal"
    for cells in (("$390", "$1.081"), ("€390", "€1,081"), ("390 $", "1,081 $")):
        assert asked(by_width(*cells), BY_WIDTH) == "decimal"


def test_yen_show_the_code_page():
    assert prices("Width,Price\n600,3990円".encode("cp932"), BY_WIDTH) == {(600,): 3990}


def test_a_size_may_have_a_hyphen_before_its_fraction_or_a_footnote_mark():
    assert breaks(BY_WIDTH, "Width", '24-1/2"') == {Decimal("622.3"): 1}
    assert breaks(BY_WIDTH, "Width", "900", "1500*") == {900: 1, 1500: 2}


def test_one_clear_number_decides_for_the_whole_file():
    assert read("1.250", *["7"] * 500, "9,5")[0] == 1250
    assert read("1.250", *["7"] * 500, "9.5")[0] == Decimal("1.25")
    assert prices("Width;Price;Cost\n600;1.250;900,50", BY_WIDTH) == {(600,): 1250}
    assert asked("Pos;Width;Price\n1.1;600;1.250", BY_WIDTH) == "decimal"


def test_sizes_in_the_hundreds_show_what_the_next_one_is():
    assert breaks(BY_WIDTH, "Width", "600", "1.200") == {600: 1, 1200: 2}


def test_prices_that_disagree_on_the_mark_are_refused():
    [fault] = faults(by_width("10.50", "20.50", "1,08"), BY_WIDTH)
    assert (fault.code, fault.path) == ("mixed-numbers", "B4")


def test_an_unquoted_comma_does_not_cut_a_price_short():
    assert faults("Width,Price\n600,10\n900,1,081.40", BY_WIDTH)[0].path == "B3"
    assert faults("Width,Price,Note\n600,10,\n900,20,50,", BY_WIDTH)[0].path == "B3"
    assert faults("Width,Price\n600,10\n1,200,30", BY_WIDTH)[0].path == "B3"


def test_currencies_are_never_mixed_and_a_foreign_one_is_noted():
    assert faults(by_width("$10", "€12"), BY_WIDTH)[0].code == "mixed-currencies"
    assert "other-currency" in notes(by_width("€10"), BY_WIDTH)
    assert notes(by_width("$10", "12 USD"), BY_WIDTH) == {}


def test_a_rate_among_whole_prices_is_refused():
    assert faults(by_width("10", "4/m"), BY_WIDTH)[0].path == "B3"


def test_zero_and_negative_prices_are_noted():
    assert notes(by_width("0", "-5"), BY_WIDTH).keys() == {"zero-price", "negative-price"}


def test_a_repeated_row_counts_once_unless_its_price_differs():
    assert "repeated" in notes("Width,Price\n600,10\n600.0,10.00", BY_WIDTH)
    [fault] = faults("Width,Price\n600,10\n900,20\n600,12", BY_WIDTH)
    assert (fault.code, fault.path) == ("duplicate", "B4")
    assert "row 2" in fault.message


def test_units_are_converted_to_the_variables():
    assert breaks(BY_WIDTH, "Width (cm)", "60", "90.5") == {600: 1, 905: 2}
    assert breaks(BY_WIDTH, "Width", '24"', "30 1/2 in", "36½″") == dict(
        zip(amounts("609.6", "774.7", "927.1"), (1, 2, 3), strict=True)
    )
    assert faults("Width,Price\n6 kg,10", BY_WIDTH)[0].path == "A2"


def test_sizes_far_outside_the_variables_limits_are_asked_about():
    document = project(variable("Width", 600, min=400, unit="mm"), table("Grid", ["width"], []))
    data = "Width,Price\n60,10\n90,20"
    assert prices(data, document, {asked(data, document): "cm"}) == {(600,): 10, (900,): 20}


def test_ranges_give_the_end_that_the_column_goes_by():
    assert breaks(TIERS, "Qty", "1-9", "10 - 49 pcs", "50+") == {1: 1, 10: 2, 50: 3}
    assert breaks(TIERS, "Qty", "<10", "10-99", "over 99") == {0: 1, 10: 2, 100: 3}
    assert breaks(TIERS, "Max qty", "9", "49") == {0: 1, 10: 2}
    assert prices("From,To,Price\n1,9,5\n10,,4", TIERS) == {(1,): 5, (10,): 4}
    limited = project(variable("Width", 600, max=3000, step=1), table("Grid", ["width"], []))
    assert breaks(limited, "Width", "0-600", "601+") == {600: 1, 3000: 2}
    assert breaks(limited, "Width from", "0", "601") == {600: 1, 3000: 2}


def test_a_gap_between_ranges_is_not_priced_as_the_next_range():
    project = imported("Width,Price\n0-600,10\n901-1200,30", BY_WIDTH).project
    assert [project.calculate(variables={"width": w}).total_price for w in (600, 901)] == [10, 30]
    with pytest.raises(cpq.ConfigurationError, match="cannot be made"):
        project.calculate(variables={"width": 700})


@pytest.mark.parametrize(
    "cell", ["500-900", "900-601", "05-Jan", "1/5/2027", "9OO", "1k", "wide", "-900"]
)
def test_a_bad_size_is_named_by_its_cell(cell):
    assert faults(f"Width,Price\n0-600,10\n{cell},20\n901-1200,30", BY_WIDTH)[0].path == "A3"


@pytest.mark.parametrize(("grid", "path"), [
    ("Drop \\ Width,600,#REF!,1200\n1000,1,2,3", "C1"),
    ("Drop \\ Width,600,,1200\n1000,1,2,3", "C1"),
    ("Drop \\ Width,600,900,\n1000,1,2,3", "D1"),
    ("Drop \\ Width,6OO,900\n1000,1,2", "B1"),
    ("Drop \\ Width,,900\n1000,1,2\n1500,3,4", "B1"),
    ("Drop \\ Width,600,900\n1000,1,2\nl500,3,4", "A3"),
    ("Drop \\ Width,600,900\n1000,1,2\n,3,4\n2000,5,6", "A3"),
])  # fmt: skip
def test_a_bad_size_in_a_grid_is_named_by_its_cell(grid, path):
    assert faults(grid)[0].path == path


def test_the_number_of_a_day_among_ranges_is_refused():
    assert faults("Qty,Price\n46027,9\n6-20,8\n21+,7", TIERS)[0].path == "A2"


def test_one_missing_size_is_not_filled_in_from_above_unasked():
    assert asked("Width,Drop,Price\n600,1000,10\n900,,20") == "empty"


def test_option_cells_match_a_value_or_a_label():
    assert prices("Fabric,Price\n DAYLIGHT ,1\nnight,2\n*,3", BY_FABRIC) == {
        ("day",): 1,
        ("night",): 2,
        (None,): 3,
    }


def test_choices_that_are_numbers_are_not_confused():
    document = project(option("Gauge", "1.5", "15"), table("Grid", ["@gauge"], []))
    assert prices(xlsx([["Gauge", "Price"], [15, 1], [1.5, 2]]), document) == {
        ("15",): 1,
        ("1.5",): 2,
    }


def test_a_misspelt_choice_is_asked_about():
    data = "Fabric,Price\nDaylight,1\nBlakout,2"
    [fault] = faults(data, BY_FABRIC)
    assert (fault.path, 'Did you mean "Blackout"?' in fault.message) == ("A3", True)
    question = fault.facts["question"]["id"]
    assert prices(data, BY_FABRIC, {question: "night"}) == {("day",): 1, ("night",): 2}
    assert prices(data, BY_FABRIC, {question: "(leave-out)"}) == {("day",): 1}


def test_a_select_variable_is_matched_by_its_labels():
    speeds = [{"value": 1, "label": "Standard"}, {"value": 2, "label": "Rush"}]
    document = project(
        variable("Speed", type="select", options=speeds), table("Grid", ["speed:exact"], [])
    )
    assert prices("Speed,Price\nrush,9\nStandard,5", document) == {(2,): 9, (1,): 5}
