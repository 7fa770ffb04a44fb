"""What a document keeps for the audit.

Only the shape is checked. None of it can stand in the way of an edit: a check or a cost that names
a block which has gone is for the audit to report.
"""

from marshmallow import fields

from cpq.document.fields import Id, ListOf, MapOf, Number, Strict, Text

MAX_CHECKS = 1000
MAX_DISMISSED = 5000


class CheckedConfigurationSchema(Strict):
    selections = MapOf(Text(), MapOf(Text(), fields.Raw(allow_none=True)))
    variables = MapOf(Text(), fields.Raw(allow_none=True))
    billingPeriod = Text()
    taxRegion = Text()


class SavedCheckSchema(Strict):
    id = Id("check")
    name = Text()
    configuration = fields.Nested(CheckedConfigurationSchema, load_default=dict)
    gross = Number(required=True, metadata={"description": "What the shopper must be shown."})


class DismissedFindingSchema(Strict):
    id = Text(required=True, blank=False, metadata={"description": "The finding's."})
    note = Text(2000)


def saved_checks() -> ListOf:
    return ListOf(fields.Nested(SavedCheckSchema), MAX_CHECKS)


def dismissed_findings() -> ListOf:
    return ListOf(fields.Nested(DismissedFindingSchema), MAX_DISMISSED)
