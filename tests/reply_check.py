"""Checks a reply against the OpenAPI document, and refuses any field that the document lacks.

The published document leaves its objects open, as later releases add fields. This closes a copy.
"""

import json
from functools import cache

from jsonschema_rs import Draft202012Validator

from cpq.web.app import openapi_text


def check_reply(method, route, status, text):
    """Raise a ValidationError unless the route, as OpenAPI spells it, may give this reply."""
    reference = "#/components/schemas/Failure"
    if status < 300:
        described = _closed_document()["paths"][route][method.lower()]["responses"][str(status)]
        reference = described["content"]["application/json"]["schema"]["$ref"]
    _validator(reference).validate(json.loads(text))


@cache
def _closed_document():
    def close(node):
        lists_fields = node.get("type") == "object" and "properties" in node
        return node | {"additionalProperties": False} if lists_fields else node

    return json.loads(openapi_text(), object_hook=close)


@cache
def _validator(reference):
    return Draft202012Validator({"$ref": reference, "components": _closed_document()["components"]})
