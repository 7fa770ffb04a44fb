"""The shape of what a document keeps for the audit: saved checks and dismissed findings.

Only the shape is checked. None of it can stand in the way of an edit: a check or a cost that names
a block which has gone is for the audit to report.
"""

from typing import NotRequired, TypedDict

from marshmallow import fields

from cpq.document.fields import Id, MapOf, Number, NumberJson, RecordSchema, Text


class CheckedConfigurationJson(TypedDict, total=False):
    selections: dict[str, dict[str, object]]
    variables: dict[str, object]
    billingPeriod: str
    taxRegion: str


class CheckedConfigurationSchema(RecordSchema[CheckedConfigurationJson]):
    selections = MapOf(Text(), MapOf(Text(), fields.Raw(allow_none=True)))
    variables = MapOf(Text(), fields.Raw(allow_none=True))
    billingPeriod = Text()
    taxRegion = Text()


class SavedCheckJson(TypedDict):
    id: str
    name: NotRequired[str]
    configuration: CheckedConfigurationJson
    gross: NumberJson


class SavedCheckSchema(RecordSchema[SavedCheckJson]):
    id = Id("check")
    name = Text()
    configuration = fields.Nested(CheckedConfigurationSchema, load_default=dict)
    gross = Number(required=True, metadata={"description": "What the shopper must be shown."})


class DismissedFindingJson(TypedDict):
    id: str
    note: NotRequired[str]


class DismissedFindingSchema(RecordSchema[DismissedFindingJson]):
    id = Text(required=True, blank=False, metadata={"description": "The finding's."})
    note = Text(2000)
