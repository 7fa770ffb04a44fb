"""The marshmallow fields and the base schema that documents are read with."""

import re
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping, MutableSequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar, cast

from babel.numbers import is_currency
from marshmallow import EXCLUDE, Schema, ValidationError, fields, pre_load, validates_schema
from marshmallow.utils import is_collection
from marshmallow.validate import Length, OneOf

from cpq import exact_json
from cpq.errors import Fault, InvalidInputError, did_you_mean, quoted
from cpq.exact_json import Json
from cpq.formula.numbers import NumberError, read_number
from cpq.pricing.model.options import read_value

NumberJson = Decimal | int
"""Stored JSON gives whole numbers back as ints."""
FormulaJson = str | list[dict[str, str]]
"""Text or tokens. In a document's stored form it is always tokens."""
RecordT = TypeVar("RecordT")

MAX_FAULTS = 100
MAX_VARIANTS = 10_000
ID_PATTERN = re.compile(r"(?!\.+$)[^\x00-\x1f\x7f/\\{}\ud800-\udfff]{1,100}")
ID_RULE = "An id has 1 to 100 characters, and no slash, brace or control character."
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class Strict(Schema):
    """Refuses unknown fields, as a misspelt one would be a setting silently lost. Null is unset."""

    error_messages: ClassVar = {"type": "Expected an object."}  # type: ignore[misc]

    class Meta:
        unknown = EXCLUDE

    @pre_load
    def _drop_nulls(self, data: object, **_: object) -> object:
        if not isinstance(data, Mapping):
            return data
        return {name: value for name, value in data.items() if value is not None}

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _refuse_unknown(self, _data: object, original: object, **_: object) -> None:
        if not isinstance(original, Mapping):
            return
        unknown = [k for k, v in original.items() if k not in self.fields and v is not None]
        if unknown:
            hints = {str(name): did_you_mean(str(name), self.fields) for name in unknown[:20]}
            raise ValidationError({name: [f"Unknown field.{hint}"] for name, hint in hints.items()})


class RecordSchema(Strict, Generic[RecordT]):
    """A schema with the TypedDict that it gives. A test holds the two to the same keys."""

    def check(self, data: object) -> RecordT:
        """The record, or InvalidInputError with every fault."""
        return cast(RecordT, load(self, data))


def load(schema: Schema, data: object) -> Json:
    """What the schema makes of the data, or InvalidInputError with every fault."""
    try:
        loaded: Json = schema.load(data)  # type: ignore[arg-type]
    except ValidationError as error:
        raise InvalidInputError(*list(_faults(error.messages, ""))[:MAX_FAULTS]) from None
    return loaded


def _faults(messages: object, path: str) -> Iterator[Fault]:
    if isinstance(messages, dict):
        for name, inner in messages.items():
            step = f"[{name}]" if isinstance(name, int) else f".{name}"
            yield from _faults(inner, path if name == "_schema" else path + step)
    elif isinstance(messages, list):
        for message in messages:
            yield from _faults(message, path)
    else:
        path = path.removeprefix(".")
        place = f"{path}: " if path else ""
        yield Fault("invalid", path, f"{place}{messages}", place=place)


def new_id(prefix: str) -> str:
    return f"{prefix}_{secrets.token_hex(5)}"


def is_id(text: object) -> bool:
    return isinstance(text, str) and ID_PATTERN.fullmatch(text) is not None


def checked_by(is_valid: Callable[[Any], object], message: str) -> Callable[[Any], None]:
    """A validator. `{}` in the message stands for the value."""

    def validate(value: object) -> None:
        if not is_valid(value):
            raise ValidationError(message.replace("{}", quoted(value)))

    return validate


positive = checked_by(lambda number: number > 0, "Must be above 0.")


def about(description: str) -> dict[str, str]:
    """A field's `metadata`, which describes it in OpenAPI."""
    return {"description": description}


def one_of(choices: Any) -> OneOf:
    return OneOf([str(choice) for choice in choices], error="Must be one of: {choices}.")


class Text(fields.String):
    default_error_messages = {"invalid": "Expected text.", "required": "This is required."}

    def __init__(self, longest: int = 200, blank: bool = True, **options: Any) -> None:
        super().__init__(**options)
        self.blank = blank
        self.validators.insert(0, Length(max=longest, error="May have {max} characters at most."))

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        text = super()._deserialize(value, attr, data, **kwargs)
        if _UNSTORABLE.search(text):
            raise ValidationError("Holds a character that is not text.")
        if not self.blank and not text.strip():
            raise ValidationError("May not be blank.")
        return text


class Id(Text):
    def __init__(self, prefix: str | None = None, **options: Any) -> None:
        super().__init__(validate=checked_by(is_id, ID_RULE), **options)
        if prefix:
            self.load_default = lambda: new_id(prefix)


class Email(Text):
    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        email = super()._deserialize(value, attr, data, **kwargs).strip().lower()
        is_email = re.compile(r"[^@\s]+@[^@\s]+").fullmatch
        checked_by(is_email, "{} is not an email address.")(email)
        return email


class Value(Text):
    """A variant's value."""

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        try:
            return super()._deserialize(read_value(value), attr, data, **kwargs)
        except ValueError as error:
            raise ValidationError(str(error)) from None


class Currency(Text):
    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> str:
        code = super()._deserialize(value, attr, data, **kwargs).upper()
        checked_by(is_currency, "{} is not a currency code such as USD or EUR.")(code)
        return code


class Flag(fields.Boolean):
    default_error_messages = {"invalid": "Expected true or false."}

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> bool:
        if not isinstance(value, bool):
            raise self.make_error("invalid")
        return value


class Number(fields.Field[Decimal]):
    default_error_messages = {"required": "This is required."}

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.metadata = {"type": "number", **self.metadata}

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Decimal:
        try:
            return read_number(value)
        except NumberError as error:
            raise ValidationError(str(error)) from None


class Whole(fields.Integer):
    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> int:
        number = Number().deserialize(value)
        if number != int(number):
            raise ValidationError("Expected a whole number.")
        return int(number)


def _read_each(items: Iterable[tuple[object, Any]], read: Callable[[Any], Any]) -> list[Any]:
    """Stops at as many faults as are reported, where marshmallow would gather millions."""
    results, messages, count = [], {}, 0
    for place, item in items:
        try:
            results.append(read(item))
        except ValidationError as error:
            messages[place] = error.messages
            count += len(list(_faults(error.messages, "")))
            if count >= MAX_FAULTS:
                break
    if messages:
        raise ValidationError(messages)
    return results


class MapOf(fields.Dict):
    """An object with any keys. Its errors have the key's path, with no "key" or "value" step."""

    default_error_messages = {"invalid": "Expected an object."}

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        if not isinstance(value, Mapping):
            raise self.make_error("invalid")

        def read(entry: tuple[object, object]) -> tuple[Any, Any]:
            key, item = entry
            return (
                self.key_field.deserialize(key, **kwargs) if self.key_field else key,
                self.value_field.deserialize(item, **kwargs) if self.value_field else item,
            )

        return dict(_read_each(((str(entry[0]), entry) for entry in value.items()), read))


@dataclass(frozen=True, slots=True)
class Checked:
    """Marks an item of a list as loaded before, so that it is passed on as it is."""

    part: object


class ListOf(fields.List[Any]):
    """A list whose length is checked before its items are read."""

    default_error_messages = {"invalid": "Expected a list."}

    def __init__(self, item: fields.Field[Any], longest: int, **options: Any) -> None:
        super().__init__(item, **options)
        self.longest = longest
        self.metadata = {"maxItems": longest, **self.metadata}

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> list[Any]:
        if isinstance(value, MutableSequence) and len(value) > self.longest:
            raise ValidationError(f"May have {self.longest:,} entries at most, not {len(value):,}.")
        return self._read_items(value, attr, data, **kwargs)

    def _read_items(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> list[Any]:
        if not is_collection(value):
            raise self.make_error("invalid")
        read = partial(self.inner.deserialize, **kwargs)
        return _read_each(enumerate(value), lambda it: it.part if type(it) is Checked else read(it))


class UncheckedList(ListOf):
    """A list that is passed on as it is. Its item field only describes the items, for OpenAPI."""

    def _read_items(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        if not isinstance(value, (list, exact_json.SelfEncoding)):
            raise self.make_error("invalid")
        return value


class FormulaSource(fields.Field[Any]):
    """Text or tokens. Compiling the document checks it, and leaves tokens."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        tokens = {"type": "array", "items": {"$ref": "#/components/schemas/Token"}}
        self.metadata = {"oneOf": [tokens, {"type": "string"}], **self.metadata}

    def _deserialize(self, value: Any, attr: Any, data: Any, **kwargs: Any) -> Any:
        if isinstance(value, str):
            if _UNSTORABLE.search(value):
                raise ValidationError("Holds a character that is not text.")
            return value
        if isinstance(value, list):
            return value
        raise ValidationError("Expected a formula, as text or as a list of tokens.")
