"""The routes by which an owner manages the team."""

from typing import Annotated

from flask import request
from msgspec import Meta

from cpq.document.fields import load
from cpq.records import Record, from_attributes
from cpq.store.accounts import login_tokens, users
from cpq.store.accounts.tables import UserRow
from cpq.store.accounts.users import NewUserSchema, Role
from cpq.store.db.paging import Page
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.resource import Resource

api = Resource("Users", "Owners do everything, editors change projects, and salespeople price.")

Link = Annotated[str, Meta(description="Signs the user in, once, within three days.")]


class User(Record):
    id: str
    name: str
    email: str | None
    role: Role
    has_password: bool


class InvitedUser(Record):
    user: User
    link: Link


def user_of(row: UserRow) -> User:
    return from_attributes(User, row, has_password=row.password_hash is not None)


def _link(user: UserRow) -> str:
    return request.host_url.removesuffix("/") + login_tokens.link_path(user)


@api.route("GET /users", Access.OWN, field="users")
def list_users() -> Page[User]:
    """List users"""
    return users.page(window()).map(user_of)


@api.route("POST /users", Access.OWN, body=NewUserSchema, status=201)
def create_user() -> InvitedUser:
    """Add a user, who signs in with the link in the reply"""
    user = users.create(json_body())
    return InvitedUser(user_of(user), _link(user))


@api.route("PUT /users/<user_id>", Access.OWN, body=NewUserSchema(partial=True), field="user")
def change_user(user_id: str) -> User:
    """Change a user's name, email address or role"""
    changes = load(NewUserSchema(partial=True), json_body())
    return user_of(users.change(users.get(user_id), changes))


@api.route("DELETE /users/<user_id>", Access.OWN)
def delete_user(user_id: str) -> None:
    """Remove a user, who is signed out at once"""
    users.delete(users.get(user_id))


@api.route("POST /users/<user_id>/link", Access.OWN, status=201, field="link")
def create_sign_in_link(user_id: str) -> Link:
    """Make a one-time sign-in link, as for a forgotten password

    The user's earlier link stops working.
    """
    return _link(users.get(user_id))
