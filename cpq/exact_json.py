"""JSON whose numbers are Decimals both ways, so that no amount passes through a float."""

import json
import operator
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import msgspec

from cpq.errors import CpqError
from cpq.records import DecimalText, SomeRecord

Json = dict[str, Any]
"""A JSON object that nothing has checked. What a schema has checked has a record of its own."""

MAX_NESTING = 64
# A value of three bytes takes a hundred once it is read. A table's row has five to ten values.
MAX_VALUES = 5_000_000
MAX_COLLECTIONS = 2_000_000
# Edits can grow a project past those, but its values have names, and so take room in the text.
_DOCUMENT_BYTES_A_VALUE = 6
_DOCUMENT_BYTES_A_COLLECTION = 16

_DECODER = msgspec.json.Decoder(float_hook=Decimal)
_ONE_BRACKET_KIND = bytes.maketrans(b"{}", b"[]")
_ALL_BUT_MARKS = bytes(set(range(256)) - set(b'[]{},"'))
_PIECE = 1024**2
_TOO_DEEP = f"The JSON is nested more than {MAX_NESTING} levels deep."


class UnreadableError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("unreadable", message)


class SelfEncoding(ABC):
    """A value that has its JSON text at hand, which `encode` then uses."""

    @abstractmethod
    def encoded(self) -> bytes: ...


def _encodable(value: object) -> str | msgspec.Raw:
    if isinstance(value, DecimalText):
        return f"{value:f}"
    if isinstance(value, SelfEncoding):
        return msgspec.Raw(value.encoded())
    raise TypeError(f"JSON cannot hold a {type(value).__name__}.")


_ENCODER = msgspec.json.Encoder(decimal_format="number", enc_hook=_encodable)


def encode(value: object) -> bytes:
    return _ENCODER.encode(value)


def encode_indented(value: object) -> str:
    return msgspec.json.format(encode(value), indent=2).decode()


def decode_trusted(text: str | bytes) -> Any:
    """Read what `encode` wrote."""
    return _DECODER.decode(text)


def decode_record(text: str, kind: type[SomeRecord]) -> SomeRecord:
    """Read a record that `encode` wrote."""
    # The hook is given DecimalText and the text, and calls the one with the other.
    return msgspec.json.Decoder(kind, float_hook=Decimal, dec_hook=operator.call).decode(text)


def decode(data: bytes, *, is_document: bool = False) -> Any:
    """Read JSON from outside: UTF-8, -16 or -32, with or without a byte-order mark.

    A large project document may have more values than other JSON.
    """
    data = _as_utf8(data)
    if not data or data.isspace():
        raise UnreadableError("Expected JSON, but there is nothing to read.")
    room = len(data) if is_document else 0
    _check_limits(
        data,
        max(MAX_VALUES, room // _DOCUMENT_BYTES_A_VALUE),
        max(MAX_COLLECTIONS, room // _DOCUMENT_BYTES_A_COLLECTION),
    )
    try:
        return _DECODER.decode(data)
    except RecursionError:
        raise UnreadableError(_TOO_DEEP) from None
    except (ArithmeticError, msgspec.ValidationError):
        raise UnreadableError("The JSON holds a number that is far too long to read.") from None
    except msgspec.DecodeError as error:
        raise UnreadableError(_explain(error, data)) from None


def _as_utf8(data: bytes) -> bytes:
    if data.isascii() and b"\0" not in data[:4]:
        return data
    try:
        return data.decode(json.detect_encoding(data)).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UnreadableError(
            f"Line {line} is not valid Unicode text. Save the JSON as UTF-8."
        ) from None


def _check_limits(data: bytes, most_values: int, most_collections: int) -> None:
    """From the punctuation alone, before any of it is read into memory."""
    if len(data) < MAX_VALUES and data.count(b"[") + data.count(b"{") <= MAX_NESTING:
        return
    brackets, values, collections = bytearray(), 1, 0
    for marks in _marks_outside_texts(data):
        opened = marks.count(b"[")
        collections += opened
        values += marks.count(b",") + opened
        brackets += marks.replace(b",", b"")
        if values > most_values or collections > most_collections:
            break
    if _is_too_deep(bytes(brackets)):
        raise UnreadableError(_TOO_DEEP)
    if values > most_values or collections > most_collections:
        raise UnreadableError(
            f"The JSON is too large: it may have {most_values:,} values at most, "
            f"of which {most_collections:,} may be lists and objects."
        )


def _marks_outside_texts(data: bytes) -> Iterator[bytes]:
    """Commas and brackets, all made square, a piece at a time."""
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    is_in_text = False
    for start in range(0, len(data), _PIECE):
        marks = data[start : start + _PIECE].translate(_ONE_BRACKET_KIND, _ALL_BUT_MARKS)
        parts = marks.replace(b'""', b"").split(b'"')
        yield b"".join(parts[is_in_text::2])
        is_in_text ^= len(parts) % 2 == 0


def _is_too_deep(brackets: bytes) -> bool:
    if b"[" * (MAX_NESTING + 1) in brackets:
        return True
    for _ in range(MAX_NESTING):
        if b"[]" not in brackets:
            break
        brackets = brackets.replace(b"[]", b"")  # each pass peels off the innermost level
    return b"[]" in brackets


def _explain(error: msgspec.DecodeError, data: bytes) -> str:
    reason = str(error).removeprefix("JSON is malformed: ")
    place = re.search(r" \(byte (\d+)\)$", reason)
    if not place:
        return f"This is not valid JSON: {reason.lower()}."
    before = data[: int(place[1])].decode(errors="ignore")
    line, column = before.count("\n") + 1, len(before) - before.rfind("\n")
    return f"This is not valid JSON: {reason[: place.start()]} at line {line}, column {column}."
