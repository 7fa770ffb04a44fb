"""The people who sign in to the builder."""

from enum import StrEnum

from marshmallow.validate import Length
from sqlalchemy import func, select
from werkzeug.security import check_password_hash, generate_password_hash

from cpq.document import fields
from cpq.errors import ConflictError, Fault
from cpq.exact_json import Json
from cpq.store.accounts.tables import UserRow
from cpq.store.db.database import db, get_by_id, insert_if_absent
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.table import now
from cpq.store.db.write_lock import write_lock


class Role(StrEnum):
    OWNER = "owner"
    EDITOR = "editor"
    SALESPERSON = "salesperson"


class PersonSchema(fields.Strict):
    name = fields.Text(required=True, blank=False)
    email = fields.Email(254, required=True)


class NewUserSchema(PersonSchema):
    role = fields.Text(required=True, validate=fields.one_of(Role))


class AccountSchema(PersonSchema):
    password = fields.Text(1000, validate=Length(10, error="Use {min} characters or more."))
    currentPassword = fields.Text(1000)


def page(window: Window) -> Page[UserRow]:
    return page_of(select(UserRow).order_by(UserRow.created_at, UserRow.id), window)


def get(user_id: str) -> UserRow:
    return get_by_id(UserRow, user_id, "user with the id")


def with_email(email: str) -> UserRow | None:
    return db.session.scalar(select(UserRow).filter_by(email=email.strip().lower()))


def first_owner() -> UserRow:
    """The longest-standing owner, who is created if there is none."""
    owners = select(UserRow).filter_by(role=Role.OWNER.value).order_by(UserRow.created_at)
    if db.session.scalar(owners) is None:
        insert_if_absent(UserRow, id="user_owner", name="Owner", role="owner", created_at=now())
        db.session.commit()
    return db.session.scalars(owners.limit(1)).one()


def an_owner_has_a_password() -> bool:
    owners = select(UserRow.id).filter_by(role=Role.OWNER.value)
    return db.session.scalar(owners.where(UserRow.password_hash.is_not(None))) is not None


def has_password(user: UserRow | None, password: str) -> bool:
    if user is None or user.password_hash is None:
        generate_password_hash(password)  # takes as long, so timing does not reveal who is a user
        return False
    return check_password_hash(user.password_hash, password)


def create(details: Json) -> UserRow:
    row = UserRow(id=fields.new_id("user"), **fields.load(NewUserSchema(), details))
    with write_lock():
        _refuse_taken(row.email, row)
        db.session.add(row)
    return row


def change(user: UserRow, checked: Json) -> UserRow:
    values = {field: checked[field] for field in checked.keys() & {"name", "email", "role"}}
    if "password" in checked:
        values["password_hash"] = generate_password_hash(checked["password"])
    with write_lock():
        _refuse_taken(values.get("email"), user)
        if values.get("role", user.role) != user.role:
            _keep_an_owner_besides(user)
        for column, value in values.items():
            setattr(user, column, value)
    return user


def delete(user: UserRow) -> None:
    with write_lock():
        _keep_an_owner_besides(user)
        db.session.delete(user)


def _keep_an_owner_besides(user: UserRow) -> None:
    others = select(func.count()).where(UserRow.role == Role.OWNER.value, UserRow.id != user.id)
    if user.role == Role.OWNER and not db.session.scalar(others):
        raise ConflictError("last-owner", "There must be an owner. Make someone else one first.")


def _refuse_taken(email: str | None, user: UserRow) -> None:
    if email and with_email(email) not in (None, user):
        message = "Another user has this email address."
        raise ConflictError("email-taken", message, [Fault("taken", "email", message)])
