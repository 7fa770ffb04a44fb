"""The schemas of the requests that make or change a quote."""

from typing import Any

from marshmallow import fields
from marshmallow.validate import Length, Range

from cpq.document.fields import Email, Flag, ListOf, Number, Strict, Text, Whole, one_of
from cpq.document.schemas.settings import LocaleName
from cpq.selling.calculation_schemas import SAME_CHOICES, SelectionsSchema
from cpq.selling.quotes.quote import Status

MAX_ITEMS = 100

_SOME = Length(min=1, error="A quote needs at least one item.")


def _passed_on(kind: str) -> fields.Raw:
    """Declare a field that is passed on to the calculation, which checks it."""
    return fields.Raw(metadata={"type": kind})


class _Selections(fields.Nested):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value


class Day(fields.Date):
    default_error_messages = {"invalid": "Expected a date like 2030-12-31."}


class ContactSchema(Strict):
    name = Text(required=True, blank=False)
    email = Email(254, required=True)
    company = Text()
    phone = Text(50)
    address = Text(500)


class PublicItemSchema(Strict):
    selections = _Selections(SelectionsSchema)
    variables = _passed_on("object")
    locale = LocaleName()
    taxRegion = _passed_on("string")
    billingPeriod = _passed_on("string")
    strict = fields.Raw(metadata={"description": "Has no effect: a quote is always strict."})
    label = Text(metadata={"example": "Kitchen"})
    quantity = Whole(load_default=1, validate=Range(1, 1_000_000))
    expectedGross = Number(metadata={"description": "The `amountsDue.gross` that was shown."})
    expectedCurrency = Text()
    expectSameChoices = Flag(metadata={"description": SAME_CHOICES})


class _QuoteRequest(Strict):
    contact = fields.Nested(
        ContactSchema, required=True, error_messages={"required": "This is required."}
    )
    message = Text(5000, metadata={"description": "From the buyer."})
    locale = LocaleName()
    taxRegion = Text(metadata={"description": "For the items that name none."})


class PublicQuoteRequestSchema(_QuoteRequest):
    items = ListOf(fields.Nested(PublicItemSchema), MAX_ITEMS, required=True, validate=_SOME)
    customerToken = _passed_on("string")


class DiscountSchema(Strict):
    percent = Number(validate=Range(0, 100))
    amount = Number(validate=Range(min=0))


class ItemSchema(PublicItemSchema):
    projectId = Text(metadata={"description": "Unless it is the quote's."})
    customerId = _passed_on("string")
    prices = _passed_on("object")
    price = Number(validate=Range(min=0), metadata={"description": "Where it is on request."})


class QuoteRequestSchema(_QuoteRequest):
    items = ListOf(fields.Nested(ItemSchema), MAX_ITEMS, required=True, validate=_SOME)
    projectId = Text()
    customerId = _passed_on("string")
    discount = fields.Nested(DiscountSchema)
    validUntil = Day()
    note = Text(5000, metadata={"description": "To the buyer."})


class QuotePreviewSchema(QuoteRequestSchema):
    contact = fields.Nested(ContactSchema)


class QuoteChangeSchema(Strict):
    status = Text(validate=one_of(Status))
    validUntil = Day()
    itemPrices = ListOf(
        Number(allow_none=True, validate=Range(min=0)),
        MAX_ITEMS,
        metadata={"description": "In the items' order: a price for those on request, else null."},
    )
