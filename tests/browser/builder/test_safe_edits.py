"""After an edit, prices hold or the builder says what changes."""

import pytest
from playwright.sync_api import expect

from tests.documents import base, flat, group, option, project, rule, table, variable

SIZES = variable("Width", 900, unit="mm"), variable("Drop", 1500, unit="mm")
CELLS = [(900, 900, 20), (900, 1500, "85.50"), (1500, 900, 70), (1500, 1500, 120)]
FABRIC = option("Fabric", "plain", "silk")


def sides(**fields):
    choices = [{"value": 1, "label": "Single"}, {"value": 2, "label": "Double"}]
    return variable("Sides", type="select", options=choices, **fields)


def warning(builder):
    return builder.main.locator(".notice.warning")


def test_a_refused_key_that_is_corrected_leaves_each_column_with_its_size(builder):
    grid = table("Grid", ["width", "drop"], CELLS)
    builder.open(project(*SIZES, grid, formula="MAX(@Grid, 49)"), "prices/width")
    key = builder.main.get_by_label("Key", exact=True)
    for mistake in ("2 wide", "DROP", "drop"):
        key.fill(mistake)
        key.blur()
        builder.expect_status("Unfinished")
        expect(key).to_have_attribute("aria-invalid", "true")
    builder.page.reload()
    key.fill("across")
    key.blur()
    builder.expect_status("Saved")
    columns = builder.stored("pricing-blocks/grid")["block"]["tableColumns"]
    assert [column["variableKey"] for column in columns] == ["across", "drop"]
    builder.expect_total("$85.50")


def test_what_tests_for_a_listed_number_follows_it(builder):
    blocks = base(100), sides(default=2), table("Setup", ["sides:from"], [(1, 3), (2, 7)])
    rules = [rule("sides != 2", "hide", "fabric", "silk"), rule("0", "hide", "sides", "2")]
    formula = "@Base + IF(sides == 2, 15, 0) + (2 = sides) + @Setup + (1 + sides == 2)"
    builder.open(project(*blocks, FABRIC, formula=formula, rules=rules), "prices/sides")
    builder.expect_total("$123.00")
    builder.main.get_by_label("Number 2", exact=True).select_text()
    builder.type("<Backspace>", "1")  # on the way, it is Single's number
    builder.expect_status("Unfinished")
    builder.type(".8")
    assert builder.stored_formula() == (
        "@Base + IF(sides == 1.8, 15, 0) + (1.8 = sides) + @Setup + (1 + sides == 2)"
    )
    assert builder.total(variables={"sides": 1.8}) == 123
    assert builder.total(variables={"sides": 1}) == 104
    hidden, listing = builder.stored("rules")["rules"]
    assert (hidden["when"][2]["value"], listing["values"]) == ("1.8", ["1.8"])
    expect(warning(builder)).to_contain_text("The number itself is used by the formula")


def test_a_listed_number_can_be_typed_again_after_an_undo(builder):
    builder.open(project(sides(default=2), formula="IF(sides == 2, 15, 1)"), "prices/sides")
    number = builder.main.get_by_label("Number 2", exact=True)
    number.select_text()
    builder.type("3", "<Control+z>")
    expect(number).to_have_value("2")
    number.select_text()
    builder.type("3")
    assert builder.stored_formula() == "IF(sides == 3, 15, 1)"


def test_a_new_number_takes_no_break_along_while_it_is_typed(builder):
    run = variable("Run", type="select", options=[{"value": 100}, {"value": 250}])
    builder.open(project(run, table("Tiers", ["run:from"], [(100, 1), (250, 2)])), "prices/run")
    builder.click("Add a number")
    builder.main.get_by_label("Number 3", exact=True).press_sequentially("2500")
    builder.expect_status("Saved")
    rows = builder.stored("pricing-blocks/tiers")["block"]["tableRows"]
    assert [row["cells"]["c0"] for row in rows] == [100, 250]
    assert builder.total(variables={"run": 2500}) == 2


def test_a_listed_number_waits_for_a_formula_that_cannot_follow_it_yet(builder):
    builder.open(project(sides(default=2), formula="IF(sides == 2, 15, 1)"))
    builder.text.fill('IF(sides == 2, 15, 1) + "')
    builder.expect_status("Unfinished")
    builder.go("Options")
    builder.fill(builder.main, {"Number 2": "3"})
    expect(builder.page.get_by_text("Finish the formula first")).to_be_visible()
    expect(builder.main.get_by_label("Number 2", exact=True)).to_have_value("2")


def test_two_listed_numbers_are_swapped_and_one_in_use_is_not_removed(builder):
    builder.open(
        project(sides(), formula="IF(sides == 1, 10, 0) + 5 * (sides == 2)"), "prices/sides"
    )
    builder.fill(builder.main, {"Number 1": "2", "Number 2": "1"})
    assert builder.stored_formula() == "IF(sides == 2, 10, 0) + 5 * (sides == 1)"
    builder.click("Remove number 2")
    expect(builder.dialog).to_contain_text("needed by the formula")


def test_what_is_kept_outside_the_project_is_named(builder):
    builder.open(project(base(100, name="List"), sides()), "prices/sides")
    path = f"/projects/{builder.id}"
    entry = {"code": "special_price", "price": 5, "when": "sides == 2"}
    builder.server.api("POST", f"{path}/price-entries", entry)
    builder.server.api("POST", f"{path}/publish")
    trade = {"name": "Trade", "priceStrategy": "formula", "priceFormula": "@List * 0.9"}
    made = builder.server.api("POST", "/customer-groups", trade)["group"]
    builder.fill(builder.main, {"Number 2": "3"})
    expect(warning(builder)).to_contain_text("a special_price entry")

    builder.main.get_by_role("link", name="List").click()
    builder.fill(builder.main, {"Name": "Retail"})
    expect(warning(builder)).to_contain_text('would break the formula of the group "Trade"')
    builder.page.route("**/customer-formulas", lambda route: route.abort())
    builder.click("Publish")
    expect(builder.page.get_by_text("The server cannot be reached.")).to_be_visible()
    expect(builder.dialog).to_be_hidden()
    builder.page.unroute_all()
    builder.click("Publish")
    expect(builder.dialog).to_contain_text('would break the formula of the group "Trade"')
    builder.submit("Cancel")
    builder.click("Undo")
    expect(warning(builder)).to_have_count(0)
    builder.server.api("DELETE", f"/customer-groups/{made['id']}")


@pytest.mark.parametrize(
    ("formula", "reason"), [("@Base + @Outer", "used by the formula"), (None, "With no formula")]
)
def test_deleting_a_block_that_is_part_of_a_sum_asks_first(builder, formula, reason):
    blocks = base(220), group("Outer"), group("Inner", groupId="outer")
    builder.open(project(*blocks, flat("Fee", 90, groupId="inner"), formula=formula), "prices/fee")
    builder.choose("More for Fee", "Delete")
    expect(builder.dialog).to_contain_text(reason)
    builder.expect_total("$310.00")
    builder.submit("Delete and change prices")
    builder.expect_total("$220.00")


def test_moving_a_block_into_a_second_sum_is_said(builder):
    builder.open(project(flat("Fee", 9), group("Parts"), formula="@Fee + @Parts"), "prices/fee")
    builder.fill(builder.main, {"Group": "parts"})
    expect(builder.page.get_by_text("“Fee” is now charged more than once")).to_be_visible()


def test_a_rule_that_hides_what_keys_the_main_grid_warns(builder):
    grid = table("Blind", ["@fabric", "width", "drop"], [("*", *cell) for cell in CELLS])
    motor = option("Drive", "motor"), table("Motor", ["@drive"], [("motor", 50)])
    rules = [rule("width > 1000", "hide", "drive")]
    document = project(*SIZES, FABRIC, grid, *motor, formula="@Blind + @Motor", rules=rules)
    builder.open(document, "rules")
    expect(builder.main.get_by_text("“Motor” is worth 0.")).to_be_visible()
    expect(warning(builder)).to_have_count(0)
    builder.fill(builder.main, {"What": "fabric"})
    expect(warning(builder)).to_contain_text("While Fabric is hidden, “Blind” is worth 0")
    builder.fill(builder.main, {"silk": True})
    expect(warning(builder)).to_have_count(0)


def test_a_table_keyed_by_an_option_with_no_choices_is_named(builder):
    shipping = table("Shipping", ["@region"], [("*", 9)])
    builder.open(project(option("Region"), shipping), "prices/shipping")
    expect(warning(builder)).to_contain_text("“Shipping” is always worth 0")
    builder.go("Options")
    expect(warning(builder)).to_contain_text("“Shipping” is always worth 0")
    builder.fill(builder.main, {"New choice": "North"})
    builder.click("Add choice")
    builder.expect_total("$9.00")
    expect(warning(builder)).to_have_count(0)


@pytest.mark.parametrize(
    ("formula", "shown", "total"),
    [
        ("@Rate * area", "", 40 * 3 + 7),
        ("MAX(@Base + @Rate, 1) * quantity", "40", (5 + 7) * 2),
    ],
)
def test_only_an_amount_that_is_added_is_a_surcharge(builder, formula, shown, total):
    rate = table("Rate", ["@fabric"], [("plain", 40)], tableNoMatch="zero")
    blocks = base(5), variable("Area", 3), variable("Quantity", 2)
    builder.open(project(*blocks, FABRIC, rate, formula=formula), "options/fabric")
    expect(builder.main.get_by_label("Surcharge for plain")).to_have_value(shown)
    builder.fill(builder.main, {"Surcharge for plain": "7"})
    builder.expect_total(f"${total}.00")


def test_a_rule_that_becomes_a_refusal_lets_go_of_its_target(builder):
    rules = [rule("width > 800", "hide", "fabric", "silk")]
    builder.open(project(base(1), *SIZES, FABRIC, rules=rules), "rules")
    builder.fill(builder.main, {"Action": "forbid"})
    expect(builder.page.get_by_text("The rule no longer names Fabric")).to_be_visible()
    builder.expect_status("Saved")
    assert builder.stored("rules")["rules"][0].keys() == {"id", "when", "action"}


def test_the_field_that_a_refusal_marks_is_shown_and_can_be_deleted(builder):
    rules = [rule("width > 1000", "forbid", "fabric")]
    builder.open(project(base(1), *SIZES, FABRIC, rules=rules), "rules")
    expect(builder.main.get_by_label("Shown beside")).to_have_value("fabric")
    builder.go("Options")
    builder.main.get_by_role("link", name="Fabric").click()
    builder.choose("More for Fabric", "Delete")
    builder.expect_status("Saved")
    assert builder.stored("option-blocks")["blocks"] == []


def test_a_new_count_takes_whole_numbers_and_a_new_measure_any(builder):
    builder.open(project(base(1)), "options")
    for fields in (
        {"Name": "Eyelets"},
        {"Name": "Banners", "Unit": "pcs", "Minimum": "1"},
        {"Name": "Long side", "Unit": "m"},
        {"Name": "Waste", "Default": "1.05"},
    ):
        builder.click("Add a size or number")
        builder.submit("Add", fields)
    builder.expect_status("Saved")
    _, *added = builder.stored("pricing-blocks")["blocks"]
    limits = [(block.get("variableStep"), block.get("variableMin")) for block in added]
    assert limits == [(1, 0), (1, 1), (None, None), (None, None)]


def test_a_change_of_kind_keeps_the_default(builder):
    builder.open(project(variable("Coats", 3), formula="coats * 10"), "prices/coats")
    for kind in ("select", "number"):
        builder.fill(builder.main, {"Kind": kind})
        builder.expect_status("Saved")
        assert builder.total() == 30
    expect(builder.page.get_by_text("Prices may change, as Coats is used by")).to_be_visible()


def test_removing_the_default_number_is_said(builder):
    builder.open(project(sides(default=2), formula="sides * 10"), "prices/sides")
    builder.click("Remove number 2")
    expect(builder.page.get_by_text("That was the default. It is now Single")).to_be_visible()
    builder.expect_total("$10.00")


def test_raising_refuses_what_leaves_nothing_and_counts_what_moved(builder):
    prices = table("Each", ["@fabric"], [("plain", "0.12"), ("silk", 50)])
    builder.open(project(FABRIC, prices), "prices/each")
    builder.click("Raise or lower")
    for percent, refusal in (("-150", "less than 100%"), ("-99", "0.12 would be rounded to 0")):
        builder.submit("Change prices", {"By": percent})
        expect(builder.dialog.get_by_role("alert")).to_contain_text(refusal)
    builder.submit("Change prices", {"By": "4"})
    expect(builder.page.get_by_text("Changed 1 price. Left 1 price that")).to_be_visible()
    builder.expect_status("Saved")
    assert builder.total(selections={"dropdownSelections": {"fabric": "silk"}}) == 52


def walls():
    counted = {
        "id": "glazing",
        "type": "unique-price",
        "name": "Glazing",
        "uniquePriceModularBlockId": "walls",
        "uniquePriceVariantId": "glass",
        "uniquePriceColumnOptionBlockId": "fabric",
        "uniquePriceDefaultCellPrices": {"plain": 30, "silk": 40},
    }
    luxury = variable("Luxury", formula='@Fabric == "silk"')
    return base(100), FABRIC, option("Walls", "glass", "wood", type="modular"), counted, luxury


@pytest.mark.parametrize(
    ("part", "choice", "user"), [("walls", "glass", "Glazing"), ("fabric", "silk", "Luxury")]
)
def test_a_choice_that_a_block_needs_is_not_deleted(builder, part, choice, user):
    builder.open(project(*walls()), f"options/{part}")
    builder.choose(f"More for {choice}", "Delete")
    expect(builder.dialog).to_contain_text(f"needed by “{user}”")


def test_an_edit_that_another_part_refuses_waits_alone_and_is_listed(builder):
    builder.open(project(*walls()), "options/walls")
    builder.fill(builder.main, {"Shown as": "checkbox"})
    builder.expect_status("Unfinished")
    builder.go("Prices")
    builder.fill(builder.main, {"Amount": "150"})
    builder.expect_total("$150.00")
    builder.click("Unfinished")
    expect(builder.dialog).to_contain_text("This would break “Glazing”")
    waiting = builder.dialog.get_by_role("region", name="Not saved").get_by_role("listitem")
    expect(waiting).to_have_text(["ChangedWallsType: modular → checkbox"])
    builder.submit("Discard these changes")
    builder.expect_status("Saved")
    assert builder.total() == 150


def test_an_edit_is_not_saved_by_halves(builder):
    prices = table("Cloth", ["@fabric"], [("plain", 5), ("silk", 20)], tableNoMatch="zero")
    builder.open(project(base(100), FABRIC, prices), "options/fabric")
    entry = {"code": "special_price", "price": 999, "when": '@Fabric == "silk"'}
    builder.server.api("POST", f"/projects/{builder.id}/price-entries", entry)
    builder.choose("More for silk", "Delete")
    builder.expect_status("Unfinished")
    builder.page.reload()
    builder.go("Prices")
    builder.fill(builder.main, {"Amount": "150"})
    builder.expect_total("$155.00")
    builder.click("Discard my change")
    builder.expect_status("Saved")
    assert builder.total(selections={"dropdownSelections": {"fabric": "silk"}}) == 170
