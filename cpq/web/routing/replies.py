"""The two shapes of a JSON reply."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from flask import Response

from cpq import exact_json
from cpq.document.fields import Json
from cpq.errors import CpqError
from cpq.pricing.result import ConfigurationError
from cpq.store.db.paging import Page

Row = TypeVar("Row")


def json_response(body: Mapping[str, Any], status: int = 200) -> Response:
    # Passed through as a plain list, which the server sends in one step and not as a stream.
    data = exact_json.encode(body)
    return Response(data, status, content_type="application/json", direct_passthrough=True)


def failure(error: CpqError) -> Json:
    body: Json = {"success": False, "error": error.to_json()}
    if isinstance(error, ConfigurationError):
        body |= {"configuration": error.configuration, "availability": error.availability}
    return body


def paged(name: str, page: Page[Row], to_json: Callable[[Row], Json]) -> Json:
    pagination = {"limit": page.window.limit, "offset": page.window.offset, "total": page.total}
    return {name: [to_json(row) for row in page.rows], "pagination": pagination}
