"""Makes, changes and shows quotes with no server and no database."""

from copy import deepcopy
from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO

import pytest
from msgspec.structs import asdict, replace
from pypdf import PdfReader

import cpq
from cpq import exact_json
from cpq.document.fields import load
from cpq.errors import ConflictError
from cpq.selling.merchant import Merchant
from cpq.selling.quotes.changing import changed
from cpq.selling.quotes.making import Priced, make_content
from cpq.selling.quotes.pdf import quote_pdf
from cpq.selling.quotes.quote import Discount, IssuedQuote, QuoteContent, Status
from cpq.selling.quotes.reply import as_reply
from cpq.selling.quotes.schemas import QuoteRequestSchema
from cpq.selling.quotes.totals import add_up
from tests.web.quoting import CONTACT, blind, item

NOW = datetime(2030, 1, 10, 12, tzinfo=UTC)
LATER = datetime(2030, 2, 1, tzinfo=UTC)
MERCHANT = Merchant("Żaluzje & Co", "", "", 30, "")

# In the form that 0.1.0 stored, with what its snapshot lacks: a draft's item that is on request.
STORED = (
    '{"contact":{"name":"Purchasing","email":"buyer@example.com","company":""},"message":null,'
    '"note":null,"createdBy":"Shop","merchant":{"name":"","address":"","logoUrl":""},"terms":"",'
    '"locale":"en_US","currency":"USD","decimalPlaces":2,"taxMode":"exclusive","customerId":null,'
    '"roundingIncrement":0.50,"taxExempt":false,"discount":null,"items":[{"label":null,'
    '"projectId":"blind","projectName":"Blind","revision":4,"calculationId":"calc_1",'
    '"configuration":{"selections":{"modularSelections":{"walls":{"glass":2}}},'
    '"variables":{"width":1.10,"lined":true}},"privateVariables":{"margin":1.250},"choices":[],'
    '"taxRegion":null,"taxRate":0,"taxLabel":"Tax","billingPeriod":null,"months":null,'
    '"priceStatus":"on-request","quantity":2,"unitPrice":null,"listPrice":null,'
    '"discountAmount":null,"amounts":null}],"listPrice":null,"discountAmount":null,'
    '"amounts":null,"taxes":[]}'
)


def content(*items, **fields):
    project = cpq.load(blind())

    def price_item(_, body):
        return Priced(project.model, project.calculate(body["selections"]), "calc_1", version=1)

    body = {"projectId": "blind", "contact": CONTACT, "items": list(items), **fields}
    return make_content(load(QuoteRequestSchema(), body), price_item, MERCHANT, None)


def issued(offer):
    return IssuedQuote("q", "Q-00001", Status.NEW, date(2030, 1, 31), NOW, None, **asdict(offer))


def test_a_discount_is_shared_among_the_items_and_each_is_then_taxed():
    quote = content(item(quantity=3), item("silk"), discount={"percent": 10})
    # 16.89 + 19.99 = 36.88, of which 90% is 33.19. Of the 3.69 off, 16.89 / 36.88 is 1.69.
    assert [one.discount_amount for one in quote.items] == [Decimal("1.69"), Decimal("2.00")]
    # 22% of 15.20 is 3.34, and of 17.99 is 3.96.
    assert exact_json.encode(quote.amounts) == b'{"net":"33.19","tax":"7.30","gross":"40.49"}'
    assert exact_json.encode(quote.taxes) == b'[{"label":"VAT","rate":22,"amount":"7.30"}]'


def test_adding_up_leaves_its_input_as_it_was():
    before = replace(content(item("silk")), discount=Discount(amount=Decimal("9.99")))
    kept = deepcopy(before)
    assert add_up(before).items[0].amounts.gross == Decimal("12.20")
    assert before == kept


def test_a_stored_quote_is_written_back_as_it_was_read():
    assert exact_json.encode(exact_json.decode_record(STORED, QuoteContent)).decode() == STORED


def test_naming_a_price_changes_a_stored_quote_in_its_amounts_alone():
    quote = issued(exact_json.decode_record(STORED, QuoteContent))
    written = exact_json.encode(changed(quote, {"itemPrices": [Decimal(5)]}, NOW)).decode()
    unpriced = '"listPrice":null,"discountAmount":null,"amounts":null'
    priced = (
        '"listPrice":"10.00","discountAmount":"0.00",'
        '"amounts":{"net":"10.00","tax":"0.00","gross":"10.00"}'
    )
    expected = STORED.replace(unpriced, priced).replace('"unitPrice":null', '"unitPrice":"5.00"')
    assert written.endswith(expected.removeprefix("{"))


def test_an_expired_quote_is_accepted_only_with_a_later_last_day():
    quote = issued(content(item()))
    assert changed(quote, {"status": "expired"}, LATER) is None
    with pytest.raises(ConflictError, match="expired on 2030-01-31"):
        changed(quote, {"status": "accepted"}, LATER)
    accepted = changed(quote, {"status": "accepted", "validUntil": LATER.date()}, LATER)
    assert (accepted.status, accepted.decided_at) == (Status.ACCEPTED, LATER)
    with pytest.raises(ConflictError, match="is accepted"):
        changed(accepted, {"status": "declined"}, LATER)


def test_private_variables_are_sent_only_when_asked_for():
    quote = issued(content(item()))
    assert b"margin" not in exact_json.encode(as_reply(quote, NOW.date(), "/q/1"))
    in_full = as_reply(quote, NOW.date(), "/q/1", with_private=True)
    assert in_full.items[0].private_variables == {"margin": 1}


def test_the_pdf_has_the_seller_and_the_total():
    quote = as_reply(issued(content(item())), NOW.date(), "https://example.com/q/1")
    text = PdfReader(BytesIO(quote_pdf(quote, None))).pages[0].extract_text()
    assert "Żaluzje & Co" in text
    assert "$6.87" in text  # 5.63 and 22%
