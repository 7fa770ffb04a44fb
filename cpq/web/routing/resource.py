"""Declares a route once: its path, who may call it, and how OpenAPI describes it."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from http import HTTPStatus
from typing import Any

from flask import Response
from flask_smorest import Blueprint
from marshmallow import Schema, fields

from cpq.document.fields import Json
from cpq.web.access import Access, require
from cpq.web.routing.incoming import WindowSchema, discard_body
from cpq.web.routing.replies import json_response

View = Callable[..., Json | Response]
Shape = type[Schema] | Schema | Mapping[str, Any]

FILE: Shape = {"type": "string", "format": "binary"}

_IF_MATCH = {
    "in": "header",
    "name": "If-Match",
    "schema": {"type": "string"},
    "description": "The draft's revision, from an ETag. If it has moved on, the reply is 412.",
}


class Resource:
    def __init__(self, name: str, description: str, prefix: str = "/api/v1") -> None:
        self.blueprint = Blueprint(name, __name__, url_prefix=prefix, description=description)

    def route(
        self,
        request_line: str,
        access: Access,
        *,
        query: type[Schema] | None = None,
        body: Shape | None = None,
        reply: Mapping[str, fields.Field[Any]] | None = None,
        download: Shape | None = None,
        media_types: Iterable[str] = (),
        status: int = 200,
        name: str | None = None,
        summary: str | None = None,
    ) -> Callable[[View], View]:
        """Serve, say, "GET /projects". The view returns the reply's fields, less `success`.

        A reply with a `revision` carries it as its ETag. A `download` is a bare file.
        `media_types` are the others that the reply may come in.
        """
        method, _, path = request_line.partition(" ")
        reply = reply or {}

        def register(view: View) -> View:
            @wraps(view)
            def serve(**path_values: object) -> Response:
                require(access)
                if body is None and method != "GET":
                    discard_body()  # a request that was cut off must not act
                result = view(**path_values)
                if isinstance(result, Response):
                    return result
                response = json_response({"success": True, **result}, status)
                if "revision" in result:
                    response.headers["ETag"] = f'"{result["revision"]}"'
                return response

            operation_id = name or view.__name__
            operation = _operation(operation_id, method, body, reply, status)
            operation["security"] = [] if access is Access.ANYONE else [{"key": []}]
            if query:
                operation["parameters"].append({"in": "query", "schema": query})
            if download:
                operation["responses"][str(status)] |= _content(download)
            for media_type in media_types:
                operation["responses"][str(status)]["content"][media_type] = {"schema": {}}
            if summary:
                operation["summary"] = summary
            serve._apidoc = {"manual_doc": operation}  # type: ignore[attr-defined]
            self.blueprint.add_url_rule(path, operation_id, serve, methods=[method])
            return view

        return register


def _operation(
    name: str, method: str, body: Shape | None, reply: Mapping[str, fields.Field[Any]], status: int
) -> Json:
    title = name.title().replace("_", "") + "Reply"
    reply_schema = Schema.from_dict({"success": fields.Boolean(required=True), **reply}, name=title)
    operation: Json = {
        "operationId": name,
        "parameters": [],
        "responses": {
            str(status): {"description": HTTPStatus(status).phrase, **_content(reply_schema)},
            "default": {"$ref": "#/components/responses/Failure"},
        },
    }
    if body is not None:
        operation["requestBody"] = {"required": True, **_content(body)}
    if "pagination" in reply:
        operation["parameters"].append({"in": "query", "schema": WindowSchema})
    if method != "GET" and "revision" in reply and reply["revision"].required:
        operation["parameters"].append(_IF_MATCH)
    return operation


def _content(shape: Shape) -> Json:
    media_type = "application/octet-stream" if shape is FILE else "application/json"
    return {"content": {media_type: {"schema": shape}}}
