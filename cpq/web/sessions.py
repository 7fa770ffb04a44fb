"""The builder's sign-in: a signed cookie that holds a session's secret and a CSRF token."""

import hmac
import secrets
import time
from dataclasses import dataclass

from flask import Flask, Request, Response, request, session
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin
from flask_login import LoginManager, current_user, login_user, logout_user

from cpq.store.accounts import login_tokens
from cpq.store.accounts.login_tokens import Kind
from cpq.store.accounts.tables import UserRow

CSRF_HEADER = "X-CSRF-Token"
_RESET_SECONDS = 3600


@dataclass(frozen=True)
class SignedIn:
    """What Flask-Login calls a user. Its id is the session's secret, so signing out revokes it."""

    user: UserRow
    secret: str
    is_active = True
    is_authenticated = True

    def get_id(self) -> str:
        return self.secret


class _Cookies(SecureCookieSessionInterface):
    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        if "HTTP_COOKIE" not in request.environ:  # as on calls with a key, which need no signer
            return self.session_class()
        return super().open_session(app, request)

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        if session or session.modified:
            super().save_session(app, session, response)


def register(app: Flask, secret_key: str) -> None:
    app.secret_key = secret_key
    app.session_interface = _Cookies()
    app.config.update(
        SESSION_COOKIE_NAME="cpq_session",
        SESSION_COOKIE_HTTPONLY=True,
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=login_tokens.LIFETIMES[Kind.SESSION],
    )
    manager = LoginManager(app, add_context_processor=False)
    manager.session_protection = None
    manager.user_loader(_load)


def _load(secret: str) -> SignedIn | None:
    user = login_tokens.holder(secret, Kind.SESSION)
    return SignedIn(user, secret) if user else None


def current() -> SignedIn | None:
    return (
        SignedIn(current_user.user, current_user.secret) if current_user.is_authenticated else None
    )


def sign_in(user: UserRow, *, by_link: bool = False) -> None:
    sign_out()
    login_user(SignedIn(user, login_tokens.issue(user, Kind.SESSION)))
    session.permanent = True
    session["csrf"] = secrets.token_hex(16)
    if by_link:
        session["may_reset_until"] = int(time.time()) + _RESET_SECONDS


def sign_out() -> None:
    if signed_in := current():
        login_tokens.withdraw(signed_in.secret)
    logout_user()
    session.clear()


def needs_current_password(user: UserRow) -> bool:
    """Whether a change of password needs the old one. After a one-time link it does not."""
    return user.password_hash is not None and time.time() > session.get("may_reset_until", 0)


def csrf_token() -> str:
    return str(session["csrf"])


def has_csrf_token() -> bool:
    sent = request.headers.get(CSRF_HEADER, "")
    return hmac.compare_digest(sent.encode(errors="replace"), csrf_token().encode())


def end_password_reset() -> None:
    session.pop("may_reset_until", None)
