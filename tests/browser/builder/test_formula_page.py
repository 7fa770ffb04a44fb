"""Building a formula by keyboard, mouse and touch, and as text."""

import re

from playwright.sync_api import expect

from tests.browser.builder.driver import centre, just_before
from tests.documents import base, flat, option, project, table, variable

BLOCKS = [
    base(100),
    flat("Fee", 20),
    variable("Width", 3, min=1, max=9),
    option("Wood", "oak", "ash"),
]


def test_a_formula_is_built_by_keyboard_alone(builder):
    builder.open(project(*BLOCKS))
    for _ in range(60):
        builder.type("<Tab>")
        if builder.token("Start").evaluate("start => start === document.activeElement"):
            break
    builder.type(
        "max", "<Enter>", "(", "bas", "<Enter>", "+", "2,5", "*", "wid", "<Enter>", ",", "50)"
    )
    builder.type("-", "fee", "<Enter>")
    assert builder.stored_formula() == "MAX(@Base + 2.5 * width, 50) - @Fee"
    builder.type("<Shift+ArrowLeft>", "<ArrowRight>", "<Delete>", "<ArrowLeft>", "+")
    assert builder.stored_formula() == "MAX(@Base + 2.5 * width, 50) + @Fee"
    builder.expect_total("$127.50")


def test_a_formula_is_built_by_touch(open_builder):
    builder = open_builder(has_touch=True, viewport={"width": 768, "height": 1024}).open(
        project(*BLOCKS)
    )
    finger = builder.page.context.new_cdp_session(builder.page)

    def swipe(source, to):
        (x, y), (end_x, end_y) = centre(source), to
        path = [{"x": x + (end_x - x) * n / 6, "y": y + (end_y - y) * n / 6} for n in range(7)]
        for n, point in enumerate(path):
            finger.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if n else "touchStart", "touchPoints": [point]},
            )
        finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        builder.expect_status(re.compile("Saved|Unfinished"))  # its notice moves the palette

    for name in ("Base", "Fee", "Width"):
        swipe(builder.offered(name), builder.end_of_formula())
    swipe(builder.token("Fee"), centre(builder.palette))
    swipe(builder.offered("×"), just_before(builder.token("Width")))
    assert builder.stored_formula() == "@Base * width"
    builder.token("Width").tap()
    builder.offered("+").tap()
    builder.offered("Fee").tap()
    builder.expect_total("$320.00")


def test_tokens_are_reordered_dragged_out_and_brought_back(builder):
    builder.open(project(*BLOCKS, formula="@Base + @Fee * width"))
    builder.drag(builder.token("×"), just_before(builder.token("+")))
    builder.drag(builder.token("Width"), just_before(builder.token("+")))
    assert builder.stored_formula() == "@Base * width + @Fee"
    for name in ("Fee", "+"):
        builder.drag(builder.token(name), centre(builder.preview))
    builder.expect_total("$300.00")
    builder.type("<Control+z>", "<Control+z>")
    builder.expect_total("$320.00")
    builder.click("Redo")
    expect(builder.text).to_have_text("@Base * width +")


def test_blocks_show_their_values_and_brackets_their_subtotals(builder):
    builder.open(project(*BLOCKS, formula="(@Base + @Fee) * width"))
    expect(builder.token("Fee")).to_have_text("Fee 20")
    expect(builder.token(")")).to_have_text(") = 120")
    builder.preview.get_by_role("textbox", name="Width").fill("5")
    expect(builder.token("Width")).to_have_text("Width 5")
    rows = builder.preview.get_by_role("table", name="Waterfall").get_by_role("row")
    expect(rows).to_have_text(["Base price$100.00", "Fee$20.00", "Width$480.00", "Total$600.00"])
    builder.preview.get_by_role("tab", name="Plot").click()
    expect(builder.preview.get_by_text("From $120.00 at 1 to $1,080.00 at 9")).to_be_visible()


def test_numbers_and_choices_are_edited_in_place(builder):
    builder.open(project(*BLOCKS, formula="10 *  2"))
    builder.token("2").click()
    builder.page.keyboard.press("Control+a")
    builder.type("15,99", "<Enter>")
    builder.offered("×").click()
    builder.offered("Wood").click()
    builder.token("“oak”").click()
    builder.canvas.get_by_label("Choice").select_option("ash")
    assert builder.stored_formula() == '10 * 15.99 * (@Wood == "ash")'


def test_a_half_built_formula_survives_a_reload_and_leaves_the_stored_one(builder):
    builder.open(project(*BLOCKS, formula="@Base"))
    builder.offered("+").click()
    builder.page.reload()
    expect(builder.formula.get_by_text('The formula ends after "+"')).to_be_visible()
    expect(builder.token("+")).to_have_attribute("data-faulty", "true")
    assert builder.stored("pricing-formula")["formula"] == "@Base"

    builder.go("Prices")
    builder.fill(builder.main, {"Amount": "200"})
    builder.expect_total("$200.00")
    builder.click("Publish")
    expect(builder.dialog).to_contain_text("cannot be saved yet")
    builder.submit("Discard these changes")
    assert builder.stored_formula() == "@Base"


def test_the_text_completes_names_and_stays_in_step_with_the_blocks(builder):
    builder.open(project(*BLOCKS, formula="@Base"))
    builder.text.click()
    builder.type("<End>", " + @Fe")
    expect(builder.formula.get_by_text("Did you mean @Fee?")).to_be_visible()
    expect(builder.token("@Fe")).to_have_attribute("data-faulty", "true")
    builder.formula.get_by_role("option", name="@Fee").click()
    builder.expect_total("$120.00")
    expect(builder.token("Fee")).to_be_visible()
    builder.go("Prices")
    builder.fill(builder.main, {"Name": "<b>Größe</b>"})
    builder.go("Formula")
    expect(builder.text).to_have_text('@"<b>Größe</b>" + @Fee')
    assert builder.stored_formula() == '@"<b>Größe</b>" + @Fee'


def test_the_mark_of_a_fault_goes_with_the_text_that_had_it(builder):
    builder.open(project(*BLOCKS, formula="@Base"))
    builder.text.fill("@Base + @Fee + nothing")
    expect(builder.text.locator(".faulty")).to_have_text("nothing")
    builder.text.fill("@Fee")
    builder.text.press("End")
    builder.type("+1")
    builder.expect_total("$21.00")


def test_the_preview_names_the_rows_that_matched_and_help_is_a_tab_away(builder):
    builder.open(project(*BLOCKS, table("Sizes", ["width"], [(2, 1), (5, 2)])))
    expect(builder.preview.get_by_text("Sizes Width up to 5")).to_be_visible()
    builder.page.get_by_role("tab", name="Syntax help").click()
    expect(builder.page.get_by_text("SEGMENT(25, 1.5, 10, 0.5) gives 22.5")).to_be_visible()


def test_a_minimum_charge_is_two_clicks_away_from_an_empty_formula(builder):
    builder.open(project(*BLOCKS))
    builder.click("Start from that sum")
    builder.click("Minimum charge")
    builder.type("150", "<Enter>")
    assert builder.stored_formula() == "MAX(@Base + @Fee, 150)"


def test_a_decimal_comma_that_passes_for_two_arguments_gets_a_warning(builder):
    builder.open(project(*BLOCKS))
    builder.text.fill("MAX(@Fee, 40,50)")
    expect(builder.formula.get_by_text("counts as two numbers, 40 and 50")).to_be_visible()
