"""Reads what a request brings: its body, its paging and its If-Match."""

import gc
import re

from flask import Response, after_this_request, request
from marshmallow import Schema
from marshmallow.validate import Range
from werkzeug.exceptions import RequestEntityTooLarge

from cpq import exact_json
from cpq.document import fields
from cpq.document.collector import collector_paused
from cpq.document.fields import Json
from cpq.document.project import MAX_DOCUMENT_BYTES
from cpq.errors import Fault, InvalidInputError
from cpq.store.drafts import Expected, TooLargeError
from cpq.store.paging import Window

SMALL_BODY = 256 * 1024
LARGE_BODY = MAX_DOCUMENT_BYTES
_WORTH_COLLECTING = 4 * 1024**2
_MOST_DISCARDED_MEGABYTES = 256


class WindowSchema(fields.Strict):
    limit = fields.Whole(load_default=100, validate=Range(1, 1000))
    offset = fields.Whole(load_default=0, validate=Range(0, 10**9))


def raw_body(limit: int) -> bytes:
    request.max_content_length = limit + 1  # a chunked body is cut off there without a word
    try:
        data = request.get_data(cache=False)
    except RequestEntityTooLarge:
        data = None
    if data is None or len(data) > limit:
        _discard_rest()
        size = f"{limit // 1024**2} MB" if limit >= 1024**2 else f"{limit // 1024} kB"
        raise TooLargeError(f"The request's body may be {size} at most.")
    if len(data) > _WORTH_COLLECTING:
        after_this_request(_collect_garbage)
    return data


def _collect_garbage(response: Response) -> Response:
    """A refusal's traceback holds on to all that was read, and a few in a row fill the memory."""
    if response.status_code >= 400:
        gc.collect()
    return response


def _discard_rest() -> None:
    """A client that is cut off while still sending sees a broken pipe, and never the refusal."""
    for _ in range(_MOST_DISCARDED_MEGABYTES):
        if not request.input_stream.read(1024**2):
            return


def json_body(limit: int = SMALL_BODY, *, optional: bool = False) -> Json:
    """The body as a JSON object, whatever its Content-Type claims."""
    data = raw_body(limit)
    with collector_paused():
        body = {} if optional and not data else exact_json.decode(data)
    if not isinstance(body, dict):
        raise InvalidInputError(Fault("invalid", "", "The request's body must be a JSON object."))
    return body


def check_item_size(item: object) -> None:
    """A calculation may be no larger in a batch than on its own."""
    if len(exact_json.encode(item)) > SMALL_BODY:
        raise TooLargeError(f"One calculation may be {SMALL_BODY // 1024} kB at most.")


def query(schema: Schema) -> Json:
    """The parameters that a schema names. An empty one counts as left out."""
    return fields.load(schema, {name: request.args.get(name) or None for name in schema.fields})


def window() -> Window:
    return Window(**query(WindowSchema()))


def expected_revisions() -> Expected:
    """What If-Match names. Proxies weaken tags and people leave out the quotes: both are read."""
    header = request.headers.get("If-Match")
    if header is None or header.strip() == "*":
        return None
    tags = (re.fullmatch(r'(?:W/)?"?([0-9]{1,18})"?', tag.strip()) for tag in header.split(","))
    return {int(tag[1]) for tag in tags if tag}
