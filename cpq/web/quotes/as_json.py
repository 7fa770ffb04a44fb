"""A quote as the API and webhooks give it."""

from flask import request, url_for
from marshmallow import fields

from cpq.document.fields import Json, Number, one_of
from cpq.store.instance import current_instance
from cpq.store.sales import quotes
from cpq.store.sales.quotes import Status
from cpq.store.sales.tables import QuoteRow
from cpq.web.api.price_shapes import AmountsSchema, ChoiceSchema, ConfigurationSchema
from cpq.web.api.shapes import Shape, many, nested, text
from cpq.web.quotes.schemas import ContactSchema, DiscountSchema
from cpq.web.quotes.sheet import figures


class QuoteItemSchema(Shape):
    label = text(allow_none=True)
    projectId = text()
    projectName = text()
    version = fields.Integer()
    calculationId = text()
    configuration = nested(ConfigurationSchema)
    privateVariables = fields.Dict(metadata={"description": "For owners and editors."})
    choices = many(ChoiceSchema)
    taxRegion = text(allow_none=True)
    taxRate = Number(required=True)
    billingPeriod = text(allow_none=True)
    months = fields.Integer(required=True, allow_none=True)
    priceStatus = text(metadata={"description": "Stays `on-request` once a price is named."})
    quantity = fields.Integer(required=True)
    unitPrice = text(allow_none=True, metadata={"description": "With tax if `taxMode` is so."})
    listPrice = text(allow_none=True)
    discountAmount = text(allow_none=True)
    amounts = nested(AmountsSchema, allow_none=True)


class QuoteSchema(Shape):
    id = text()
    number = text()
    status = text(validate=one_of(Status))
    validUntil = fields.Date(required=True)
    createdAt = fields.DateTime(required=True)
    createdBy = text(allow_none=True)
    decidedAt = fields.DateTime(required=True, allow_none=True)
    contact = nested(ContactSchema)
    customerId = text(allow_none=True)
    message = text(allow_none=True)
    note = text(allow_none=True)
    locale = text()
    currency = text()
    taxMode = text()
    items = many(QuoteItemSchema)
    discount = nested(DiscountSchema, allow_none=True)
    discountAmount = text(allow_none=True)
    amounts = nested(AmountsSchema, allow_none=True)
    formatted = text()
    formattedLines = fields.List(fields.Dict(), required=True)
    formattedTotals = fields.List(fields.Dict(), required=True)
    url = text(metadata={"description": "The buyer's private page."})
    pdfUrl = text()


QUOTE_REPLY = {"quote": nested(QuoteSchema)}


def quote_json(row: QuoteRow, with_private: bool = False) -> Json:
    content = quotes.content_of(row)
    for item in () if with_private else content["items"]:
        del item["privateVariables"]
    base = (current_instance().public_url or request.root_url).rstrip("/")
    return {
        "id": row.id,
        "number": quotes.number_of(row),
        "status": quotes.status_of(row).value,
        "validUntil": row.valid_until,
        "createdAt": row.created_at,
        "decidedAt": row.decided_at,
        **content,
        **figures(content),
        "url": base + url_for("quotes.show", secret=row.link_secret),
        "pdfUrl": base + url_for("quotes.pdf", secret=row.link_secret),
    }
