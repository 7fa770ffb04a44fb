"""The shapes that several resources share, as OpenAPI describes them."""

from typing import Any

from marshmallow import Schema, fields

from cpq.document.fields import Number


def customer_id_reused() -> fields.Boolean:
    description = "Whether the customer has been deleted, and another now has its id."
    return fields.Boolean(required=True, metadata={"description": description})


def nested(schema: type[Schema], **options: Any) -> fields.Nested:
    return fields.Nested(schema, required=True, **options)


def many(schema: type[Schema]) -> fields.List[Any]:
    return fields.List(fields.Nested(schema), required=True)


def text(**options: Any) -> fields.String:
    return fields.String(required=True, **options)


def number_or_null(**options: Any) -> fields.Raw:
    return fields.Raw(metadata={"type": ["number", "null"]}, **options)


class Shape(Schema):
    """A reply's shape. Later releases may add fields to it."""

    class Meta:
        unknown = "include"


class FaultSchema(Shape):
    code = text()
    path = text()
    message = text()
    blockId = fields.String()
    nearest = fields.List(Number(), metadata={"description": "The closest allowed values."})
    tokenIndex = fields.Integer(metadata={"description": "In a formula, counted from 0."})
    position = fields.Integer(metadata={"description": "In a formula's text, counted from 0."})
    suggestion = fields.String()


class PaginationSchema(Shape):
    limit = fields.Integer(required=True)
    offset = fields.Integer(required=True)
    total = fields.Integer(required=True)


def paged_reply(name: str, schema: type[Schema]) -> dict[str, fields.Field[Any]]:
    return {name: many(schema), "pagination": nested(PaginationSchema)}


def draft_reply(**things: fields.Field[Any]) -> dict[str, fields.Field[Any]]:
    return {**things, "revision": fields.Integer(required=True)}
