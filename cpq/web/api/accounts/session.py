"""The routes that sign a user in and out, and change their own account."""

from flask import request

from cpq.document.fields import Strict, Text, load
from cpq.errors import Fault, InvalidInputError
from cpq.records import Record
from cpq.store.accounts import failed_sign_ins, login_tokens, users
from cpq.store.accounts.tables import UserRow
from cpq.store.accounts.users import AccountSchema
from cpq.store.instance import current_instance
from cpq.web import sessions
from cpq.web.access import Access, ForbiddenError, UnauthorizedError
from cpq.web.api.accounts.users import User, user_of
from cpq.web.routing.incoming import json_body
from cpq.web.routing.resource import Resource

api = Resource(
    "Session", "The builder's sign-in. Its writes carry `csrfToken` in an `X-CSRF-Token` header."
)


class CredentialsSchema(Strict):
    email = Text(254, required=True)
    password = Text(1000, required=True)


class Session(Record):
    user: User
    csrf_token: str
    needs_current_password: bool


def _signed_in() -> sessions.SignedIn:
    if signed_in := sessions.current():
        return signed_in
    raise ForbiddenError("forbidden", "This is for a signed-in user, and a key is none.")


def _session(user: UserRow) -> Session:
    return Session(user_of(user), sessions.csrf_token(), sessions.needs_current_password(user))


def _is_password(user: UserRow | None, password: str) -> bool:
    limit = current_instance().failed_sign_ins_per_5_minutes
    address = request.remote_addr or ""
    return failed_sign_ins.attempt(address, limit, lambda: users.has_password(user, password))


@api.route("GET /session", Access.SELL)
def read_session() -> Session:
    """Read who is signed in"""
    return _session(_signed_in().user)


@api.route("POST /session", Access.ANYONE, body=CredentialsSchema, status=201)
def sign_in() -> Session:
    """Sign in with a password"""
    if not request.is_json:  # which a form on another site cannot claim to be
        raise UnauthorizedError("Send the email address and password as application/json.")
    sent = load(CredentialsSchema(), json_body())
    user = users.with_email(sent["email"])
    if not _is_password(user, sent["password"]) or user is None:
        raise UnauthorizedError("The email address or the password is wrong.")
    sessions.sign_in(user)
    return _session(user)


@api.route("DELETE /session", Access.SELL)
def sign_out() -> None:
    """Sign out"""
    sessions.sign_out()


@api.route("PUT /session/account", Access.SELL, body=AccountSchema(partial=True))
def change_account() -> Session:
    """Change one's own name, email address or password

    A new password signs out every other browser.
    """
    signed_in, changes = _signed_in(), load(AccountSchema(partial=True), json_body())
    user = signed_in.user
    if "password" in changes and not changes.get("email", user.email):
        raise InvalidInputError(Fault("invalid", "email", "Give an email address to sign in with."))
    is_sensitive = "password" in changes or changes.get("email", user.email) != user.email
    is_guarded = is_sensitive and sessions.needs_current_password(user)
    if is_guarded and not _is_password(user, changes.get("currentPassword", "")):
        raise InvalidInputError(Fault("invalid", "currentPassword", "This is not your password."))
    users.change(user, changes)
    if "password" in changes:
        login_tokens.withdraw_all(user, but=signed_in.secret)
        sessions.end_password_reset()
    return _session(user)
