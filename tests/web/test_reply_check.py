"""A reply with a field that OpenAPI lacks fails the test that got it."""

import pytest
from jsonschema_rs import ValidationError

from cpq.web.api import keys


class KeyWithColour(keys.Key):
    colour: str = "red"


class PageWithColour(keys.KeyPage):
    colour: str = "red"


@pytest.mark.parametrize(
    ("name", "wider", "place"),
    [("KeyPage", PageWithColour, []), ("Key", KeyWithColour, ["keys", 0])],
)
def test_a_field_that_openapi_lacks_is_caught(api, monkeypatch, name, wider, place):
    assert api.get("/keys")["keys"]
    monkeypatch.setattr(keys, name, wider)
    monkeypatch.setattr("cpq.store.accounts.tables.KeyRow.colour", "red", raising=False)
    with pytest.raises(ValidationError, match="'colour' was unexpected") as caught:
        api.get("/keys")
    assert caught.value.instance_path == place


def test_the_published_document_leaves_room_for_new_fields(api):
    schemas = api.client.get("/api/v1/openapi.json").json["components"]["schemas"]
    assert "additionalProperties" not in schemas["ListKeysReply"]
    assert "additionalProperties" not in schemas["Key"]
