"""Prices a request for any route: finds the buyer, calculates, and records it in the history."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Annotated, NamedTuple

from msgspec import Meta

from cpq.errors import CpqError, Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.pricing.customers.buyer import Buyer
from cpq.pricing.result import Audience, Price, PriceJson, shown_to
from cpq.selling import tokens
from cpq.store.customers import buyers, groups
from cpq.store.db.columns import to_column
from cpq.store.db.table import now
from cpq.store.projects import editions
from cpq.store.projects.editions import Edition, Wanted
from cpq.store.sales import history, project_secrets
from cpq.store.sales.history import Purpose
from cpq.storefront.list_note import calculate_with_note
from cpq.web.access import Access, ForbiddenError, caller, may

_AUDIENCES = {
    Access.ANYONE: Audience.SHOPPER,
    Access.RESELL: Audience.RESELLER,
    Access.SELL: Audience.SALESPERSON,
    Access.EDIT: Audience.EDITOR,
    Access.OWN: Audience.EDITOR,
}
_LONGEST_PUBLIC_INPUT = 16_000
_DRAFT_DIFFERS = Fault(
    "draft-differs",
    "version",
    'The published version was priced, and the draft differs from it. Send "version": "draft" '
    "to price the draft.",
)


class _RecordedPrice(PriceJson):
    calculationId: str


class PriceReply(_RecordedPrice, total=False):  # type: ignore[call-arg]
    revision: Annotated[int, Meta(description="Where the draft was priced.")]
    version: Annotated[int, Meta(description="Where a version was priced.")]


class Calculation(NamedTuple):
    """A price, with what it was calculated from and for whom."""

    id: str
    edition: Edition
    buyer: Buyer
    price: Price
    audience: Audience
    in_full: Json
    """The price as JSON, with nothing withheld."""

    def reply(self) -> PriceReply:
        shown = shown_to(self.audience, self.in_full, self.edition.model.settings.show_breakdown)
        reply = PriceReply(shown, calculationId=self.id, **self.edition.source)
        if self.edition.draft_differs:
            reply["warnings"] = [*reply["warnings"], _DRAFT_DIFFERS.to_json()]
        return reply


class Calculator:
    """Prices for the current request's caller, and collects a row of history for each price."""

    def __init__(self, purpose: Purpose) -> None:
        self.purpose = purpose
        self.caller = caller()
        self.started_at = now()
        """Before any customer is read, so that none who takes its id later gets these records."""
        self.records: list[Json] = []
        self._buyers: dict[tuple[str, str], Buyer] = {}

    def calculate(self, edition: Edition, body: Mapping[str, object]) -> Calculation:
        record = self._start_record(edition, body)
        try:
            buyer, request = self._split(edition.model.id, body)
            record["customer_id"] = buyer.customer_id
            # What is private is so from salespeople and resellers too.
            for_shopper = self.caller.access < Access.EDIT
            price = calculate_with_note(
                edition.model, request, for_shopper=for_shopper, buyer=buyer
            )
        except CpqError as error:
            self._finish_record(record, "error", {**error.to_json()})
            raise
        in_full = price.to_json()
        self._finish_record(record, "result", in_full)
        audience = _AUDIENCES[self.caller.access]
        return Calculation(record["id"], edition, buyer, price, audience, in_full)

    def _split(self, project_id: str, body: Mapping[str, object]) -> tuple[Buyer, Json]:
        """The buyer that a body names, and the rest of the body.

        A shopper's `customerId`, like a key's `customerToken`, stays in the rest and is refused.
        """
        request = dict(body)
        credential = request.pop("customerId" if self.caller.access else "customerToken", None)
        key = (project_id, repr(credential))
        if key not in self._buyers:
            self._buyers[key] = _buyer_for(project_id, credential)
        return self._buyers[key], request

    def _start_record(self, edition: Edition, body: Mapping[str, object]) -> Json:
        who = self.caller
        return {
            "id": history.new_id(),
            "project_id": edition.model.id,
            "created_at": self.started_at,
            "purpose": self.purpose,
            "key_id": who.key_id,
            "user_id": who.user_id,
            "caller_name": who.name,
            "customer_id": None,
            "revision": edition.revision,
            "version": edition.version,
            "input": to_column({k: v for k, v in body.items() if k != "customerToken"}),
            "result": None,
            "error": None,
        }

    def _finish_record(self, record: Json, column: str, outcome: Json) -> None:
        if self.caller.access is Access.ANYONE and len(record["input"]) > _LONGEST_PUBLIC_INPUT:
            # Or anyone could fill the disk. These lists would repeat the input.
            record["input"] = to_column({"tooLongToKeep": True})
            outcome = outcome | {name: [] for name in outcome.keys() & {"warnings", "details"}}
        record[column] = to_column(outcome)
        self.records.append(record)


@contextmanager
def recording(purpose: Purpose = "price") -> Iterator[Calculator]:
    """A calculator whose prices and refusals are written to the history when the block ends."""
    calculator = Calculator(purpose)
    try:
        yield calculator
    finally:
        if calculator.records:
            history.record(calculator.records)


def edition_for(project_id: str, version: object) -> Edition:
    """The draft or version that a request's `version` names, if the caller may price it."""
    return allowed_edition(project_id, read_version(version))


def allowed_edition(project_id: str, wanted: Wanted) -> Edition:
    """The edition wanted. Only editors may choose one; others get what they may sell."""
    if may(Access.EDIT):
        return editions.find(project_id, wanted)
    if wanted is not None:
        raise ForbiddenError("forbidden", "Only an owner or an editor may choose the version.")
    group_id = caller().group_id
    if group_id and not groups.may_sell(group_id, project_id):
        raise editions.not_published(project_id)
    return editions.find_published(project_id, only_public=False)


def read_version(version: object) -> Wanted:
    if version is None or version == "draft":
        return "draft" if version else None
    if type(version) is int or (isinstance(version, str) and re.fullmatch("[0-9]{1,9}", version)):
        return int(version)
    raise InvalidInputError(Fault("invalid", "version", 'version must be a number or "draft".'))


def _buyer_for(project_id: str, credential: object) -> Buyer:
    """The buyer named by a `customerId` or, from a shopper, a `customerToken`."""
    if credential is None:
        return buyers.anyone(project_id)
    if may(Access.RESELL):
        customer_id = str(credential) if type(credential) is int else credential
        return buyers.customer(project_id, customer_id, caller().group_id)
    customer_id = tokens.read_customer(credential, project_secrets.find(project_id))
    try:
        return buyers.customer(project_id, customer_id)
    except InvalidInputError:
        raise tokens.invalid_customer_token("names a customer who is not known here") from None
