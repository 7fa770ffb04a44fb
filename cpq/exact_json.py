"""JSON whose numbers are Decimals both ways, so that no amount passes through a float."""

import json
import re
from decimal import Decimal
from typing import Any

import msgspec

from cpq.errors import CpqError

MAX_NESTING = 64

_DECODER = msgspec.json.Decoder(float_hook=Decimal)
_ENCODER = msgspec.json.Encoder(decimal_format="number")
_STRING = re.compile(rb'"[^"\\]*+(?:\\.[^"\\]*+)*+"?', re.DOTALL)
_ONE_BRACKET_KIND = bytes.maketrans(b"{}", b"[]")
_ALL_BUT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class UnreadableError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("unreadable", message)


def encode(value: object) -> bytes:
    return _ENCODER.encode(value)


def encode_indented(value: object) -> str:
    return msgspec.json.format(encode(value), indent=2).decode()


def decode_trusted(text: str) -> Any:
    """Read what `encode` wrote."""
    return _DECODER.decode(text)


def decode(data: bytes) -> Any:
    """Read JSON from outside: UTF-8, -16 or -32, with or without a byte-order mark."""
    data = _as_utf8(data)
    if not data.strip():
        raise UnreadableError("Expected JSON, but there is nothing to read.")
    too_deep = UnreadableError(f"The JSON is nested more than {MAX_NESTING} levels deep.")
    if _is_too_deep(data):
        raise too_deep
    try:
        return _DECODER.decode(data)
    except RecursionError:
        raise too_deep from None
    except (ArithmeticError, msgspec.ValidationError):
        raise UnreadableError("The JSON holds a number that is far too long to read.") from None
    except msgspec.DecodeError as error:
        raise UnreadableError(_explain(error, data)) from None


def _as_utf8(data: bytes) -> bytes:
    try:
        return data.decode(json.detect_encoding(data)).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UnreadableError(
            f"Line {line} is not valid Unicode text. Save the JSON as UTF-8."
        ) from None


def _is_too_deep(data: bytes) -> bool:
    if data.count(b"[") + data.count(b"{") <= MAX_NESTING:
        return False
    brackets = _STRING.sub(b"", data).translate(_ONE_BRACKET_KIND, _ALL_BUT_BRACKETS)
    for _ in range(MAX_NESTING):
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
