"""The records that a quote is made of. They are stored, and sent, as they are declared here.

Stored quotes are never rewritten, so a new field needs a default for those that lack it.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any, Literal

from msgspec import UNSET, Meta, UnsetType

from cpq.pricing.configuration import ConfigurationJson
from cpq.pricing.money.amounts import Amounts
from cpq.pricing.money.tax import TaxMode
from cpq.records import DecimalText, Record, Time, same_json_as
from cpq.selling.merchant import Letterhead
from cpq.selling.summary import Choice


class Status(StrEnum):
    NEW = "new"
    SENT = "sent"
    ACCEPTED = "accepted"
    DECLINED = "declined"
    EXPIRED = "expired"


OPEN = (Status.NEW, Status.SENT)


class Contact(Record):
    name: str
    email: str
    company: str | UnsetType = UNSET
    phone: str | UnsetType = UNSET
    address: str | UnsetType = UNSET


class Discount(Record):
    """A discount on the whole quote: a percent or an amount, never both."""

    percent: Decimal | UnsetType = UNSET
    amount: Decimal | UnsetType = UNSET


@dataclass(frozen=True, slots=True)
class QuotedAmounts(Amounts):
    """Amounts that JSON holds as text."""

    net: DecimalText
    tax: DecimalText
    gross: DecimalText


class TaxTotal(Record):
    """The tax of all the items that have this label and rate."""

    label: str
    rate: Decimal
    amount: DecimalText


class QuoteItem(Record, kw_only=True):
    """A configured product and its quantity. While its price is on request, it has no amounts."""

    label: str | None
    project_id: str
    project_name: str
    version: int | UnsetType = UNSET
    revision: Annotated[int, Meta(description="Where the draft was priced.")] | UnsetType = UNSET
    calculation_id: str
    configuration: ConfigurationJson
    private_variables: (
        Annotated[dict[str, Any], Meta(description="For owners and editors.")] | UnsetType
    ) = UNSET
    choices: list[Choice]
    tax_region: str | None
    tax_rate: Decimal
    tax_label: str
    billing_period: str | None
    months: int | None
    price_status: Annotated[
        Literal["priced", "on-request"],
        Meta(description="Stays `on-request` once a price is named."),
    ]
    quantity: int
    unit_price: Annotated[DecimalText | None, Meta(description="With tax if `taxMode` is so.")]
    list_price: DecimalText | None = None
    discount_amount: DecimalText | None = None
    amounts: Annotated[QuotedAmounts, same_json_as("Amounts")] | None = None


class QuoteContent(Record, kw_only=True):
    """What a quote offers. It refers to nothing, so it outlives its projects and its customer.

    It has no sums until every item has a price.
    """

    contact: Contact
    message: str | None
    note: str | None
    created_by: str | None
    merchant: Letterhead
    terms: str
    locale: str
    currency: str
    decimal_places: int
    tax_mode: TaxMode
    customer_id: str | None
    rounding_increment: Decimal | None
    tax_exempt: bool
    discount: Discount | None
    items: list[QuoteItem]
    list_price: DecimalText | None = None
    discount_amount: DecimalText | None = None
    amounts: Annotated[QuotedAmounts, same_json_as("Amounts")] | None = None
    taxes: list[TaxTotal]


class IssuedQuote(QuoteContent):
    """A quote that has been stored under a number, and how it stands."""

    id: str
    number: str
    status: Status
    valid_until: date
    created_at: Time
    decided_at: Time | None

    def status_on(self, today: date) -> Status:
        """Return its status, which for an open quote is `expired` after its last day."""
        return Status.EXPIRED if self.status in OPEN and self.valid_until < today else self.status
