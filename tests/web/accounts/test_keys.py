import re

from openapi_spec_validator import validate

from tests.api_client import Api


def api_routes(app):
    for rule in app.url_map.iter_rules():
        if rule.rule.startswith("/api/") and not rule.rule.endswith(("/docs", "/openapi.json")):
            for method in rule.methods - {"HEAD", "OPTIONS"}:
                yield method, rule.rule


def test_every_route_but_the_public_ones_needs_a_key(app):
    guarded = [(method, path) for method, path in api_routes(app) if "/public/" not in path]
    assert len(guarded) > 30
    for caller in (Api(app, None), Api(app, "cpq_guess")):
        for method, path in guarded:
            reply = caller.call(method, re.sub("<.*?>", "1", path), {}, expect=401)
            assert reply.headers["WWW-Authenticate"] == "Bearer"


def test_a_key_is_shown_once_stored_hashed_and_can_be_revoked(app, api, tmp_path):
    key = api.post("/keys", {"name": "Shop"}, expect=201)["key"]
    shop = Api(app, key["secret"])
    assert key["secret"] not in shop.get("/keys").text
    assert not [file for file in tmp_path.iterdir() if key["secret"].encode() in file.read_bytes()]
    assert api.delete(f"/keys/{key['id']}")["key"]["revokedAt"]
    shop.get("/projects", expect=401)


def test_health_needs_no_key(shopper):
    assert shopper.get("/healthz").body == {"success": True}


def test_the_openapi_document_is_valid_and_describes_every_route(app):
    document = app.test_client().get("/api/v1/openapi.json").json
    validate(document)
    for method, path in api_routes(app):
        described = re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", path)
        assert document["paths"][described][method.lower()]["summary"]
