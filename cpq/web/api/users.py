from flask import request
from marshmallow import fields

from cpq.document.fields import Json, load, one_of
from cpq.store.accounts import login_tokens, users
from cpq.store.accounts.tables import UserRow
from cpq.store.accounts.users import NewUserSchema, Role
from cpq.web.access import Access
from cpq.web.api.shapes import Shape, nested, paged_reply, text
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource

api = Resource("Users", "Owners do everything, editors change projects, and salespeople price.")


class UserSchema(Shape):
    id = text()
    name = text()
    email = text(allow_none=True)
    role = text(validate=one_of(Role))
    hasPassword = fields.Boolean(required=True)


_USER = {"user": nested(UserSchema)}
_LINK = {"link": text(metadata={"description": "Signs the user in, once, within three days."})}


def user_json(row: UserRow) -> Json:
    return {
        "id": row.id,
        "name": row.name,
        "email": row.email,
        "role": row.role,
        "hasPassword": row.password_hash is not None,
    }


def _link(user: UserRow) -> str:
    return request.host_url.removesuffix("/") + login_tokens.link_path(user)


@api.route("GET /users", Access.OWN, reply=paged_reply("users", UserSchema))
def list_users() -> Json:
    """List users"""
    return paged("users", users.page(window()), user_json)


@api.route("POST /users", Access.OWN, body=NewUserSchema, reply=_USER | _LINK, status=201)
def create_user() -> Json:
    """Add a user, who signs in with the link in the reply"""
    user = users.create(json_body())
    return {"user": user_json(user), "link": _link(user)}


@api.route("PUT /users/<user_id>", Access.OWN, body=NewUserSchema(partial=True), reply=_USER)
def change_user(user_id: str) -> Json:
    """Change a user's name, email address or role"""
    changes = load(NewUserSchema(partial=True), json_body())
    return {"user": user_json(users.change(users.get(user_id), changes))}


@api.route("DELETE /users/<user_id>", Access.OWN)
def delete_user(user_id: str) -> Json:
    """Remove a user, who is signed out at once"""
    users.delete(users.get(user_id))
    return {}


@api.route("POST /users/<user_id>/link", Access.OWN, reply=_LINK, status=201)
def create_sign_in_link(user_id: str) -> Json:
    """Make a one-time sign-in link, as for a forgotten password

    The user's earlier link stops working.
    """
    return {"link": _link(users.get(user_id))}
