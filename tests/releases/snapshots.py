"""What a release leaves for later ones to be held to: a folder of three files, named by version."""

from pathlib import Path

import cpq

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/document.json"))
CURRENT = Path(__file__).parent / cpq.__version__
KEY = "cpq_of_a_stored_instance"
EMAIL, PASSWORD = "owner@example.com", "a long enough password"


def _nodes(schema):
    """A schema, and those that it holds without naming a field."""
    yield schema
    inner = [schema.get("items"), schema.get("additionalProperties")]
    for part in inner + [
        one for kind in ("oneOf", "anyOf", "allOf") for one in schema.get(kind, ())
    ]:
        if isinstance(part, dict):
            yield from _nodes(part)


def _name(reference):
    return reference["$ref"].rpartition("/")[2]


def _kinds(schema):
    for node in _nodes(schema):
        types = node.get("type", [])
        yield from [types] if isinstance(types, str) else types
        yield from (f"={value}".replace(" ", "_") for value in node.get("enum", ()))
        if "$ref" in node:
            yield _name(node)


def _word(name, schema):
    return f"{name}:{'|'.join(dict.fromkeys(_kinds(schema)))}"


def _bodies(name, part):
    return [_word(name, content["schema"]) for content in part.get("content", {}).values()]


def outline(openapi):
    """A line for each operation and schema, with a word for each parameter, reply and field."""
    lines = []
    for path, methods in sorted(openapi["paths"].items()):
        for method in sorted(methods.keys() - {"parameters"}):
            operation = methods[method]
            words = [operation["operationId"], *_bodies("body", operation.get("requestBody", {}))]
            words += [f"?{parameter['name']}" for parameter in operation.get("parameters", ())]
            for status, reply in operation["responses"].items():
                words += _bodies(status, reply)
            lines.append(f"{method.upper()} {path}: {' '.join(words)}")
    for name, schema in sorted(openapi["components"]["schemas"].items()):
        words = [_word(*field) for field in schema.get("properties", {}).items()]
        lines.append(f"{name}: {' '.join(words)}".strip())
    return "\n".join(lines) + "\n"


def promises(text):
    """Each single thing that an outline says."""
    for line in text.splitlines():
        subject, _, words = line.partition(":")
        yield subject
        for word in words.split():
            name, _, kinds = word.partition(":")
            yield f"{subject} {name}"
            yield from (f"{subject} {name} {kind}" for kind in kinds.split("|") if kind)


def unused_keys(openapi, document):
    """Those that a document may have, by the API's description, and this one has nowhere."""
    schemas = openapi["components"]["schemas"]
    names, used, waiting = set(), set(), [("Project", document)]
    while waiting:
        name, value = waiting.pop()
        names.add(name)
        for key, field in schemas[name]["properties"].items():
            if value.get(key) is None:
                continue
            used.add((name, key))
            is_many = any("items" in n or n.get("additionalProperties") for n in _nodes(field))
            parts = value[key] if is_many else [value[key]]
            parts = parts.values() if isinstance(parts, dict) else parts
            for inner in (_name(node) for node in _nodes(field) if "$ref" in node):
                names.add(inner)
                waiting += [(inner, part) for part in parts if isinstance(part, dict)]
    return sorted(
        f"{name}.{key}"
        for name in names
        for key, field in schemas[name]["properties"].items()
        if (name, key) not in used and not field.get("readOnly")
    )
