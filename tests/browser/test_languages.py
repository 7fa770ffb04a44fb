"""The widget's own words and the server's refusals, in the shopper's language."""

import pytest
from playwright.sync_api import expect

from tests.browser.checks import expect_total
from tests.browser.shop import widget
from tests.documents import base, option, project, rule, variable


def test_each_widget_speaks_its_locale_else_its_projects_else_english(page, server, shop):
    german = server.publish(project(base(5), locale="de_AT"))
    locales = [{}, {"locale": "fr-CA"}, {"locale": "es"}, {"locale": "en_GB"}, {"locale": "pl"}]
    shop.show(page, "".join(widget(german, buttons="cart", **locale) for locale in locales))
    expect(page.get_by_role("button")).to_have_text(
        ["In den Warenkorb", "Ajouter au panier", "Añadir al carrito", "Add to cart", "Add to cart"]
    )
    page.locator("cpq-configurator").last.evaluate("it => it.setAttribute('locale', 'de')")
    expect(page.locator(".configurator").last).to_have_attribute("lang", "de")


@pytest.mark.parametrize(
    ("locale", "phrases"),
    [
        ("de", ["mindestens 0,5 m", "höchstens 3 m", "Schritten von 0,5 m", "2 Zeichen", "Box: h"]),
        ("fr", ["0,5 m au minimum", "3 m au maximum", "pas de 0,5 m", "2 caractères", "Box : 1"]),
        (
            "es",
            ["0,5 m como mínimo", "3 m como máximo", "pasos de 0,5 m", "2 caracteres", "Box: 1"],
        ),
    ],
)
def test_refusals_are_translated_and_the_merchants_words_are_not(
    page, server, shop, locale, phrases
):
    document = project(
        variable("Width", 1, min="0.5", max=3, step="0.5", unit="m"),
        option("Text", type="text-input", maxLength=2),
        option("Parts", type="modular", variants=[{"value": "Box", "maxCount": 1}]),
        rules=[rule("width == 2", "forbid", message="Sold out in this size")],
        formula="width",
    )
    shop.show(page, widget(server.publish(document), locale=locale))
    width = page.get_by_role("textbox", name="Width")
    typed = [(width, "0,2"), (width, "4"), (width, "1,2")]
    typed += [(page.get_by_label("Text"), "abc"), (page.get_by_label("Box"), "2")]
    for (field, text), phrase in zip(typed, phrases, strict=True):
        field.fill(text)
        expect(page.get_by_text(phrase)).to_be_visible()
    width.fill("2")
    expect(page.get_by_text("Sold out in this size", exact=True)).to_be_visible()


def test_a_language_that_cannot_be_fetched_leaves_english_and_the_price(page, server, shop):
    page.route("**/de.json", lambda route: route.abort())
    shop.show(page, widget(server.publish(project(base(5), currency="EUR")), locale="de"))
    expect_total(page, "5,00 €")
    expect(page.get_by_role("button", name="Add to cart")).to_be_visible()


def test_a_browsers_tag_with_an_unusual_region_gets_its_language(page, server, shop):
    shop.show(page, widget(server.publish(project(base(5), currency="EUR")), locale="de-FR"))
    expect_total(page, "5,00 €")
