"""The steps of the guides to building a product, with the prices that they quote."""

from playwright.sync_api import expect

from tests.browser.builder.driver import Builder
from tests.browser.checks import expect_total
from tests.screenshots.camera import card, take


def readme(builder: Builder) -> None:
    builder.page.set_viewport_size({"width": 1440, "height": 870})
    builder.page.goto("/projects/roller-blind/formula")
    builder.preview.get_by_role("radio", name="Motor").check()
    builder.preview.get_by_role("checkbox", name="Cassette").check()
    builder.expect_total("€230.00")  # 71 + 129 + 30
    builder.preview.locator('[part="picture"]').scroll_into_view_if_needed()
    take("builder", builder.page.locator("body"))


def first_product(builder: Builder) -> None:
    page = builder.page
    page.goto("/")
    builder.click("New project")
    builder.submit(
        "Create project", {"Product name": "Blind", "Currency": "EUR", "Locale": "en_IE"}
    )
    for name, most in (("Width", "2400"), ("Drop", "2000")):
        builder.click("Add a size or number")
        builder.fill(
            builder.dialog, {"Name": name, "Unit": "mm", "Minimum": "400", "Maximum": most}
        )
        if name == "Width":
            take("first-size", builder.dialog, margin=0)
        builder.submit("Add")
    for name, choices in (("Fabric", "Linen\nBlackout"), ("Drive", "Manual\nMotor")):
        builder.click("Add an option")
        builder.submit("Add option", {"Name": name, "Choices": choices})
    builder.fill(builder.main, {"Surcharge for Motor": "120"})
    take("first-option", builder.main.locator(".master-detail"))

    builder.go("Prices")
    builder.choose("Add a block", "Price table")
    builder.submit("Add table", {"Name": "Grid", "Fabric": True, "Width": True, "Drop": True})
    builder.cell(0, 0).click()
    builder.paste(["", 600, 1200, 2400], [1000, 40, 55, 95], [2000, 52, 70, 125])
    page.get_by_role("tab", name="Blackout").click()
    builder.cell(0, 0).click()
    builder.paste(["", 600, 1200, 2400], [1000, 48, 66, 115], [2000, 63, 85, 150])
    page.get_by_role("tab", name="Linen").click()
    builder.expect_total("€40.00")
    take("first-grid", card(page, "Grid"))

    builder.go("Formula")
    for name in ("Grid", "+", "Drive surcharge"):
        builder.offered(name).click()
    builder.click("Minimum charge")
    builder.type("49", "<Enter>")
    builder.expect_total("€49.00")
    take("first-formula", builder.formula)

    builder.go("Settings")
    builder.fill(builder.main, {"Charge tax": True, "Tax rate": "23", "Tax name": "VAT"})
    builder.expect_total("€60.27")  # 49 x 1.23
    builder.click("Publish")
    builder.submit("Publish now")
    page.goto(builder.dialog.get_by_label("The product's page").input_value())
    page.get_by_role("textbox", name="Width").fill("1100")
    page.get_by_role("textbox", name="Drop").fill("1200")
    page.get_by_label("Drive").select_option(label="Motor")
    expect_total(page, "€233.70")  # (70 + 120) x 1.23
    take("first-page", page.locator("cpq-configurator"))


def options(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/desk/options/blk_wood")
    take("option", card(page, "Material"))
    builder.main.get_by_role("link", name="Width").click()
    take("size", card(page, "Width"))
    builder.main.get_by_role("link", name="Presets").click()
    builder.preview.get_by_label("Material").select_option("walnut")
    builder.expect_total("$1,103.99")  # (499.99 + 120 + 120 x 2.5) x 1.2
    builder.click("Add a preset")
    builder.submit("Add preset", {"Name": "Classic"})
    expect(builder.preview.get_by_role("button", name="Classic")).to_be_visible()


def price_tables(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/roller-blind/prices/grid")
    builder.preview.get_by_role("textbox", name="Width").fill("1300")
    builder.expect_total("€99.00")
    builder.cell(3, 5).click()
    builder.type("POA", "<Enter>", "n/a", "<Enter>")
    builder.cell(0, 0).click()
    take("price-grid", card(page, "Blind"))
    builder.click("Raise or lower")
    builder.submit("Change prices", {"By": "4"})
    builder.expect_total("€102.96")  # 99 x 1.04
    page.goto("/projects/pergola/prices/full_walls")
    take("unique-price", card(page, "Full walls"))


def supplier_list(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/roller-blind/prices/grid")
    builder.click("Import")
    rows = [
        "Daylight",
        "Drop \\ Width,600,1200,1800,2400,3000",
        "1000,39,59,82,108,139",
        "1500,46,74,103,131,168",
        "2000,53,83,116,154,197",
        "2500,60,95,133,177,219",
    ]
    content = "\n".join(rows).encode()
    builder.dialog.locator("[type=file]").set_input_files(
        {"name": "daylight.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(builder.dialog.get_by_role("button", name="Apply")).to_be_enabled()
    take("import", builder.dialog, margin=0)
    builder.submit("Apply")
    builder.expect_total("€74.00")


def formula(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/roller-blind/formula")
    builder.expect_total("€71.00")
    take("formula", builder.palette, builder.formula)
    for name, size in (("Width", "600"), ("Drop", "1000"), ("Quantity", "2")):
        builder.preview.get_by_role("textbox", name=name).fill(size)
    builder.expect_total("€98.00")  # 39 is under the minimum: 49 x 2
    take("breakdown", builder.preview.locator(".preview-insight"), margin=0)


def rules(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/roller-blind/rules")
    builder.click("Add a rule")
    rule = builder.main.locator(".card").first
    rule.get_by_label("Subject").select_option(label="Drop")
    builder.fill(rule, {"Value": "2000", "Action": "disable", "What": "Extras", "Cassette": True})
    builder.fill(rule, {"What shoppers are told": "Fits drops of up to 2000 mm"})
    take("rule", rule)
    builder.preview.get_by_role("textbox", name="Drop").fill("2200")
    builder.expect_total("€95.00")
    extras = builder.preview.locator('[part="field"]', has_text="Fits drops of up to 2000 mm")
    take("rule-preview", extras)


def tax_and_billing(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/roller-blind/settings")
    take("tax", card(page, "Money"), card(page, "Tax"))
    page.goto("/projects/backup/settings")
    builder.expect_total("$50.00")  # 20 + 100 x 0.30
    take("billing-periods", card(page, "Billing periods"))
    builder.preview.get_by_role("radio", name="Yearly").check()
    builder.expect_total("$45.00")  # 50 x 0.9
    expect(builder.preview.locator('[part="term"]')).to_contain_text("$540.00")


def live_picture(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/roller-blind/picture")
    builder.preview.get_by_role("checkbox", name="Cassette").check()
    builder.expect_total("€101.00")  # 71 + 1.2 m at 25
    layer = builder.main.locator(".layer", has_text="Extras: Cassette")
    layer.locator("summary").click()
    take("layer", layer)
    page.goto("/c/roller-blind")
    page.get_by_role("checkbox", name="Cassette").check()
    expect_total(page, "€101.00")
    take("layer-picture", page.locator('[part="picture"]'), margin=0)


def pricing_page(builder: Builder) -> None:
    page = builder.page
    page.goto("/projects/help-desk/options")
    builder.main.get_by_role("link", name="Pricing page").click()
    take("pricing-page-editor", card(page, "Pricing page"))
    page.goto("/c/help-desk")
    expect_total(page, "$45.00")  # 3 users at 15
    fields, plans = page.locator('[part="field"]'), page.locator('[part~="plan"]')
    take("pricing-page", fields.first, plans.last, fields.last)


GUIDES = (
    readme,
    first_product,
    options,
    price_tables,
    supplier_list,
    formula,
    rules,
    tax_and_billing,
    live_picture,
    pricing_page,
)
