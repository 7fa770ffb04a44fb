"""Reads a request's body, query, paging and If-Match header, within the size limits."""

import gc
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NoReturn

from flask import Response, after_this_request, request
from marshmallow import Schema
from marshmallow.validate import Range
from werkzeug.exceptions import ClientDisconnected

from cpq import exact_json
from cpq.document import document_file, fields
from cpq.document.document_file import MAX_DOCUMENT_BYTES, DocumentFile, OversizeError
from cpq.document.gc_pause import gc_paused
from cpq.errors import Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.store.db.paging import Window
from cpq.store.projects.drafts import Expected, TooLargeError

SMALL_BODY = 256 * 1024
LARGE_BODY = MAX_DOCUMENT_BYTES
_PIECE = 64 * 1024
_WORTH_COLLECTING = 4 * 1024**2
_MOST_DISCARDED = 256 * 1024**2


class WindowSchema(fields.Strict):
    limit = fields.Whole(load_default=100, validate=Range(1, 1000))
    offset = fields.Whole(load_default=0, validate=Range(0, 10**9))


def raw_body(limit: int) -> bytes:
    data, stated = bytearray(), request.content_length or 0
    if stated <= limit:
        for piece in _pieces():
            data += piece
            if len(data) > limit:
                break
    if max(stated, len(data)) > limit:
        size = f"{limit // 1024**2} MB" if limit >= 1024**2 else f"{limit // 1024} kB"
        _refuse_as_too_large(f"The request's body may be {size} at most.")
    if len(data) > _WORTH_COLLECTING:
        after_this_request(_collect_garbage)
    return bytes(data)


def file_body() -> DocumentFile:
    """Read a body that holds a document, whose pictures do not count towards the limit."""
    try:
        file = document_file.read_pieces(_pieces())
    except OversizeError as error:
        _refuse_as_too_large(error.message)
    if file.pictures or len(file.data) > _WORTH_COLLECTING:
        after_this_request(_collect_garbage)
    return file


def _collect_garbage(response: Response) -> Response:
    """Free a refused body: the traceback holds on to it, and a few in a row fill the memory."""
    if response.status_code >= 400:
        gc.collect()
    return response


def _refuse_as_too_large(message: str) -> NoReturn:
    with suppress(ClientDisconnected):
        discard_body()  # or a client that is still sending sees a broken pipe, not the refusal
    raise TooLargeError(message)


def discard_body() -> None:
    discarded = 0
    for piece in _pieces():
        discarded += len(piece)
        if discarded > _MOST_DISCARDED:
            return


def _pieces() -> Iterator[bytes]:
    """Yield the body in pieces. If it ends early, this raises ClientDisconnected."""
    return iter(partial(request.stream.read, _PIECE), b"")


def json_body(limit: int = SMALL_BODY, *, optional: bool = False) -> Json:
    """Read the body as a JSON object, whatever its Content-Type claims."""
    data = raw_body(limit)
    with gc_paused():
        return {} if optional and not data else _as_object(exact_json.decode(data))


def document_body() -> Json:
    """Read the body as a project document, or some of its fields."""
    file = file_body()
    with gc_paused():
        return _as_object(file.decode())


def _as_object(body: object) -> Json:
    if not isinstance(body, dict):
        raise InvalidInputError(Fault("invalid", "", "The request's body must be a JSON object."))
    return body


def query(schema: Schema) -> Json:
    """Read the query parameters that a schema names. An empty one counts as left out."""
    return fields.load(schema, {name: request.args.get(name) or None for name in schema.fields})


def window() -> Window:
    """Read which page of a list is asked for, from `limit` and `offset`."""
    return Window(**query(WindowSchema()))


def expected_revisions() -> Expected:
    """Read the revisions in If-Match, also where a proxy weakened them or quotes are missing."""
    header = request.headers.get("If-Match")
    if header is None or header.strip() == "*":
        return None
    tags = (re.fullmatch(r'(?:W/)?"?([0-9]{1,18})"?', tag.strip()) for tag in header.split(","))
    return {int(tag[1]) for tag in tags if tag}
