"""Works the builder as a merchant does: by what things are called."""

import re

from playwright.sync_api import expect


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def just_before(locator):
    return locator.bounding_box()["x"] + 2, centre(locator)[1]


class Builder:
    def __init__(self, page, server):
        self.page = page
        self.server = server
        self.id = None
        self.dialog = page.get_by_role("dialog")
        self.main = page.get_by_role("main")
        self.palette = page.get_by_role("region", name="Palette")
        self.formula = page.get_by_role("region", name="Formula")
        self.preview = page.get_by_role("region", name="Preview")
        self.canvas = self.formula.get_by_role("toolbar")
        self.text = self.formula.get_by_role("textbox", name="As text")

    def open(self, document, tab="formula"):
        self.id = self.server.api("POST", "/projects", document)["project"]["id"]
        self.page.goto(f"/projects/{self.id}/{tab}")
        self.expect_status("Saved")
        return self

    def another_tab(self, tab):
        """In the same browser, and so with the same storage."""
        other = Builder(self.page.context.new_page(), self.server)
        other.id = self.id
        other.page.goto(f"/projects/{self.id}/{tab}")
        other.expect_status("Saved")
        return other

    def total(self, **body):
        path = f"/projects/{self.id}/pricing-blocks/calculate"
        return self.server.api("POST", path, body)["totalPrice"]

    def stored(self, part=""):
        return self.server.api("GET", f"/projects/{self.id}/{part}".rstrip("/"))

    def stored_formula(self):
        self.expect_status("Saved")
        return self.stored("pricing-formula")["formula"]

    def go(self, tab):
        self.page.get_by_role("banner").get_by_role("link", name=tab, exact=True).click()

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def choose(self, menu, item):
        self.click(menu)
        self.page.get_by_role("menuitem", name=item).click()

    def fill(self, scope, fields):
        for label, value in fields.items():
            field = scope.get_by_label(label, exact=True)
            if value is True:
                field.check()
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(value)

    def submit(self, action, fields=None):
        self.fill(self.dialog, fields or {})
        self.dialog.get_by_role("button", name=action, exact=True).click()

    def offered(self, name):
        return self.palette.get_by_role("button", name=name, exact=True)

    def token(self, name):
        return self.canvas.get_by_role("button", name=re.compile(f"^{re.escape(name)}"))

    def end_of_formula(self):
        box = self.canvas.bounding_box()
        return box["x"] + box["width"] - 20, box["y"] + box["height"] - 10

    def drag(self, source, to, release=True):
        self.page.mouse.move(*centre(source))
        self.page.mouse.down()
        self.page.mouse.move(*to, steps=6)
        if release:
            self.page.mouse.up()

    def cell(self, row, column):
        line = self.page.locator(f'[role="row"][aria-rowindex="{row + 1}"]')
        return line.get_by_role("gridcell").nth(column)

    def paste(self, *rows):
        """As Excel puts a block of cells on the clipboard."""
        text = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def type(self, *entries):
        """Types text, and presses the keys that are named in <angle brackets>."""
        for entry in entries:
            if entry.startswith("<") and entry.endswith(">"):
                self.page.keyboard.press(entry[1:-1])
            else:
                self.page.keyboard.type(entry)

    def expect_status(self, text):
        expect(self.page.get_by_role("banner").get_by_role("status")).to_have_text(text)

    def expect_total(self, text):
        expect(self.preview.locator('[part="total"]')).to_have_text(text)
