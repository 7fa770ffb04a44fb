"""Exports, and random tables in random dialects, read back the same."""

import csv
import io
import random
from decimal import Decimal

import openpyxl
import pytest

import cpq
from cpq import demos
from cpq.exchange import sheets
from cpq.exchange.sheets.changes import KINDS
from tests.documents import option, project, table, variable
from tests.exchange.sheets.files import FABRIC, FABRICS, imported, ods, prices, xls, xlsx

PERIODS = [
    {"key": "monthly", "label": "Monthly"},
    {"key": "yearly", "label": "Yearly", "months": 12},
]
HOSTILE = [
    "=1+1",
    "+SUM(A1)",
    "-2+3",
    "@cmd",
    "'=quoted",
    "#REF!",
    'a;b,"c"\nd',
    "_x000D_",
    '="x"',
    "Ünï\x07",
]
EVERY_KIND = project(
    option("Plan", "=basic", "007", "Price", "a;b", "any"),
    variable("Seats", 1, min=1, unit="users"),
    {
        "id": "grid", "type": "price-table", "name": "Plans: '27 [a/b]",
        "tableNoMatch": "on-request",
        "tableColumns": [
            {"id": "seats", "type": "variable-ref", "variableKey": "seats", "match": "from"},
            {"id": "plan", "type": "option-ref", "optionBlockId": "plan"},
            {"id": "note", "type": "text", "label": "=Note"},
            {"id": "cost", "type": "number", "label": "Cost"},
            {"id": "price", "type": "number", "label": "List"},
        ],
        "tableRows": [
            {"cells": {"plan": "=basic", "seats": 1, "cost": "1.125", "price": "9.125"},
             "periodPrices": {"yearly": 8}},
            {"cells": {"plan": "=basic", "seats": 10},
             "priceFormula": 'MAX(seats * 2.5, IF(HAS(@Plan, "a;b"), 1, 2))'},
            {"cells": {"plan": "=basic", "seats": 50}, "priceLabel": "Contact sales"},
            {"cells": {"plan": "=basic", "seats": 90}, "priceLabel": "n/a"},
            {"cells": {"plan": "007"}, "unavailable": True},
            {"cells": {"plan": "Price", "price": -5}},
            {"cells": {"plan": "a;b", "price": "9.800000000000001"}},
            {"cells": {"plan": "any", "price": "12345678901234567890.123456789"}},
            *({"cells": {"seats": n, "note": note, "price": 0}}
              for n, note in enumerate(HOSTILE, 1)),
        ],
    },
    billingPeriods=PERIODS,
)  # fmt: skip


def emptied(loaded, block_id):
    blocks = [
        {**b, "tableRows": []} if b["id"] == block_id else b
        for b in loaded.document["pricingBlocks"]
    ]
    return cpq.load({**loaded.document, "pricingBlocks": blocks})


def contents(loaded):
    rows = loaded.document["pricingBlocks"][-1]["tableRows"]
    return [
        {
            **row,
            "id": None,
            "priceAdjustment": row.get("priceAdjustment", row["cells"].get("price")),
        }
        for row in rows
    ]


@pytest.mark.parametrize("file_format", sheets.MEDIA_TYPES)
def test_every_kind_of_row_comes_back(file_format):
    original = cpq.load(EVERY_KIND)
    data = sheets.export_table(original, "grid", file_format)
    assert contents(
        sheets.import_table(emptied(original, "grid"), "grid", data).project
    ) == contents(original)


@pytest.mark.parametrize("file_format", sheets.MEDIA_TYPES)
@pytest.mark.parametrize("demo_id", demos.IDS)
def test_the_demos_tables_come_back_unchanged(demo_id, file_format):
    demo = demos.load(demo_id)
    for block in [b for b in demo.document["pricingBlocks"] if b["type"] == "price-table"]:
        data = sheets.export_table(demo, block["id"], file_format)
        report = sheets.import_table(demo, block["id"], data).report
        assert [report["changes"][kind]["count"] for kind in KINDS] == [0] * 5
        assert [row["id"] for row in report["block"]["tableRows"]] == [
            row["id"] for row in block["tableRows"]
        ]


def test_text_never_becomes_a_formula():
    loaded = cpq.load(EVERY_KIND)
    text = sheets.export_table(loaded, "grid", "csv").decode("utf-8-sig")
    cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == ["-5"]
    book = openpyxl.load_workbook(io.BytesIO(sheets.export_table(loaded, "grid", "xlsx")))
    assert {cell.data_type for row in book.active for cell in row} == {"s", "n"}


def test_a_reimport_keeps_settings_ids_notes_and_period_prices():
    original = cpq.load(EVERY_KIND)
    before = original.document["pricingBlocks"][-1]
    report = sheets.import_table(original, "grid", b"Plan,Seats,Price\n'=basic,1,10\n*,1,3").report
    assert {**report["block"], "tableRows": None} == {**before, "tableRows": None}
    first, second = report["block"]["tableRows"]
    assert (first["id"], first["periodPrices"]) == (before["tableRows"][0]["id"], {"yearly": 8})
    assert second["cells"]["note"] == "=1+1"
    assert len(before["tableRows"]) == 18  # the project that was given is as it was


def test_a_reimport_tells_which_prices_rise_fall_appear_and_vanish():
    rows = [
        (1, 10),
        (2, 10),
        (3, 10),
        (4, 10),
        (5, 10),
        (6, 10),
        (7, 10),
        (8, {"unavailable": True}),
    ]
    document = project(variable("Size", 1), table("Grid", ["size"], rows))
    changes = imported(
        "Size,Price\n1,11\n2,15\n3,8\n4,10.00\n5,-\n6,POA\n8,1\n9,2", document
    ).report["changes"]
    assert {
        kind: [(*c["keys"], c["percent"]) for c in changes[kind]["prices"]] for kind in KINDS
    } == {
        "risen": [("2", 50), ("1", 10)],
        "fallen": [("3", -20)],
        "appeared": [("8", None), ("9", None)],
        "vanished": [("5", None), ("7", None)],
        "altered": [("6", None)],
    }
    assert changes["unchanged"] == 1


def test_a_file_of_one_fabric_can_leave_the_others_alone():
    document = project(FABRIC, table("Grid", ["@fabric"], [("day", 1), ("night", 2)]))
    assert prices("Fabric,Price\nday,5", document) == {("day",): 5}
    assert prices("Fabric,Price\nday,5", document, {"others": "keep"}) == {
        ("day",): 5,
        ("night",): 2,
    }


class Dialect:
    """One supplier's habits."""

    def __init__(self, chance):
        self.chance = chance
        self.workbook = chance.choice([None, None, None, xlsx, xls, ods])
        self.stores_numbers = self.workbook and chance.random() < 0.7
        self.decimal, self.thousands = chance.choice(
            [(".", ","), (".", ""), (".", "'"), (",", "."), (",", ""), (",", " "), (",", "\u00a0")]
        )
        self.money = chance.choice(["{}", "{} €", "€{}", "EUR {}", " {} "])
        self.unit, self.per_unit = chance.choice([("", 1), ("mm", 1), ("cm", 10), ("m", 1000)])
        self.has_ranges = self.per_unit == 1 and chance.random() < 0.4
        self.is_unit_in_cells = chance.random() < 0.5 and not self.stores_numbers
        self.case = chance.choice([str, str.upper, str.lower])

    def figures(self, number):
        return f"{number:,f}".translate({ord(","): self.thousands, ord("."): self.decimal})

    def heading(self, name):
        return self.case(name) + (
            f" ({self.unit})" if self.unit and not self.is_unit_in_cells else ""
        )

    def size(self, size, sizes):
        number = Decimal(size) / self.per_unit
        if self.stores_numbers and not self.has_ranges:
            return float(number)
        start = max((other + 1 for other in sizes if other < size), default=0)
        text = f"{self.figures(Decimal(start))}-" * self.has_ranges + self.figures(number)
        return f"{text} {self.unit}" if self.is_unit_in_cells else text

    def price(self, price):
        if not isinstance(price, Decimal):
            return price or self.chance.choice(["", "-", "n/a"])
        return (
            float(price) * 3 / 3 if self.stores_numbers else self.money.format(self.figures(price))
        )

    def as_list(self, grids):
        order = self.chance.sample(range(5), 5)
        rows = [
            [
                self.case("Fabric"),
                self.heading("Width"),
                self.heading("Drop"),
                self.case("Price"),
                "Ref",
            ]
        ]
        for fabric, (widths, drops, cells) in grids.items():
            rows += [
                [fabric, self.size(w, widths), self.size(d, drops), self.price(p), f"R{w}"]
                for (w, d), p in cells.items()
            ]
        rows[1:] = self.chance.sample(rows[1:], len(rows) - 1)
        return {"Prices": [[row[n] for n in order] for row in rows]}

    def as_grids(self, grids):
        book = {}
        is_turned = self.chance.random() < 0.5
        for fabric, (widths, drops, cells) in grids.items():
            rows = [["", *(self.size(w, widths) for w in widths)]]
            rows += [
                [self.size(d, drops), *(self.price(cells[w, d]) for w in widths)] for d in drops
            ]
            rows = [list(row) for row in zip(*rows, strict=True)] if is_turned else rows
            rows[0][0] = " \\ ".join(
                map(self.heading, ["Drop", "Width"][:: -1 if is_turned else 1])
            )
            book[fabric] = rows
        if self.workbook and self.chance.random() < 0.6:
            return book
        return {"Prices": [row for name, rows in book.items() for row in ([name], *rows, [])]}

    def file(self, grids):
        chance = self.chance
        book = chance.choice([self.as_list, self.as_grids])(grids)
        titles = chance.choice([[], [["Größen und Preise 2027"], []]])
        footnotes = chance.choice([[], [["* Excluding VAT, valid until 31.12.2027"]]])
        margin = [""] * chance.randrange(3)
        book = {
            name: [margin + row for row in titles + rows + footnotes] for name, rows in book.items()
        }
        if self.workbook:
            return self.workbook(book)
        delimiter, line_end = chance.choice(",;\t"), chance.choice(["\n", "\r\n", "\r"])
        file = io.StringIO()
        file.write(chance.choice(["", "", f"sep={delimiter}{line_end}"]))
        quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        csv.writer(file, delimiter=delimiter, lineterminator=line_end, quoting=quoting).writerows(
            book["Prices"]
        )
        return file.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def random_grid(chance):
    widths, drops = (
        sorted(chance.sample(range(300, 4000, 50), chance.randint(1, 5))) for _ in "wd"
    )

    def price():
        return chance.choice(
            [
                None,
                "POA",
                *[Decimal(chance.randrange(1, 10 ** chance.randint(3, 8))).scaleb(-2)] * 8,
            ]
        )

    cells = {(w, d): price() for w in widths for d in drops}
    return widths, drops, cells | {(widths[0], drops[0]): Decimal("19.95")}


def check_random_table(seed):
    chance = random.Random(seed)
    values = {"Daylight": "day", "Blackout": "night"}
    grids = {
        label: random_grid(chance) for label in chance.sample(sorted(values), chance.randint(1, 2))
    }
    expected = {
        (values[label], *sizes): price
        for label, (_, _, cells) in grids.items()
        for sizes, price in cells.items()
    }
    assert prices(Dialect(chance).file(grids), FABRICS) == expected, f"seed {seed}"


@pytest.mark.parametrize("start", range(0, 400, 100))
def test_random_tables_in_random_dialects(start):
    for seed in range(start, start + 100):
        check_random_table(seed)


@pytest.mark.parametrize(
    "name", ["Hours", "GB", "Max", "Price", "Size 2", "2027", "Net (x/y)", "€"]
)
@pytest.mark.parametrize("match", ["up-to", "from", "exact"])
def test_a_key_comes_back_whatever_it_is_called(name, match):
    blocks = variable("V", 1, unit="cm") | {"name": name}, option("O", "a", "1") | {"name": "Min"}
    rows = [("a", 1, 5), ("1", "1.125", 6)]
    loaded = cpq.load(project(*blocks, table("Grid", ["@o", f"v:{match}"], rows)))
    data = sheets.export_table(loaded, "grid", "csv")
    assert sheets.import_table(loaded, "grid", data).report["changes"]["unchanged"] == 2
