"""Whatever the order: a rename, a reorder, or an edit and its undo never changes a price."""

import random
from itertools import product

import pytest
from playwright.sync_api import expect

from tests.documents import base, flat, group, option, project, rule, table, variable

FABRICS = {"plain": 0, "silk": 100, "wool": 200}
CELLS = {(900, 900): 20, (900, 1500): 35, (1500, 900): 50, (1500, 1500): 80}
LININGS = {"none": 0, "thermal": 12}
SHOP = project(
    option("Fabric", *FABRICS),
    option("Lining", *LININGS),
    variable("Width", 900),
    variable("Drop", 1500),
    variable("Sides", type="select", options=[{"value": 1}, {"value": 2}]),
    variable("Area", formula="width * drop / 10000"),
    base(7),
    group("Parts"),
    flat("Fee", 3, groupId="parts"),
    table("Lined", ["@lining"], LININGS.items(), groupId="parts"),
    table(
        "Grid",
        ["@fabric", "width", "drop"],
        [
            (name, *size, more + price)
            for name, more in FABRICS.items()
            for size, price in CELLS.items()
        ],
    ),
    formula="@Base + @Grid + @Parts + area + IF(sides == 2, 15, 0)",
    rules=[rule("width > 1000", "hide", "lining", "thermal")],
)
# None sends nothing, and so prices the default.
CASES = list(product([None, *FABRICS], [None, "thermal"], CELLS, [None, 2]))
VARIABLES = ["width", "drop", "sides", "area"]
BLOCKS = [*VARIABLES, "base", "parts", "fee", "lined", "grid"]


def worked_out(fabric, lining, size, sides):
    lined = LININGS[lining or "none"] if size[0] <= 1000 else 0
    grid = FABRICS[fabric or "plain"] + CELLS[size]
    return 7 + grid + 3 + lined + size[0] * size[1] // 10000 + (15 if sides == 2 else 0)


class Merchant:
    def __init__(self, builder, seed):
        self.builder, self.main, self.random = builder, builder.main, random.Random(seed)
        self.keys = {name: name for name in VARIABLES}
        self.count = 0

    def prices(self):
        items = []
        for fabric, lining, (width, drop), sides in CASES:
            chosen = {"fabric": fabric, "lining": lining}
            sizes = {"width": width, "drop": drop, "sides": sides}
            items.append({
                "selections": {"dropdownSelections": {k: v for k, v in chosen.items() if v}},
                "variables": {self.keys[name]: value for name, value in sizes.items() if value},
            })  # fmt: skip
        path = f"/projects/{self.builder.id}/pricing-blocks/calculate/batch"
        reply = self.builder.server.api("POST", path, {"items": items})
        return [result.get("totalPrice") for result in reply["results"]]

    def visit(self, tab, ids):
        part = self.random.choice(ids)
        self.builder.go(tab)
        self.main.locator(f'nav a[href$="/{part}"]').click()
        expect(self.main.locator(f'nav a[href$="/{part}"]')).to_have_attribute(
            "aria-current", "page"
        )
        return part

    def fresh_name(self):
        self.count += 1
        return self.random.choice([f"n{self.count}", f"Größe_{self.count}"])

    def move(self, menu):
        menu.click()
        moves = self.builder.page.get_by_role("menuitem", name="Move")
        expect(moves.first).to_be_visible()
        moves.nth(self.random.randrange(moves.count())).click()

    def rename(self):
        self.visit(*self.random.choice([("Prices", BLOCKS), ("Options", ["fabric", "lining"])]))
        name = self.random.choice([self.fresh_name(), "Width", "Grid", "Fabric"])
        self.builder.fill(self.main, {"Name": name})

    def rename_choice(self):
        self.visit("Options", ["fabric", "lining"])
        self.builder.fill(self.main, {"Choice 1": self.random.choice(["silk", self.fresh_name()])})

    def rename_key(self):
        """First to another's key or to none at all, which is refused, and then to a free one."""
        own = self.visit("Prices", VARIABLES)
        taken = [key for name, key in self.keys.items() if name != own]
        free = [key for key in VARIABLES if key not in self.keys.values()]
        self.keys[own] = self.random.choice([*free, self.fresh_name()])
        field = self.main.get_by_label("Key", exact=True)
        for key, status in (
            (self.random.choice([*taken, "1"]), "Unfinished"),
            (self.keys[own], "Saved"),
        ):
            field.fill(key)
            field.blur()
            self.builder.expect_status(status)

    def reorder(self):
        self.visit(*self.random.choice([("Prices", BLOCKS), ("Options", ["fabric", "lining"])]))
        self.move(self.main.get_by_role("button", name="More for").first)

    def reorder_choices(self):
        self.visit("Options", ["fabric", "lining"])
        self.move(self.main.get_by_role("button", name="More for").nth(self.random.choice([1, 2])))

    def undone(self, edit):
        edit()
        self.builder.expect_status("Saved")
        for step in self.random.choice([["Undo"], ["Undo", "Redo", "Undo"]]):
            self.builder.click(step)
            self.builder.expect_status("Saved")

    def surcharge(self):
        self.visit("Options", ["fabric", "lining"])
        self.main.get_by_label("Surcharge for").first.fill("999")

    def renumber(self):
        self.visit("Prices", ["sides"])
        self.builder.fill(self.main, {"Number 2": "1.8"})

    def drop_choice(self):
        self.visit("Options", ["fabric"])
        self.main.get_by_role("button", name="More for").nth(self.random.choice([1, 2, 3])).click()
        self.builder.page.get_by_role("menuitem", name="Delete").click()

    def regroup(self):
        self.visit("Prices", ["base", "grid"])
        self.builder.fill(self.main, {"Group": "parts"})

    def resize(self):
        self.visit("Prices", ["grid"])
        self.builder.cell(0, 1).click()
        self.builder.type("800", "<Enter>")

    def drop_fee(self):
        self.visit("Prices", ["fee"])
        self.main.get_by_role("button", name="More for").click()
        self.builder.page.get_by_role("menuitem", name="Delete").click()
        self.builder.submit("Delete and change prices")


@pytest.mark.parametrize("seed", range(3))
def test_renames_reorders_and_undone_edits_change_no_price(builder, seed):
    merchant = Merchant(builder.open(SHOP), seed)
    expected = [worked_out(*case) for case in CASES]
    harmless = ["rename", "rename_choice", "rename_key", "reorder", "reorder_choices"]
    to_undo = ["surcharge", "renumber", "drop_choice", "regroup", "resize", "drop_fee"]
    steps = 2 * harmless + to_undo
    merchant.random.shuffle(steps)
    for name in steps:
        step = getattr(merchant, name)
        if name in to_undo:
            merchant.undone(step)
        else:
            step()
        builder.expect_status("Saved")
        assert merchant.prices() == expected, name
