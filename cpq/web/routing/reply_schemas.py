"""Turns the types that routes return into OpenAPI schemas."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import msgspec

from cpq.records import SCHEMA_REFERENCE, DecimalText

Schema = dict[str, Any]


def reply_schemas(replies: Mapping[str, type | None], others: Sequence[type]) -> dict[str, Schema]:
    """Describe each reply with `success` added, each other record, and every record within them."""
    types = {name: reply for name, reply in replies.items() if reply}
    references, records = msgspec.json.schema_components(
        [*types.values(), *others],
        ref_template=SCHEMA_REFERENCE,
        schema_hook=_schema_of_custom_type,
    )
    for node in reversed(list(_nodes(*records.values()))):  # the inner ones first
        _match_exact_json(node, records)
    bodies = {name: records[_name(ref)] for name, ref in zip(types, references, strict=False)}
    schemas = {name: _with_success(bodies.get(name, {})) for name in replies}
    schemas |= {kind.__name__: records[kind.__name__] for kind in others}
    waiting = list(schemas.values())
    while waiting:
        for name in [_name(node) for node in _nodes(waiting.pop()) if "$ref" in node]:
            if name in records and name not in schemas:
                schemas[name] = records[name]
                waiting.append(records[name])
    return schemas


def _schema_of_custom_type(kind: type) -> Schema:
    if kind is not DecimalText:
        raise NotImplementedError
    return {"type": "string"}


def _with_success(body: Schema) -> Schema:
    return {
        "type": "object",
        "properties": {"success": {"type": "boolean"}, **body.get("properties", {})},
        "required": list(dict.fromkeys(["success", *body.get("required", ())])),
    }


def _match_exact_json(node: Schema, records: Mapping[str, Schema]) -> None:
    """Correct msgspec's schema, which describes what it would read, to what cpq writes."""
    if "sameAs" in node:
        node["$ref"] = node.pop("sameAs")
    if "$ref" in node and "enum" in records.get(_name(node), ()):
        node["enum"] = records[_name(node)]["enum"]
        del node["$ref"]
    if "$ref" in node and _name(node) in records:
        node["type"] = "object"  # some of these fields were first published as plain objects
    if "enum" in node and all(isinstance(value, str) for value in node["enum"]):
        node["type"] = "string"
    if node.get("format") == "decimal":
        node["type"] = "number"
        del node["format"]
    choices = node.get("anyOf", ())
    if choices and all(list(one) == ["type"] and isinstance(one["type"], str) for one in choices):
        node["type"] = [one["type"] for one in node.pop("anyOf")]  # which reads better
    for name, field in node.get("properties", {}).items():
        if field.pop("default", msgspec.UNSET) is not msgspec.UNSET:
            node["required"].append(name)


def _nodes(*schemas: Schema) -> Iterator[Schema]:
    """Yield these schemas, and every one within them."""
    waiting: list[object] = list(schemas)
    while waiting:
        if isinstance(node := waiting.pop(), dict):
            yield node
            waiting += [node.get("items"), node.get("additionalProperties")]
            waiting += [*node.get("anyOf", ()), *node.get("prefixItems", ())]
            waiting += node.get("properties", {}).values()


def _name(reference: Schema) -> str:
    return str(reference["$ref"]).rpartition("/")[2]
