"""Each typed record says what its schema says, so that the two cannot drift apart."""

from typing import get_args, get_type_hints, is_typeddict

import pytest
from marshmallow import fields, missing

import cpq.document.stand_alone  # noqa: F401
from cpq.document.blocks.block import BlockJson, BlockSchema
from cpq.document.fields import RecordSchema
from cpq.document.schemas.pricing_page import PlanListingSchema
from cpq.document.schemas.project import ProjectSchema


def record_of(schema):
    bases = vars(schema).get("__orig_bases__", ())
    records = [record for base in bases for record in get_args(base) if is_typeddict(record)]
    return BlockJson if schema is BlockSchema else next(iter(records), None)


def subclasses(schema):
    return [each for child in schema.__subclasses__() for each in (child, *subclasses(child))]


SCHEMAS = [schema for schema in subclasses(RecordSchema) if record_of(schema)]


@pytest.mark.parametrize("schema", SCHEMAS, ids=lambda schema: schema.__name__)
def test_a_record_has_its_schemas_keys_and_requires_those_that_are_always_there(schema):
    record, declared = record_of(schema), schema().load_fields
    always = {name for name, f in declared.items() if f.required or f.load_default is not missing}
    nullable = {name for name, field in declared.items() if field.load_default is None}
    hints = get_type_hints(record)
    assert hints.keys() == declared.keys()
    assert record.__required_keys__ == always
    assert {name for name, hint in hints.items() if type(None) in get_args(hint)} == nullable


def nested_in(field):
    if isinstance(field, fields.Nested):
        yield type(field.schema)
        for inner in field.schema.fields.values():
            yield from nested_in(inner)
    elif inner := getattr(field, "inner", None) or getattr(field, "value_field", None):
        yield from nested_in(inner)


def test_every_part_of_a_document_has_a_record():
    parts = {part for schema in SCHEMAS for part in nested_in(fields.Nested(schema))}
    assert ProjectSchema in parts
    assert parts - set(SCHEMAS) == {PlanListingSchema}  # its keys are some of an add-on's
