"""Checks a reply against the OpenAPI document, and refuses any field that the document lacks.

The published document leaves its objects open, as later releases add fields. This closes a copy.
"""

import json
from functools import cache

from jsonschema_rs import Draft202012Validator

from cpq.web.app import RESOURCES, openapi_text


def check_reply(method, route, status, text):
    """Raise a ValidationError unless the route, as OpenAPI spells it, may give this reply."""
    reference = "#/components/schemas/Failure"
    if status < 300:
        described = _document()["paths"][route][method.lower()]["responses"][str(status)]
        reference = described["content"]["application/json"]["schema"]["$ref"]
    _validator(reference).validate(json.loads(text))


@cache
def _document():
    return json.loads(openapi_text())


@cache
def _validator(reference):
    schemas = _document()["components"]["schemas"]
    if any(reference.rpartition("/")[2] in resource.api.replies for resource in RESOURCES):
        schemas = _closed_schemas()
    return Draft202012Validator({"$ref": reference, "components": {"schemas": schemas}})


@cache
def _closed_schemas():
    def close(node):
        lists_fields = node.get("type") == "object" and "properties" in node
        return node | {"additionalProperties": False} if lists_fields else node

    return json.loads(openapi_text(), object_hook=close)["components"]["schemas"]
