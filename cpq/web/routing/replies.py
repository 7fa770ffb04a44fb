"""Writes the API's two kinds of JSON reply: a success and a failure."""

import gzip
from urllib.parse import quote

from flask import Response, request
from msgspec import UNSET, UnsetType

from cpq import exact_json
from cpq.errors import CpqError, Problem
from cpq.pricing.configuration import Availability, ConfigurationJson
from cpq.pricing.result import ConfigurationError
from cpq.records import Record

_WORTH_COMPRESSING = 4096


class Failure(Record):
    success: bool
    error: Problem
    configuration: ConfigurationJson | UnsetType = UNSET
    """With `availability`, it comes where a configuration was refused."""
    availability: Availability | UnsetType = UNSET


def success_body(reply: object) -> bytes:
    """Encode a reply's fields after `"success": true`."""
    fields = exact_json.encode(reply or {})[1:]
    return b'{"success":true' + (b"" if fields == b"}" else b",") + fields


def success_response(reply: object, status: int = 200) -> Response:
    return _response(success_body(reply), status)


def failure_response(error: CpqError, status: int) -> Response:
    return _response(exact_json.encode(failure(error)), status)


def download(name: str, content: str | bytes, media_type: str) -> Response:
    """Return a file for the browser to save under this name."""
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, content_type=media_type, headers={"Content-Disposition": disposition})


def compress(response: Response) -> Response:
    """Gzip a large reply, for a caller that accepts that."""
    response.vary.add("Accept-Encoding")
    if (response.content_length or 0) > _WORTH_COMPRESSING and request.accept_encodings["gzip"]:
        response.set_data(gzip.compress(response.get_data(), compresslevel=1))
        response.content_encoding = "gzip"
    return response


def _response(data: bytes, status: int) -> Response:
    # Passed through as a plain list, which the server sends in one step and not as a stream.
    return Response(data, status, content_type="application/json", direct_passthrough=True)


def failure(error: CpqError) -> Failure:
    if isinstance(error, ConfigurationError):
        return Failure(False, error.to_json(), error.configuration, error.availability)
    return Failure(False, error.to_json())
