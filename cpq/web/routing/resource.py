"""Declares a route once: its path, who may call it, and how OpenAPI describes it."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from http import HTTPStatus
from typing import Any, TypeVar, get_args, get_type_hints, is_typeddict

import msgspec
from flask import Response
from flask_smorest import Blueprint
from marshmallow import Schema, fields

from cpq.document.fields import Json
from cpq.records import SCHEMA_REFERENCE, Record
from cpq.web.access import Access, require
from cpq.web.routing.incoming import WindowSchema, discard_body
from cpq.web.routing.replies import success_response

View = TypeVar("View", bound=Callable[..., object])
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
        self.replies: dict[str, type | None] = {}
        """By the name of its schema, the record that each route replies with."""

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
        """Serve, say, "GET /projects". The view's return annotation declares the reply.

        It returns a Record or a TypedDict, which is sent with `success` added; None; or a Response.
        A reply with a `revision` carries it as its ETag. A `download` is a bare file.
        `media_types` are the others that the reply may come in.
        """
        method, _, path = request_line.partition(" ")

        def register(view: View) -> View:
            @wraps(view)
            def serve(**path_values: object) -> Response:
                require(access)
                if body is None and method != "GET":
                    discard_body()  # a request that was cut off must not act
                result = view(**path_values)
                if isinstance(result, Response):
                    return result
                response = success_response(result, status)
                revision = (
                    result.get("revision")
                    if isinstance(result, dict)
                    else getattr(result, "revision", None)
                )
                if revision:
                    response.headers["ETag"] = f'"{revision}"'
                return response

            operation_id = name or view.__name__
            record = _returned_by(view)
            schema_name = operation_id.title().replace("_", "") + "Reply"
            if reply:
                schema: Shape = Schema.from_dict(
                    {"success": fields.Boolean(required=True), **reply}, name=schema_name
                )
                required = [name for name, field in reply.items() if field.required]
            else:
                self.replies[schema_name] = record
                schema = {"$ref": SCHEMA_REFERENCE.format(name=schema_name)}
                required = _required_fields(record)
            operation = _operation(operation_id, method, body, schema, required, status)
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


def _returned_by(view: Callable[..., object]) -> type | None:
    annotation = get_type_hints(view)["return"]
    kinds = [kind for kind in get_args(annotation) or [annotation] if isinstance(kind, type)]
    return next((kind for kind in kinds if issubclass(kind, Record) or is_typeddict(kind)), None)


def _required_fields(reply: type | None) -> list[str]:
    if reply and issubclass(reply, Record):
        return [field.name for field in msgspec.structs.fields(reply) if field.required]
    return list(getattr(reply, "__required_keys__", ()))


def _operation(
    name: str, method: str, body: Shape | None, reply: Shape, reply_fields: list[str], status: int
) -> Json:
    operation: Json = {
        "operationId": name,
        "parameters": [],
        "responses": {
            str(status): {"description": HTTPStatus(status).phrase, **_content(reply)},
            "default": {"$ref": "#/components/responses/Failure"},
        },
    }
    if body is not None:
        operation["requestBody"] = {"required": True, **_content(body)}
    if "pagination" in reply_fields:
        operation["parameters"].append({"in": "query", "schema": WindowSchema})
    if method != "GET" and "revision" in reply_fields:
        operation["parameters"].append(_IF_MATCH)
    return operation


def _content(shape: Shape) -> Json:
    media_type = "application/octet-stream" if shape is FILE else "application/json"
    return {"content": {media_type: {"schema": shape}}}
