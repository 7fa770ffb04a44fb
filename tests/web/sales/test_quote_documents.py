"""A quote's page and its PDF."""

from io import BytesIO

import pytest
from pypdf import PdfReader

from tests.pictures import picture
from tests.web.quoting import CONTACT, ask, blind, item, offer


@pytest.fixture(autouse=True)
def _published(api):
    api.create(blind(), publish=True)


def pages_of(app, quote):
    response = app.test_client().get(quote["pdfUrl"])
    assert response.mimetype == "application/pdf"
    return PdfReader(BytesIO(response.data)).pages


def text_of(app, quote):
    return " ".join(" ".join(page.extract_text() for page in pages_of(app, quote)).split())


def test_the_pdf_has_the_merchant_the_lines_and_the_totals(app, api):
    logo = api.post("/pictures", picture())["picture"]["url"]
    api.put("/merchant", {"name": "Example Blinds", "logoUrl": logo, "quoteTerms": "Net 30."})
    quote = offer(api, item("silk", label="Hall"), discount={"percent": 25})["quote"]
    text = text_of(app, quote)
    for part in ("Example Blinds", "Q-00001", "Hall · Blind", "Fabric: silk", "Net 30."):
        assert part in text
    assert "Discount 25% -$5.00 Net $14.99 VAT 22% $3.30 Total $18.29" in text
    assert len(pages_of(app, quote)[0].images) == 1


@pytest.mark.parametrize(
    "name", ["Zakład Żaluzji Łódź", "Εργαστήριο Αθηνών", "Фабрика Їжак", "<b>&amp;</b> <img src=x>"]
)
def test_names_are_printed_as_they_were_typed(app, shopper, name):
    quote = ask(shopper, item(label=name), contact={**CONTACT, "name": name})["quote"]
    assert text_of(app, quote).count(name) == 2
    assert "<img src=x" not in app.test_client().get(quote["url"]).text


def test_long_content_runs_over_pages_and_loses_nothing(app, api, shopper):
    api.put("/merchant", {"address": "road\n" * 300})
    items = [item(label=f"Window {n}. {'x' * 180}") for n in range(100)]
    text = text_of(app, ask(shopper, *items, message="word\n" * 1000)["quote"])
    assert (text.count("Window"), text.count("word"), text.count("road")) == (100, 1000, 300)
    assert "Total $687.00" in text


def test_a_quote_speaks_the_buyers_language(app, shopper):
    quote = ask(shopper, locale="de-DE")["quote"]
    assert "Angebot annehmen" in app.test_client().get(quote["url"]).text
    assert "Gesamt 6,87 $" in text_of(app, quote)


def test_an_amount_that_the_font_cannot_print_is_written_with_its_code(app, shopper):
    assert "Total 6.87 USD" in text_of(app, ask(shopper, locale="ar_EG")["quote"])
