"""Stores price entries: prices by code for a customer, a group or everyone.

They take effect at once, with no publishing.
"""

from contextlib import suppress
from decimal import Decimal

from marshmallow import fields as plain
from msgspec import UNSET, UnsetType
from sqlalchemy import select

from cpq.document import fields
from cpq.document.readers.context import is_blank
from cpq.document.schemas.settings import MAX_CODES, PriceCode
from cpq.errors import Fault, InvalidInputError, NotFoundError, quoted
from cpq.exact_json import Json
from cpq.formula.errors import FormulaError
from cpq.formula.token_json import tokens_to_json
from cpq.pricing.customers.candidates import check_entry
from cpq.pricing.customers.codes import by_id, code_id
from cpq.pricing.model.model import Model
from cpq.records import Record, Time, as_dict
from cpq.store.customers.buyers import audience, entry_of
from cpq.store.customers.entry_checks import stored_codes
from cpq.store.customers.id_checks import refuse_new_id, refuse_taken, refuse_unknown
from cpq.store.customers.price_overrides import Formula
from cpq.store.customers.tables import CustomerRow, GroupRow, PriceEntryRow
from cpq.store.db.columns import DateOrTime, from_column, instant, to_column
from cpq.store.db.database import db
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.write_lock import write_lock, write_lock_after
from cpq.store.projects import editions


class PriceEntrySchema(fields.Strict):
    id = fields.Id("pe")
    code = PriceCode(required=True)
    price = fields.Number(metadata={"description": "For the whole configuration."})
    priceFormula = fields.FormulaSource()
    when = fields.FormulaSource()
    customerId = fields.Id()
    groupId = fields.Id()
    validFrom = DateOrTime()
    validTo = DateOrTime()
    priceFormulaText = plain.String(dump_only=True)
    whenText = plain.String(dump_only=True)
    customerName = plain.String(dump_only=True)
    createdAt = plain.DateTime(dump_only=True)


class PriceEntry(Record, kw_only=True):
    id: str
    code: str
    price: Decimal | UnsetType = UNSET
    price_formula: Formula | UnsetType = UNSET
    when: Formula | UnsetType = UNSET
    customer_id: str | UnsetType = UNSET
    customer_name: str | UnsetType = UNSET
    group_id: str | UnsetType = UNSET
    valid_from: str | UnsetType = UNSET
    valid_to: str | UnsetType = UNSET
    created_at: Time
    price_formula_text: str | UnsetType = UNSET
    when_text: str | UnsetType = UNSET


def as_record(row: PriceEntryRow, draft: Model) -> PriceEntry:
    customer = row.customer_id and db.session.get(CustomerRow, row.customer_id)
    return PriceEntry(
        id=row.id,
        code=row.code,
        price=Decimal(row.price) if row.price else UNSET,
        price_formula=from_column(row.price_formula) or UNSET,
        when=from_column(row.condition) or UNSET,
        customer_id=row.customer_id or UNSET,
        customer_name=customer.name if customer else UNSET,
        group_id=row.group_id or UNSET,
        valid_from=row.valid_from or UNSET,
        valid_to=row.valid_to or UNSET,
        created_at=row.created_at,
        price_formula_text=_formula_text(row.price_formula, draft),
        when_text=_formula_text(row.condition, draft),
    )


def page(project_id: str, window: Window, **columns: str | None) -> Page[PriceEntryRow]:
    wanted = {name: value for name, value in columns.items() if value}
    query = select(PriceEntryRow).filter_by(project_id=project_id, **wanted)
    return page_of(query.order_by(PriceEntryRow.created_at, PriceEntryRow.id), window)


def get(project_id: str, entry_id: str) -> PriceEntryRow:
    row = db.session.get(PriceEntryRow, (project_id, entry_id)) if fields.is_id(entry_id) else None
    if row is None:
        raise NotFoundError(f"This project has no price entry {quoted(entry_id)}.")
    return row


def create(project_id: str, details: Json) -> PriceEntryRow:
    def new_row() -> PriceEntryRow:
        draft = editions.find(project_id, "draft").model
        checked = fields.load(PriceEntrySchema(), details)
        refuse_taken(PriceEntryRow, checked["id"], within=project_id)
        return _checked_row(draft, checked)

    with write_lock_after(new_row) as row:
        db.session.add(row)
    return row


def change(project_id: str, entry_id: str, changes: Json) -> PriceEntryRow:
    def changed_row() -> PriceEntryRow:
        draft = editions.find(project_id, "draft").model
        stored = as_dict(as_record(get(project_id, entry_id), draft))
        refuse_new_id(entry_id, changes)
        if any(changes.get(name) is not None for name in ("price", "priceFormula")):
            stored |= {"price": None, "priceFormula": None}  # either takes the other's place
        checked = fields.load(PriceEntrySchema(), stored | changes | {"id": entry_id})
        return _checked_row(draft, checked)

    with write_lock_after(changed_row) as row:
        return db.session.merge(row)


def remove(project_id: str, entry_id: str) -> None:
    with write_lock():
        db.session.delete(get(project_id, entry_id))


def _formula_text(source: str | None, draft: Model) -> str | UnsetType:
    with suppress(FormulaError):  # the entry must stay listed, to be mended
        return draft.outside_formula(source, False).text if source else UNSET
    return UNSET


def _checked_row(draft: Model, checked: Json) -> PriceEntryRow:
    """Return the row to store, which is not in the session yet."""
    refuse_unknown(CustomerRow, checked.get("customerId"), "customerId")
    refuse_unknown(GroupRow, checked.get("groupId"), "groupId")
    code, on_sale = _spelling(draft, checked["code"]), editions.find(draft.id).model
    formula, when = (_tokens(draft, checked, name) for name in ("priceFormula", "when"))
    if ("price" in checked) == (formula is not None):
        raise _invalid("price", "Give an entry a price or a priceFormula, and not both.")
    row = PriceEntryRow(project_id=draft.id, id=checked["id"])
    row.code, row.price_formula, row.condition = code, formula, when
    row.price = f"{checked['price']:f}" if "price" in checked else None
    row.customer_id, row.group_id = checked.get("customerId"), checked.get("groupId")
    row.audience = audience(row.customer_id, row.group_id)
    _set_dates(row, checked.get("validFrom"), checked.get("validTo"))
    for model, place in ((draft, ""), (on_sale, "Publish first. In the published version: ")):
        try:
            check_entry(model, entry_of(row))
        except FormulaError as error:
            raise _invalid("when", place + error.message, error.code) from None
    return row


def _invalid(path: str, message: str, code: str = "invalid") -> InvalidInputError:
    return InvalidInputError(Fault(code, path, message))


def _spelling(draft: Model, code: str) -> str:
    """Return the code as it was first spelt in this project."""
    if code_id(code) in draft.policy.codes:
        return draft.policy.codes[code_id(code)]
    for variable in draft.variables:
        if code_id(variable.key) == code_id(code):
            raise _invalid("code", f"{quoted(code)} is the key of {variable.name}.", "key-taken")
    codes = by_id([*draft.policy.codes.values(), *stored_codes(draft.id), code])
    if len(codes) > MAX_CODES:
        raise _invalid("code", f"A project may have {MAX_CODES} price codes at most.")
    return codes[code_id(code)]


def _tokens(draft: Model, checked: Json, name: str) -> str | None:
    if is_blank(checked.get(name)):
        return None
    try:
        program = draft.outside_formula(to_column(checked[name]) or "", False)
    except FormulaError as error:
        raise InvalidInputError(error.as_fault(name)) from None
    return to_column(tokens_to_json(program.tokens))


def _set_dates(row: PriceEntryRow, first: str | None, last: str | None) -> None:
    row.valid_from, row.starts_at = first, instant(first, is_end=False) if first else None
    row.valid_to, row.ends_at = last, instant(last, is_end=True) if last else None
    if row.starts_at and row.ends_at and row.ends_at < row.starts_at:
        raise _invalid("validTo", f"It would end, on {last}, before it starts, on {first}.")
