"""Derives the JSON of a dataclass, and the type that describes it, from the dataclass's fields.

It is for what the Python API returns, whose attributes hold objects where JSON has their
`to_json()`. Whatever is only ever sent is a `Record` instead.
"""

import typing
from collections.abc import Callable, Container, Sequence
from enum import StrEnum
from functools import cache
from types import NoneType
from typing import Annotated, Any, NamedTuple, NotRequired, TypedDict

OMITTED_IF_EMPTY = "omitted if empty"
"""Annotates a field that is left out of the JSON, rather than sent as null."""

Convert = Callable[[Any], object]


class JsonField(NamedTuple):
    attribute: str
    name: str
    convert: Convert | None
    is_omitted_if_empty: bool
    json_type: Any
    marks: tuple[object, ...]
    """What its type is `Annotated` with."""


@cache
def json_fields(kind: type) -> tuple[JsonField, ...]:
    fields = []
    for attribute, annotation in typing.get_type_hints(kind, include_extras=True).items():
        first, *others = attribute.split("_")
        name = first + "".join(map(str.title, others))
        marks = getattr(annotation, "__metadata__", ())
        is_omitted = OMITTED_IF_EMPTY in marks
        json_type, convert = _json_form(annotation, is_omitted)
        fields.append(JsonField(attribute, name, convert, is_omitted, json_type, marks))
    return tuple(fields)


def fields_to_json(instance: Any) -> dict[str, Any]:
    """Each field under its name in camelCase, in the order of their declaration."""
    return _writer(instance.__class__)(instance)


@cache
def _writer(kind: type) -> Callable[[Any], dict[str, Any]]:
    """Sorts a class's fields once, as most need only be copied and every price comes here."""
    fields = json_fields(kind)
    copied = [(field.name, field.attribute) for field in fields]
    converted = [(field.name, field.convert) for field in fields if field.convert]
    omitted_if_empty = [field.name for field in fields if field.is_omitted_if_empty]

    def write(instance: Any) -> dict[str, Any]:
        json = {name: getattr(instance, attribute) for name, attribute in copied}
        for name, convert in converted:
            if json[name] is not None:
                json[name] = convert(json[name])
        for name in omitted_if_empty:
            if not json[name]:
                del json[name]
        return json

    return write


@cache
def json_type_of(kind: type, optional: Container[str] = ()) -> Any:
    """The TypedDict that `fields_to_json` gives, where the `optional` names may be missing."""
    types = {
        name: NotRequired[json_type] if is_omitted or name in optional else json_type
        for _, name, _, is_omitted, json_type, _ in json_fields(kind)
    }
    return TypedDict(kind.__name__, types)  # type: ignore[operator]


def _json_form(annotation: Any, is_never_null: bool = False) -> tuple[Any, Convert | None]:
    """The type that a value has in JSON, and the function, if any, that takes it there."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Annotated:
        inner, convert = _json_form(arguments[0], is_never_null)
        return Annotated[inner, *arguments[1:]], convert
    if arguments[1:] == (NoneType,):
        inner, convert = _json_form(arguments[0])
        return inner if is_never_null else inner | None, convert
    if origin in (Sequence, list, tuple):
        inner, each = _json_form(arguments[0])
        return list[inner], (lambda items: [*map(each, items)]) if each else list  # type: ignore[valid-type]
    if isinstance(annotation, type) and issubclass(annotation, StrEnum):
        return annotation, str
    if not hasattr(annotation, "__dataclass_fields__"):
        return annotation, None
    own = getattr(annotation, "to_json", fields_to_json)
    returned = typing.get_type_hints(own)["return"]
    return returned if typing.is_typeddict(returned) else json_type_of(annotation), own
