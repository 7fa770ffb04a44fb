"""Calls the API as a program would, and holds every reply against the OpenAPI document."""

import json
from dataclasses import dataclass
from decimal import Decimal

from cpq import exact_json
from tests.reply_check import check_reply


@dataclass
class Reply:
    status: int
    body: dict
    headers: dict
    text: str

    def __getitem__(self, field):
        return self.body[field]

    @property
    def paths(self):
        return [detail["path"] for detail in self.body["error"]["details"]]

    @property
    def message(self):
        return self.body["error"]["message"]


class Api:
    def __init__(self, app, key):
        self.app = app
        self.key = key
        self.client = app.test_client()

    def call(self, method, path, body=None, *, expect=None, headers=None, **options):
        path = path if path.startswith(("/api/", "/healthz")) else f"/api/v1{path}"
        data = body if isinstance(body, bytes | None) else exact_json.encode(body)
        sent = {"Authorization": f"Bearer {self.key}"} if self.key else {}
        response = self.client.open(
            path, method=method, data=data, headers=sent | (headers or {}), **options
        )
        route = self._route(method, path) if response.status_code < 300 else None
        check_reply(method, route, response.status_code, response.text)
        body = json.loads(response.text, parse_float=Decimal)
        if expect is None:
            assert response.status_code < 300, response.text
        else:
            assert response.status_code == expect, response.text
        assert body["success"] is (response.status_code < 300)
        return Reply(response.status_code, body, response.headers, response.text)

    def get(self, path, **options):
        return self.call("GET", path, **options)

    def post(self, path, body=None, **options):
        return self.call("POST", path, body, **options)

    def put(self, path, body, **options):
        return self.call("PUT", path, body, **options)

    def patch(self, path, operations, **options):
        """Sends a JSON Patch for the draft's current revision."""
        revision = self.get(f"{path}/summary").headers["ETag"]
        return self.call("PATCH", path, operations, headers={"If-Match": revision}, **options)

    def delete(self, path, **options):
        return self.call("DELETE", path, **options)

    def download(self, path):
        response = self.client.get(
            f"/api/v1{path}", headers={"Authorization": f"Bearer {self.key}"}
        )
        assert response.status_code == 200, response.text
        return response.data

    def create(self, document, publish=False):
        """The new project's path."""
        path = f"/projects/{self.post('/projects', document, expect=201)['project']['id']}"
        if publish:
            self.post(f"{path}/publish")
        return path

    def price(self, project, body=None, **options):
        return self.post(f"{project}/pricing-blocks/calculate", body or {}, **options)

    def _route(self, method, path):
        """The path as OpenAPI has it, with names in place of ids."""
        rule, _ = self.app.url_map.bind("").match(path.split("?")[0], method, return_rule=True)
        return rule.rule.replace("<int:", "<").replace("<", "{").replace(">", "}")
