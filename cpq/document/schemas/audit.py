"""The shape of what a document keeps for the audit: saved checks and dismissed findings.

Only the shape is checked. None of it can stand in the way of an edit: a check or a cost that names
a block which has gone is for the audit to report.
"""

from typing import NotRequired, TypedDict

from marshmallow.fields import Nested, Raw

from cpq.document import fields
from cpq.document.fields import NumberJson, RecordSchema, about


class CheckedConfigurationJson(TypedDict, total=False):
    selections: dict[str, dict[str, object]]
    variables: dict[str, object]
    billingPeriod: str
    taxRegion: str


class CheckedConfigurationSchema(RecordSchema[CheckedConfigurationJson]):
    selections = fields.MapOf(fields.Text(), fields.MapOf(fields.Text(), Raw(allow_none=True)))
    variables = fields.MapOf(fields.Text(), Raw(allow_none=True))
    billingPeriod = fields.Text()
    taxRegion = fields.Text()


class SavedCheckJson(TypedDict):
    id: str
    name: NotRequired[str]
    configuration: CheckedConfigurationJson
    gross: NumberJson


class SavedCheckSchema(RecordSchema[SavedCheckJson]):
    id = fields.Id("check")
    name = fields.Text()
    configuration = Nested(CheckedConfigurationSchema, load_default=dict)
    gross = fields.Number(required=True, metadata=about("What the shopper must be shown."))


class DismissedFindingJson(TypedDict):
    id: str
    note: NotRequired[str]


class DismissedFindingSchema(RecordSchema[DismissedFindingJson]):
    id = fields.Text(required=True, blank=False, metadata=about("The finding's."))
    note = fields.Text(2000)
