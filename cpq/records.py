"""Typed records: the one declaration of each JSON object that cpq sends."""

from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from typing import Annotated, Any, TypeVar

import msgspec

SCHEMA_REFERENCE = "#/components/schemas/{name}"


class Record(msgspec.Struct, rename="camel"):
    """The base of whatever is sent as a JSON object. A field that is UNSET is left out.

    A subclass is the only declaration of its shape: OpenAPI and TypeScript types are made from it.
    """


class DecimalText(Decimal):
    """A Decimal that JSON holds as text, such as "10.00", which no parser can round."""


SomeRecord = TypeVar("SomeRecord", bound=Record)
SomeClass = TypeVar("SomeClass", bound=type)
Time = Annotated[datetime, msgspec.Meta(tz=True)]


def from_attributes(kind: type[SomeRecord], source: object, **others: object) -> SomeRecord:
    """Make a record from these fields and, for the rest, the source's attributes of those names."""
    names = (name for name in kind.__struct_fields__ if name not in others)
    return kind(**{name: getattr(source, name) for name in names}, **others)


def as_dict(record: Record) -> dict[str, Any]:
    """Return a record's JSON as plain dicts and lists, in which numbers stay Decimals."""
    return dict(msgspec.to_builtins(record, builtin_types=[Decimal]))


def described_as(*schema_names: str) -> msgspec.Meta:
    """Annotates a record's field that holds JSON which a named schema, or one of several, fits."""
    first, *others = ({"$ref": SCHEMA_REFERENCE.format(name=name)} for name in schema_names)
    return msgspec.Meta(extra_json_schema={"oneOf": [first, *others]} if others else first)


def any_of(*json_types: str) -> msgspec.Meta:
    """Annotates an `Any` that is a number or a text, which msgspec cannot take as a union."""
    return msgspec.Meta(extra_json_schema={"type": list(json_types)})


def named(schema_name: str) -> Callable[[SomeClass], SomeClass]:
    """Decorates a record or TypedDict whose name in OpenAPI is another class's in Python."""

    def rename(kind: SomeClass) -> SomeClass:
        kind.__name__ = schema_name
        return kind

    return rename


def same_json_as(schema_name: str) -> msgspec.Meta:
    """Annotates a field whose class is written as the JSON of another, and shares its schema."""
    return msgspec.Meta(extra_json_schema={"sameAs": SCHEMA_REFERENCE.format(name=schema_name)})
