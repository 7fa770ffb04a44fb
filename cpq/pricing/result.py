"""The result of a calculation: a price, with who may see each of its fields, or a refusal."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum
from functools import cache
from typing import Annotated, Any, Literal, TypedDict, TypeVar

from cpq.dataclass_json import OMITTED_IF_EMPTY, fields_to_json, json_fields, json_type_of
from cpq.errors import Fault, InvalidInputError
from cpq.pricing.configuration import Availability, ConfigurationJson
from cpq.pricing.customers.selection import PriceSelection
from cpq.pricing.explain.breakdown import Adjustment
from cpq.pricing.money.amounts import Amounts
from cpq.pricing.money.billing import Billing
from cpq.pricing.money.tax import TaxMode
from cpq.records import named


class Audience(IntEnum):
    """Who is shown a price. Each sees all that those before it see."""

    SHOPPER = 0
    RESELLER = 1
    SALESPERSON = 2
    EDITOR = 3


_IN_BREAKDOWN = "in the breakdown"
T = TypeVar("T")
Public = Annotated[T, Audience.SHOPPER]
Breakdown = Annotated[T, Audience.SHOPPER, _IN_BREAKDOWN]
"""Public where the project shows its breakdown, and otherwise for editors."""

ListNoteCode = Literal["own-price", "other-terms", "monthly", "rounding"]


class ListNote(TypedDict):
    """Why a total is not the sum of the pricing page's cards."""

    code: ListNoteCode
    message: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Price:
    """A priced configuration. On request, every amount is None and `formatted` is the label.

    A field here is also one of the API's reply, and is annotated with its widest `Audience`.
    That covers the whole field: `shown_to` withholds what is private within one.
    """

    price_status: Public[Literal["priced", "on-request"]]
    base_price: Breakdown[Decimal | None] = None
    adjustments: Breakdown[Sequence[Adjustment]] = ()
    formatted_base_price: Breakdown[str | None] = None
    formatted_adjustments: Breakdown[Sequence[str]] = ()
    total_price: Public[Decimal | None] = None
    currency: Public[str]
    subtotal: Public[Decimal | None] = None
    tax: Public[Decimal | None] = None
    total_with_tax: Public[Decimal | None] = None
    tax_rate: Public[Decimal]
    tax_mode: Public[TaxMode]
    tax_label: Public[str]
    tax_enabled: Public[bool]
    tax_region: Public[str | None]
    tax_exempt: Public[bool] = False
    formatted: Public[str]
    formatted_subtotal: Public[str | None] = None
    formatted_tax: Public[str | None] = None
    amounts: Public[Amounts | None] = None
    """`subtotal`, `tax` and `total_with_tax` are these before rounding."""
    amounts_due: Public[Amounts | None] = None
    """What is charged: `amounts`, or those for all the months of a billing period."""
    billing: Public[Billing | None] = None
    price_selection: Annotated[PriceSelection | None, Audience.RESELLER] = None
    """Its candidates are for editors."""
    list_note: Annotated[ListNote | None, Audience.SHOPPER, OMITTED_IF_EMPTY] = None
    """The storefront fills it in."""
    configuration: Public[ConfigurationJson]
    availability: Public[Availability]
    warnings: Public[Sequence[Fault]]

    def to_json(self, with_breakdown: bool = True, with_candidates: bool = True) -> dict[str, Any]:
        in_full = fields_to_json(self)
        if with_breakdown and with_candidates:
            return in_full
        return _without(in_full, _withheld(Audience.EDITOR, with_breakdown), with_candidates)


def shown_to(audience: Audience, in_full: dict[str, Any], shows_breakdown: bool) -> dict[str, Any]:
    """The part of a price's JSON that an audience may see."""
    if audience is Audience.EDITOR:
        return in_full
    return _without(in_full, _withheld(audience, shows_breakdown), with_candidates=False)


@cache
def _withheld(audience: Audience, with_breakdown: bool) -> frozenset[str]:
    """The names of the fields to leave out. One that names no audience is for editors."""
    return frozenset(
        field.name
        for field in json_fields(Price)
        if audience < next((m for m in field.marks if isinstance(m, Audience)), Audience.EDITOR)
        or (_IN_BREAKDOWN in field.marks and not with_breakdown)
    )


def _without(
    in_full: dict[str, Any], names: frozenset[str], with_candidates: bool
) -> dict[str, Any]:
    shown = in_full.copy()
    for name in names:
        shown.pop(name, None)
    if not with_candidates and (selection := shown.get("priceSelection")):
        shown["priceSelection"] = {k: v for k, v in selection.items() if k != "candidates"}
    return shown


@named("CalculatedPrice")
class PriceJson(json_type_of(Price, _withheld(Audience.SHOPPER, False))):  # type: ignore[misc]
    """A price, less any fields that are withheld from the caller."""


class ConfigurationError(InvalidInputError):
    """A configuration that has no price. It still says what was resolved and what is available."""

    def __init__(
        self,
        faults: Sequence[Fault],
        configuration: ConfigurationJson,
        availability: Availability,
    ) -> None:
        super().__init__(*faults)
        self.configuration = configuration
        self.availability = availability
