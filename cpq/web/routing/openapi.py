"""Builds and serves the OpenAPI document, from the routes, their schemas and their records."""

from collections.abc import Iterable
from functools import cache
from threading import Lock

from apispec.ext.marshmallow import MarshmallowPlugin
from apispec.ext.marshmallow.common import resolve_schema_cls
from flask import Flask, Response
from flask_smorest import Api
from marshmallow import Schema

import cpq
from cpq import exact_json
from cpq.document.blocks.registry import BLOCK_TYPES
from cpq.document.schemas.project import TokenSchema
from cpq.exact_json import Json
from cpq.web.calculating import PriceReply
from cpq.web.routing.replies import Failure
from cpq.web.routing.reply_schemas import reply_schemas
from cpq.web.routing.resource import Resource

_INTRODUCTION = """\
Build a product's price from blocks, publish it, and price configurations of it.

Send a key as `Authorization: Bearer <key>`; `cpq key create NAME` makes one.
Numbers are exact decimals, so read replies with a parser that keeps them so.
`PUT` changes only the fields that it is sent, and `null` unsets one.
"""
_DESCRIBING = Lock()


def register(app: Flask, resources: Iterable[Resource]) -> None:
    """Serve the resources. Describing them takes longer, and waits until someone asks."""
    served = tuple(resources)
    for resource in served:
        app.register_blueprint(resource.blueprint)

    @app.get("/api/v1/openapi.json")
    def openapi_document() -> Response:
        with _DESCRIBING:
            return Response(describe(served), mimetype="application/json")


@cache
def describe(resources: tuple[Resource, ...]) -> bytes:
    """Return the OpenAPI document of these resources, as JSON."""
    api = Api(
        Flask(__name__),  # an app that is serving takes no more blueprints
        spec_kwargs={
            "title": "cpq",
            "version": cpq.__version__,
            "openapi_version": "3.1.0",
            "info": {"description": _INTRODUCTION},
            "marshmallow_plugin": MarshmallowPlugin(schema_name_resolver=_component_name),
        },
    )
    components = api.spec.components
    components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    for schema in (TokenSchema(), *(t.schema for t in BLOCK_TYPES.values())):
        components.schema(_component_name(schema), schema=schema)
    content = {"application/json": {"schema": "Failure"}}
    components.response("Failure", {"description": "Refused; nothing changed.", "content": content})
    for resource in resources:
        api.register_blueprint(resource.blueprint)
    document = api.spec.to_dict()
    replies = {name: reply for resource in resources for name, reply in resource.replies.items()}
    replies |= {"Price": PriceReply, "Failure": Failure}  # other replies refer to these by name
    progress_types = [kind for resource in resources for kind in resource.progress_types]
    for name, described in reply_schemas(replies, progress_types).items():
        _add_reply_schema(document["components"]["schemas"], name, described)
    return exact_json.encode(document)


def _add_reply_schema(schemas: Json, name: str, reply: Json) -> None:
    """Add a schema. If a request's has that name, add the fields that it lacks, as read-only."""
    properties = schemas.setdefault(name, reply)["properties"]
    for field, described in reply["properties"].items():
        properties.setdefault(field, described | {"readOnly": True})


def _component_name(schema: Schema | type[Schema]) -> str:
    schema_class: type = resolve_schema_cls(schema)  # type: ignore[assignment]
    name = schema_class.__name__.removesuffix("Schema")
    return f"{name}Changes" if getattr(schema, "partial", False) else name
