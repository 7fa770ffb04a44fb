"""schemathesis calls every route from the OpenAPI document: no 500, and no reply outside it.

For a longer run: `EXAMPLES=200 pytest tests/web/test_generated_requests.py`.
"""

import os
import socket
import sqlite3
from contextlib import closing
from unittest.mock import patch

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from cpq.store.accounts import keys
from cpq.store.db import database
from cpq.store.instance import Instance
from cpq.web import create_app
from tests.api_client import Api
from tests.documents import base, flat, option, rule, variable
from tests.pictures import picture
from tests.reply_check import check_reply
from tests.web.quoting import CONTACT, blind, item, offer

EXAMPLES = int(os.environ.get("EXAMPLES", "5"))
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]
PROJECT = "/projects/blind"
FORMULAS = "/api/extensions/formula-pricing/formulas"
FORMULA = {"name": "Double", "formula": "2 * n", "variables": {"n": {"type": "number"}}}
ENTRY = {"code": "customer_price", "priceFormula": "@Cloth - 1", "customerId": "joinery"}
RULE = rule("margin > 5", "on-request") | {"values": None}
WEBHOOK = {"url": "https://example.com/hook"}
USER = {"name": "Sales", "email": "sales@example.com", "role": "editor"}
QUOTE = {"contact": CONTACT, "items": [item()]}
PRICE_LIST = b"Fabric,Price\nplain,6\nsilk,20\n"
# The parameters that the document describes in words only, by how the route's path ends.
QUERIES = {
    "/export": {"format": ["csv", "xlsx", "yaml"]},
    "/import": {"dryRun": ["true"], "name": ["Costs"], "answer.decimal": ["comma"]},
    "/storefront": {"version": ["1", "draft"], "locale": ["de"]},
    "/public/projects/{project_id}": {"locale": ["de"]},
}


class Stock:
    """One of everything that a route can name, which is put back before each request."""

    def __init__(self, app, folder):
        with app.app_context():
            self.api = api = Api(app, keys.create({"name": "tests"})[1])
        self.schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", app)

        def made(path, name, body):
            return api.post(path, body)[name]["id"]

        api.create(blind() | {"rules": [RULE | {"id": "rule"}]}, publish=True)
        api.create({"id": "spare", "name": "Spare"})
        api.post("/customer-groups", {"id": "trade", "name": "Trade"})
        api.post("/customers", {"id": "joinery", "name": "Joinery", "projectId": "blind"})
        api.post(f"{PROJECT}/option-blocks", option("Trim", "none"))
        api.post(f"{PROJECT}/pricing-blocks", variable("Size", 1, min=1, max=5, step=1))
        api.price(PROJECT, item())
        webhook = made("/webhooks", "webhook", WEBHOOK)
        self.ids = {
            "project_id": "blind",
            "block_id": "cloth",
            "number": 1,
            "demo_id": "backup",
            "customer_id": "joinery",
            "group_id": "trade",
            "webhook_id": webhook,
            "quote_id": offer(api)["quote"]["id"],
            "delivery_id": api.get(f"/webhooks/{webhook}/deliveries")["deliveries"][0]["id"],
            "entry_id": made(f"{PROJECT}/price-entries", "entry", ENTRY),
            "calculation_id": api.get(f"{PROJECT}/calculations")["calculations"][0]["id"],
            "formula_id": api.post(FORMULAS, FORMULA)["id"],
            "key_id": made("/keys", "key", {"name": "spare"}),
            "user_id": made("/users", "user", USER),
        }
        self.token = api.post(f"/public{PROJECT}/price-token", item())["token"]
        self._file = folder / "cpq.sqlite3"
        self._saved = sqlite3.connect(":memory:")
        with closing(sqlite3.connect(self._file)) as live:
            live.backup(self._saved)

    def put_back(self):
        with closing(sqlite3.connect(self._file)) as live:
            self._saved.backup(live)

    def path_values(self, operation):
        parts = {"pricing-blocks": "size", "option-blocks": "trim", "rules": "rule"}
        ids = self.ids | {"part_id": parts.get(operation.path.split("/")[-2])}
        if operation.label == "DELETE /api/v1/projects/{project_id}":
            ids["project_id"] = "spare"  # the other is a customer's plan, and so would stay
        return {one.name: ids[one.name] for one in operation.path_parameters}

    def sound_body(self, operation):
        """A body that the route takes. Few generated ones would get past its first check."""
        by_formula = {"formula_id": self.ids["formula_id"], "variables": {"n": 1}}
        by_ending = {
            "/projects": {"name": "Mat", "pricingBlocks": [base(5), variable("Size", 1)]},
            "/projects/import": {"name": "Mat"},
            "/import": PRICE_LIST,
            "/pictures": picture(),
            "/pricing-blocks": flat("Fitting", 5),
            "/option-blocks": option("Side", "left", "right"),
            "/rules": RULE,
            "/pricing-formula": {"formula": "@Cloth"},
            "/curve": item(variable="size"),
            "/heat-map": item(across="size"),
            "/tokens": {"formula": "@Cloth"},
            "formula-pricing/calculate": by_formula,
            "formula-pricing/calculate/batch": {"items": [by_formula]},
            "/formulas": FORMULA,
            "/validate": FORMULA,
            "/batch": {"items": [item(), {"locale": 1}]},
            "/calculate": item(),
            "/price-token": item(),
            "/verify": {"token": self.token},
            "}/quotes": QUOTE,
            "/quotes": QUOTE | {"projectId": "blind"},
            "/quotes/preview": QUOTE | {"projectId": "blind"},
            "/webhooks": WEBHOOK,
            "/price-entries": ENTRY,
            "/customers": {"name": "Hotel"},
            "/customer-groups": {"name": "Resellers"},
            "/keys": {"name": "Shop"},
            "/users": USER | {"email": "office@example.com"},
        }
        return next((body for end, body in by_ending.items() if operation.path.endswith(end)), {})


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    folder = tmp_path_factory.mktemp("instance")
    unlimited = {"public_calculations_per_minute": 0, "public_quotes_per_minute": 0}
    app = create_app(Instance(folder=folder, **unlimited), background_work=False)
    # A generated webhook's host must never be looked up.
    with patch("socket.getaddrinfo", side_effect=socket.gaierror):
        yield Stock(app, folder)
    with app.app_context():
        database.disconnect()


def send(stock, case):
    stock.put_back()
    # Unless told otherwise, schemathesis asks for gzip, which its WSGI client cannot read.
    headers = {"Authorization": f"Bearer {stock.api.key}", "Accept-Encoding": "identity"}
    response = case.call(headers=headers)
    case.validate_response(response, checks=CHECKS)
    if response.headers["content-type"] == ["application/json"]:
        check_reply(case.method, case.operation.path, response.status_code, response.text)
    return response.status_code


def run_trial(stock, operation):
    ids = stock.path_values(operation)
    sound = stock.sound_body(operation) if operation.body else None
    body = {"body": sound} if operation.body else {}
    status = send(stock, operation.Case(path_parameters=ids, **body))
    assert status != 404, "Add what the route names to the stock."
    queries = next((one for end, one in QUERIES.items() if operation.path.endswith(end)), {})
    for name, values in queries.items():
        for value in (*values, "", "\0", "9" * 5000):
            send(stock, operation.Case(path_parameters=ids, query={name: value}, **body))

    @settings(max_examples=EXAMPLES, phases=[Phase.generate])
    @given(st.one_of([operation.as_strategy(mode) for mode in GenerationMode]), st.booleans())
    def generated(case, with_unknown_ids):
        if ids and with_unknown_ids:
            send(stock, case)
        case.path_parameters = ids
        send(stock, case)
        if isinstance(sound, dict) and isinstance(case.body, dict):
            for name, value in list(case.body.items())[:10]:
                send(stock, operation.Case(path_parameters=ids, body=sound | {name: value}))

    generated()


@pytest.mark.parametrize("method", ["get", "post", "put", "patch", "delete"])
def test_no_request_gives_a_500_or_a_reply_outside_the_schema(stock, subtests, method):
    operations = [result.ok() for result in stock.schema.get_all_operations()]
    for operation in (one for one in operations if one.method == method):
        with subtests.test(operation.label):
            run_trial(stock, operation)
