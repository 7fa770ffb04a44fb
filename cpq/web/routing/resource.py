"""Declares a route once: its path, who may call it, and how OpenAPI describes it."""

from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from http import HTTPStatus
from types import GenericAlias, NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints, is_typeddict

import msgspec
from flask import Response
from flask_smorest import Blueprint
from marshmallow import Schema

from cpq.exact_json import Json
from cpq.records import SCHEMA_REFERENCE, Record
from cpq.store.db.paging import Page, Pagination
from cpq.web.access import Access, require
from cpq.web.routing.incoming import WindowSchema, discard_body
from cpq.web.routing.progress_lines import NDJSON
from cpq.web.routing.replies import success_response

View = TypeVar("View", bound=Callable[..., object])
Shape = type[Schema] | Schema | Mapping[str, Any]
"""What describes a body: a marshmallow schema, or JSON Schema."""

FILE: Shape = {"type": "string", "format": "binary"}

_IF_MATCH = {
    "in": "header",
    "name": "If-Match",
    "schema": {"type": "string"},
    "description": "The draft's revision, from an ETag. If it has moved on, the reply is 412.",
}


class Resource:
    """A group of routes, which is one section of the API reference."""

    def __init__(self, name: str, description: str, prefix: str = "/api/v1") -> None:
        self.blueprint = Blueprint(name, __name__, url_prefix=prefix, description=description)
        self.replies: dict[str, type | None] = {}
        """By the name of its schema, the record that each route replies with."""
        self.progress_types: list[type[Record]] = []

    def route(
        self,
        request_line: str,
        access: Access,
        *,
        query: type[Schema] | None = None,
        body: Shape | None = None,
        field: str | None = None,
        progress: type[Record] | None = None,
        download: Shape | None = None,
        media_types: Iterable[str] = (),
        status: int = 200,
        name: str | None = None,
        summary: str | None = None,
    ) -> Callable[[View], View]:
        """Serve, say, "GET /projects". The view's return annotation declares the reply.

        It returns a Record or a TypedDict, which is sent with `success` added; None; or a Response.
        With `field`, it returns the value of the reply's one field; a Page adds its `pagination`.
        A reply with a `revision` carries it as its ETag. `progress` is what a stream's lines hold
        before the reply. A `download` is a bare file, which may also come in these `media_types`.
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
                if field:
                    result = _reply_with(field, result)
                response = success_response(result, status)
                if revision := _revision_of(result):
                    response.headers["ETag"] = f'"{revision}"'
                return response

            operation_id = name or view.__name__
            reply = _record_with(field, view) if field else _declared_reply(view, bool(download))
            if download:
                content: Json = _content(download) | {kind: {"schema": {}} for kind in media_types}
            else:
                schema_name = operation_id.title().replace("_", "") + "Reply"
                self.replies[schema_name] = reply
                content = _content(_reference(schema_name))
            if progress:
                self.progress_types.append(progress)
                line = {"type": "object", "properties": {"progress": _reference(progress.__name__)}}
                content[NDJSON] = {"schema": line}
            operation = _operation(operation_id, method, body, content, reply, status)
            operation["security"] = [] if access is Access.ANYONE else [{"key": []}]
            if query:
                operation["parameters"].append({"in": "query", "schema": query})
            if summary:
                operation["summary"] = summary
            serve._apidoc = {"manual_doc": operation}  # type: ignore[attr-defined]
            self.blueprint.add_url_rule(path, operation_id, serve, methods=[method])
            return view

        return register


def _declared_reply(view: Callable[..., object], is_download: bool) -> type | None:
    """Return the record in a view's return annotation. Refuse one that OpenAPI cannot describe."""
    annotation = get_type_hints(view).get("return")
    kinds = set(get_args(annotation)) if isinstance(annotation, UnionType) else {annotation}
    if kinds == {Response if is_download else NoneType}:
        return None
    match list(kinds - {Response}):
        case [type() as kind] if issubclass(kind, Record) or is_typeddict(kind):
            return kind
    raise TypeError(f"Annotate {view.__name__} to return a Record, a TypedDict or None.")


def _record_with(field: str, view: Callable[..., object]) -> type:
    """Declare the reply that `_reply_with` makes of what a view returns."""
    kind = get_type_hints(view, include_extras=True)["return"]
    fields = [(field, kind)]
    if get_origin(kind) is Page:
        fields = [(field, GenericAlias(list, get_args(kind))), ("pagination", Pagination)]
    return msgspec.defstruct(view.__name__, fields, bases=(Record,))


def _reply_with(field: str, value: object) -> Json:
    if isinstance(value, Page):
        return {field: value.rows, "pagination": value.pagination}
    return {field: value}


def _revision_of(reply: object) -> int | None:
    found = reply.get("revision") if isinstance(reply, dict) else getattr(reply, "revision", None)
    return found if isinstance(found, int) else None


def _required_fields(reply: type | None) -> list[str]:
    if reply and issubclass(reply, Record):
        return [field.name for field in msgspec.structs.fields(reply) if field.required]
    return list(getattr(reply, "__required_keys__", ()))


def _operation(
    name: str, method: str, body: Shape | None, content: Json, reply: type | None, status: int
) -> Json:
    reply_fields = _required_fields(reply)
    operation: Json = {
        "operationId": name,
        "parameters": [],
        "responses": {
            str(status): {"description": HTTPStatus(status).phrase, "content": content},
            "default": {"$ref": "#/components/responses/Failure"},
        },
    }
    if body is not None:
        operation["requestBody"] = {"required": True, "content": _content(body)}
    if "pagination" in reply_fields:
        operation["parameters"].append({"in": "query", "schema": WindowSchema})
    if method != "GET" and "revision" in reply_fields:
        operation["parameters"].append(_IF_MATCH)
    return operation


def _content(shape: Shape) -> Json:
    media_type = "application/octet-stream" if shape is FILE else "application/json"
    return {media_type: {"schema": shape}}


def _reference(schema_name: str) -> Json:
    return {"$ref": SCHEMA_REFERENCE.format(name=schema_name)}
