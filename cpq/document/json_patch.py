"""Applies a JSON Patch (RFC 6902) to a document, and works out the one between two documents."""

import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Annotated, Any, Literal, get_args

from msgspec import UNSET, Meta, UnsetType, field

from cpq.document.row_chunks import ChunkedRows
from cpq.errors import ConflictError, Fault, InvalidInputError, listed, quoted
from cpq.exact_json import Json
from cpq.records import Record

Verb = Literal["add", "remove", "replace", "move", "test"]

_MOST_STEPS = 16
_POINTER = re.compile(rf"(?:/(?:[^/~]|~[01])*+){{1,{_MOST_STEPS}}}")
_POSITION = re.compile(r"0|[1-9][0-9]{0,8}")
_LISTS = list, ChunkedRows


class PatchOperation(Record):
    op: Verb
    path: Annotated[str, Meta(description="A JSON Pointer, such as /pricingBlocks/0/name.")]
    value: Any = UNSET
    source: Annotated[str, Meta(description="What to move, in the same list.")] | UnsetType = field(
        default=UNSET, name="from"
    )


class _BadOperationError(Exception):
    """Its arguments are the operation's field, and what is wrong with it."""


def apply(document: Json, operations: object) -> Json:
    """The patched document. The original is left alone, and shares all that was not touched."""
    if not isinstance(operations, list):
        raise InvalidInputError(Fault("invalid", "", "Expected a list of operations."))
    patcher = _Patcher(document)
    for number, operation in enumerate(operations):
        try:
            patcher.apply(operation)
        except _BadOperationError as error:
            name, reason = error.args
            path = f"[{number}].{name}".removesuffix(".")
            message = f"In operation {number + 1}: {reason}"
            raise InvalidInputError(Fault("invalid-patch", path, message)) from None
    return patcher.document


def diff(before: Any, after: Any, path: str = "") -> Iterator[PatchOperation]:
    """The operations from one value to another. A number equals the text of its digits."""
    if before is after:  # not ==, by which a nested true would equal 1
        return
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            inner = f"{path}/{key.replace('~', '~0').replace('/', '~1')}"
            if key not in after:
                yield PatchOperation("remove", inner)
            elif key not in before:
                yield PatchOperation("add", inner, after[key])
            else:
                yield from diff(before[key], after[key], inner)
    elif isinstance(before, _LISTS) and isinstance(after, _LISTS) and len(before) == len(after):
        old, new = ChunkedRows.of(before), ChunkedRows.of(after)
        for (n, was), (_, now) in zip(old.unshared_with(new), new.unshared_with(old), strict=True):
            yield from diff(was, now, f"{path}/{n}")
    elif not _is_same(before, after):
        yield PatchOperation("replace", path, after)


def _is_same(before: object, after: object) -> bool:
    if type(after) in (int, Decimal) and not isinstance(before, bool):
        return before in (after, str(after))
    return type(before) is type(after) and before == after


class _Patcher:
    def __init__(self, document: Json) -> None:
        self.document = document.copy()
        self._copies: dict[int, object] = {}
        """By id, the lists and objects that are this patcher's own to change."""

    def apply(self, operation: object) -> None:
        if not isinstance(operation, dict):
            raise _BadOperationError("", "Expected an object with op and path.")
        verb, steps = operation.get("op"), _steps(operation, "path")
        if verb not in get_args(Verb):
            raise _BadOperationError("op", f"Its op must be {listed(get_args(Verb), 'or')}.")
        if verb not in ("remove", "move") and "value" not in operation:
            raise _BadOperationError("value", "It needs a value.")
        owner, value = self._own(steps[:-1]), operation.get("value")
        if verb == "move":
            source = _steps(operation, "from")
            if source[:-1] != steps[:-1] or not isinstance(owner, _LISTS):
                raise _BadOperationError("from", "An item can be moved only within its list.")
            value = owner.pop(_key(owner, source[-1], "from"))
        key = _key(owner, steps[-1], "path", is_new=verb in ("add", "move"))
        if verb == "test":
            if any(diff(value, owner[key])):
                message = f"The value at {quoted(operation['path'])} is not the one expected."
                raise ConflictError("test-failed", message)
        elif verb == "remove":
            del owner[key]
        elif verb == "replace" or isinstance(owner, dict):
            owner[key] = value
        else:
            owner.insert(key, value)

    def _own(self, steps: Iterable[str]) -> Any:
        """The value at a path, which is copied along with all that leads to it."""
        value: Any = self.document
        for step in steps:
            owner, key = value, _key(value, step, "path")
            value = owner[key]
            if isinstance(value, (dict, *_LISTS)) and id(value) not in self._copies:
                owner[key] = value = value.copy()
                self._copies[id(value)] = value
        return value


def _steps(operation: Json, name: str) -> list[str]:
    pointer = operation.get(name)
    if not isinstance(pointer, str) or not _POINTER.fullmatch(pointer):
        reason = f"Its {name} must be like /pricingBlocks/0/name, with 1 to {_MOST_STEPS} steps."
        raise _BadOperationError(name, reason)
    return [step.replace("~1", "/").replace("~0", "~") for step in pointer.split("/")[1:]]


def _key(owner: object, step: str, name: str, *, is_new: bool = False) -> Any:
    """What a step names in an object or a list. A new item may also go at a list's end."""
    if isinstance(owner, _LISTS):
        length = len(owner)
        position = length if step == "-" else int(step) if _POSITION.fullmatch(step) else -1
        if 0 <= position < length + is_new:
            return position
        raise _BadOperationError(name, f"A list of {length:,} has no position {quoted(step)}.")
    if isinstance(owner, dict) and (is_new or step in owner):
        return step
    raise _BadOperationError(name, f"There is no field {quoted(step)} at that place.")
