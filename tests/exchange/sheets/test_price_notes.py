"""A note on what the prices are per, or in, is asked about or shown, wherever it stands."""

from decimal import Decimal

import pytest

from tests.exchange.sheets.files import (
    BY_WIDTH,
    FABRICS,
    GRID,
    asked,
    imported,
    notes,
    prices,
    xlsx,
)

GRID_TEXT = "Drop \\ Width;600;900;Remarks\n1000;10;20;new\n1500;30;40;"
LIST_TEXT = "Width;Drop;Price;Status\n600;1000;10;\n900;1000;20;new\n600;1500;30;\n900;1500;40;"
PLACES = [
    place.format(text)
    for text in (GRID_TEXT, LIST_TEXT)
    for place in ("NOTE\n{}", "{}\nNOTE", "{}\nNOTE;;;checked", "{}\n\n;;;NOTE", "{}\nNote:;NOTE")
] + [GRID_TEXT.replace("\n1500", "\nNOTE\n1500"), f";NOTE\n{GRID_TEXT}"]


@pytest.mark.parametrize("place", PLACES, ids=range(len(PLACES)))
def test_a_note_is_found_in_every_place(place):
    in_cents = place.replace("NOTE", "All prices in cents")
    assert prices(in_cents, answers={asked(in_cents): "0.01"})[900, 1500] == Decimal("0.40")
    by_area = place.replace("NOTE", "Prices per m2")
    assert '"Prices per m2"' in notes(by_area)["price-per-unit"]
    assert prices(by_area) == GRID


@pytest.mark.parametrize(("note", "each"), [
    ("Prices per dozen", "2.5"), ("Preise je Dutzend", "2.5"), ("Sold by the dozen", "2.5"),
    ("Prices per box of 25", "1.2"), ("Prices per 10 m", "3"), ("Per 50", "0.6"),
    ("Prices per 5 000", "0.006"), ("Prices per 2,500", "0.012"), ("Preise pro 10'000", "0.003"),
    ("Prices per 6 750 ml bottles", "5"), ("Prices per case of 24 330ml cans", "1.25"),
    ("Prices per 1 500 g", "0.02"), ("Prices per 5 000 ml", "0.006"),
])  # fmt: skip
def test_prices_for_several_pieces_are_asked_about(note, each):
    data = f"{GRID_TEXT}\n{note}"
    assert prices(data, answers={asked(data): "each"})[600, 1500] == Decimal(each)
    assert prices(data, answers={asked(data): "1"}) == GRID


def test_a_thousand_with_a_space_in_it_is_asked_about():
    data = f"{GRID_TEXT}\nPrix par 1 000"
    assert prices(data, answers={asked(data): "0.001"})[600, 1500] == Decimal("0.03")


def test_a_note_that_is_not_meant_does_not_hide_the_next():
    data = f"Samples are sold per 5\n{GRID_TEXT}\nPrices per dozen"
    answers = {asked(data): "1"}
    answers[asked(data, answers=answers)] = "each"
    assert prices(data, answers=answers)[600, 1500] == Decimal("2.5")


@pytest.mark.parametrize(
    ("data", "replies", "each"),
    [
        ("Width;Price per 10\n600;120", ["each"], "12"),
        ("Width;Price per 10 (ct)\n600;120", ["0.01", "each"], "0.12"),
        ("Width;Price per 100 (packed per 12)\n600;120", ["0.01", "1"], "1.2"),
    ],
)
def test_a_heading_raises_one_question_for_each_thing_that_it_says(data, replies, each):
    answers = {}
    for reply in replies:
        answers[asked(data, BY_WIDTH, answers)] = reply
    assert prices(data, BY_WIDTH, answers) == {(600,): Decimal(each)}


def test_a_title_and_a_column_that_both_say_a_dozen_divide_once():
    data = "Prices per dozen\nWidth;Price;Per\n600;120;12\n900;240;12"
    answers = {asked(data, BY_WIDTH): "each"}
    assert prices(data, BY_WIDTH, answers) == {(600,): 10, (900,): 20}
    assert '"Prices per dozen"' in notes(data, BY_WIDTH, answers)["price-note"]


def test_another_sheets_note_of_dozens_is_shown_beside_a_column_that_divides():
    noted = [["Prices per dozen"], ["Width", "Drop", "Price"], [600, 1000, 24]]
    divided = [["Width", "Drop", "Price", "Per"], [600, 1000, 120, 10], [900, 1000, 240, 10]]
    data = xlsx({"Daylight": noted, "Blackout": divided})
    answers = {asked(data, FABRICS): "each"}
    answers[asked(data, FABRICS, answers)] = "each"
    assert '"Prices per dozen"' in notes(data, FABRICS, answers)["price-note"]


def test_a_remark_far_down_a_list_is_shown():
    rows = [f"{n};5;{'price per dozen' * (n == 250)}" for n in range(1, 301)]
    data = "\n".join(["Width;Price;Remarks", *rows])
    assert '"price per dozen"' in notes(data, BY_WIDTH)["price-note"]


def test_dozens_on_one_sheet_are_asked_about_apart_for_the_other():
    grid = [["Drop \\ Width", 600, 900], [1000, 24, 36]]
    data = xlsx({"Daylight": [["Prices per dozen"], *grid], "Blackout": grid})
    answers = {asked(data, FABRICS): "each"}
    read = prices(data, FABRICS, answers | {asked(data, FABRICS, answers): "1"})
    assert (read["day", 600, 1000], read["night", 600, 1000]) == (2, 24)


@pytest.mark.parametrize("note", [
    "Preise pro m²", "Prix au m²", "Rates per linear metre", "Square metre prices", "$/m",
    "Prices per pair", "Prices for 100 pieces", "Prices per 2.5 l", "Prices in millions",
    "Prices in EUR",
])  # fmt: skip
def test_any_other_note_on_the_prices_is_shown(note):
    [message] = notes(f"{GRID_TEXT}\n{note}".replace("Remarks", "").replace("new", "")).values()
    assert f'"{note}"' in message


@pytest.mark.parametrize("note", [
    "Price list 2026/27", "Prices per piece", "Price list Pro 500", "Prices as per agreement",
    "Max 25 kg per parcel", "Preisliste per 01.01.2027", "Prices rise by 5 per cent",
    "Prices in USD", "Price list Squash",
])  # fmt: skip
def test_a_note_that_changes_nothing_is_passed_over(note):
    assert notes(f"{note}\nWidth;Price\n600;10", BY_WIDTH) == {}


def test_a_heading_or_a_remark_is_shown_too():
    assert '"Price/m²"' in notes("Width;Price/m²\n600;10", BY_WIDTH)["price-per-unit"]
    assert '"per m²"' in notes(f"{LIST_TEXT}per m²")["price-per-unit"]
    assert '"price per dozen"' in notes(f"{GRID_TEXT}price per dozen")["price-note"]


def test_a_billing_periods_price_is_in_cents_like_the_others():
    periods = [{"key": "monthly", "months": 1}, {"key": "yearly", "label": "Yearly", "months": 12}]
    document = BY_WIDTH | {"settings": {"billingPeriods": periods}}
    data = "Width;Price;Price (Yearly)\n600;1000;800\nPrices in cents"
    [row] = imported(data, document, {asked(data, document): "0.01"}).report["block"]["tableRows"]
    assert (row["priceAdjustment"], row["periodPrices"]) == (10, {"yearly": 8})
