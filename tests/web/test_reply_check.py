"""Every reply is declared, and one with a field that OpenAPI lacks fails the test that got it."""

from typing import Any

import pytest
from flask import Response
from jsonschema_rs import ValidationError

from cpq.web.access import Access
from cpq.web.api.accounts import users
from cpq.web.routing.resource import Resource


class UserWithColour(users.User):
    colour: str = "red"


class ReplyWithColour(users.InvitedUser):
    colour: str = "red"


@pytest.mark.parametrize(
    ("name", "wider", "place"),
    [("InvitedUser", ReplyWithColour, []), ("User", UserWithColour, ["user"])],
)
def test_a_field_that_openapi_lacks_is_caught(api, monkeypatch, name, wider, place):
    api.post("/users", {"name": "A", "email": "a@example.com", "role": "editor"})
    monkeypatch.setattr(users, name, wider)
    monkeypatch.setattr("cpq.store.accounts.tables.UserRow.colour", "red", raising=False)
    with pytest.raises(ValidationError, match="'colour' was unexpected") as caught:
        api.post("/users", {"name": "B", "email": "b@example.com", "role": "editor"})
    assert caught.value.instance_path == place


def test_the_published_document_leaves_room_for_new_fields(api):
    schemas = api.client.get("/api/v1/openapi.json").json["components"]["schemas"]
    assert "additionalProperties" not in schemas["ListKeysReply"]
    assert "additionalProperties" not in schemas["Key"]


def test_no_two_records_share_a_name(api):
    # msgspec would name both after their modules, as in cpq.web.api.accounts.keys.Key.
    schemas = api.client.get("/api/v1/openapi.json").json["components"]["schemas"]
    assert [name for name in schemas if not name.isalnum()] == []


@pytest.mark.parametrize(
    "annotations",
    [
        {},
        *({"return": kind} for kind in (dict[str, Any], Response, users.User | users.InvitedUser)),
    ],
)
def test_a_route_without_a_declared_reply_is_refused(annotations):
    def read_colour():
        return {"colour": "red"}

    read_colour.__annotations__ = annotations
    with pytest.raises(TypeError, match="Annotate read_colour"):
        Resource("Colours", "").route("GET /colour", Access.ANYONE)(read_colour)
