"""The instance's own settings: the merchant's details, and the secret that signs cookies."""

import secrets

import msgspec
from marshmallow.validate import Range
from sqlalchemy import select, update

from cpq.document import fields
from cpq.document.pictures import picture_id_in
from cpq.errors import Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.selling.merchant import Merchant
from cpq.store.accounts.tables import SettingRow
from cpq.store.db.database import db, insert_if_absent
from cpq.store.projects import pictures


class MerchantSchema(fields.Strict):
    name = fields.Text(load_default="")
    address = fields.Text(2000, load_default="")
    logoUrl = fields.Text(load_default="", metadata={"description": "An uploaded picture's url."})
    quoteValidDays = fields.Whole(load_default=30, validate=Range(1, 3650))
    quoteTerms = fields.Text(5000, load_default="")


def cookie_secret() -> str:
    """Return the secret, making it on first use. It is in the database for all servers."""
    query = select(SettingRow.value).filter_by(name="cookie-secret")
    if db.session.scalar(query) is None:
        insert_if_absent(SettingRow, name="cookie-secret", value=secrets.token_hex(32))
        db.session.commit()
    return db.session.scalars(query).one()


def merchant() -> Merchant:
    rows = db.session.scalars(select(SettingRow).where(SettingRow.name.startswith("merchant.")))
    stored = {row.name.removeprefix("merchant."): row.value for row in rows}
    return msgspec.convert(fields.load(MerchantSchema(), stored), Merchant)


def change_merchant(changes: Json) -> Merchant:
    checked = fields.load(MerchantSchema(), changes)
    if checked["logoUrl"] and not pictures.find(picture_id_in(checked["logoUrl"]) or ""):
        raise InvalidInputError(
            Fault("invalid", "logoUrl", "The logo must be an uploaded picture.")
        )
    for field in sorted(changes.keys() & checked.keys()):  # in one order, so none deadlock
        name = f"merchant.{field}"
        insert_if_absent(SettingRow, name=name, value="")
        db.session.execute(
            update(SettingRow).filter_by(name=name).values(value=str(checked[field]))
        )
    db.session.commit()
    return merchant()
