"""The routes that check a draft's prices: the audit, the comparison and the heat map."""

from functools import partial

from flask import Response
from marshmallow import fields
from marshmallow.validate import Range
from msgspec import UNSET, UnsetType

from cpq import exact_json
from cpq.audit.budget import LARGEST_BUDGET, SMALLEST_BUDGET
from cpq.audit.checks import expected_price
from cpq.audit.comparison import Impact
from cpq.audit.heat_map import HeatMap, heat_map
from cpq.audit.job import AuditProgress, audit_job, impact_job
from cpq.audit.report import Audit
from cpq.audit.repricing import GrossPrice
from cpq.audit.space.outline import is_set_by_shoppers
from cpq.document.fields import Flag, Strict, Whole, load
from cpq.document.schemas.audit import CheckedConfigurationSchema
from cpq.errors import ConflictError, Fault, InvalidInputError, quoted
from cpq.formula.names import fold
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.model import Model
from cpq.records import Record
from cpq.selling.calculation_schemas import PublicCalculationSchema
from cpq.store.projects import documents, drafts, editions, versions
from cpq.store.sales import recorded_requests
from cpq.web.access import Access
from cpq.web.api.projects.previews import simulated_buyer
from cpq.web.audit_runs import run_job
from cpq.web.calculating import edition_for
from cpq.web.routing.incoming import json_body
from cpq.web.routing.resource import Resource

api = Resource("Audits", "Check prices before publishing.", "/api/v1/projects/<project_id>")


class AuditRequestSchema(Strict):
    version = fields.Raw(metadata={"oneOf": [{"type": "integer"}, {"enum": ["draft"]}]})
    budget = Whole(
        validate=Range(SMALLEST_BUDGET, LARGEST_BUDGET),
        metadata={"description": "Past this many calculations, a sample is tried instead."},
    )


class ImpactRequestSchema(Strict):
    recorded = Flag(load_default=True, metadata={"description": "False passes over the history."})


class HeatMapRequestSchema(PublicCalculationSchema):
    across = fields.String(required=True, metadata={"description": "A variable's key."})
    down = fields.String()
    customerId = fields.String(metadata={"description": "Without it, any shopper."})


class AuditReply(Record):
    audit: Audit
    revision: int | UnsetType = UNSET
    version: int | UnsetType = UNSET


class ImpactReply(Record):
    impact: Impact
    revision: int | UnsetType = UNSET
    version: int | UnsetType = UNSET


@api.route("POST /audit", Access.EDIT, body=AuditRequestSchema, progress=AuditProgress)
def audit_project(project_id: str) -> AuditReply | Response:
    """Try what shoppers can choose, and run the saved checks

    Audits the draft, or the `version` named. With `Accept: application/x-ndjson`, lines of
    `{"progress": {"done", "total"}}` come before the reply's, and hanging up cancels the run.
    """
    asked = load(AuditRequestSchema(), json_body(optional=True))
    if number := edition_for(project_id, asked.get("version", "draft")).version:
        version = versions.get(project_id, number)
        document = exact_json.encode(documents.read(version))
        job = partial(audit_job, document, version.decimal_places, asked.get("budget"))
        return run_job(job, partial(AuditReply, version=number))
    draft = drafts.get(project_id)
    job = partial(audit_job, exact_json.encode(draft.project.document), None, asked.get("budget"))
    return run_job(job, partial(AuditReply, revision=draft.row.revision))


@api.route("POST /impact", Access.EDIT, body=ImpactRequestSchema, progress=AuditProgress)
def measure_impact(project_id: str) -> ImpactReply | Response:
    """Compare the draft's prices with the published version's

    Reprices the recorded calculations and quotes or, with none, the audit's configurations.
    It streams progress as the audit does.
    """
    asked = load(ImpactRequestSchema(), json_body(optional=True))
    draft = drafts.get(project_id)
    if not draft.row.published_version:
        message = "No version is published, so there is nothing to compare the draft with."
        raise ConflictError("not-published", message)
    published = versions.get(project_id, draft.row.published_version)
    records = recorded_requests.newest(project_id) if asked["recorded"] else []
    before, after = map(exact_json.encode, (documents.read(published), draft.project.document))
    job = partial(impact_job, before, published.decimal_places, after, records)
    return run_job(job, partial(ImpactReply, revision=draft.row.revision, version=published.number))


@api.route("POST /audit/heat-map", Access.EDIT, body=HeatMapRequestSchema, field="heatMap")
def draw_heat_map(project_id: str) -> HeatMap:
    """Price a configuration of the draft over one or two variables

    The price entries that are running count, as they do in the preview.
    """
    body = json_body()
    model = editions.find(project_id, "draft").model
    buyer = simulated_buyer(project_id, body)
    across, key = _variable(model, "across", body.pop("across", "")), body.pop("down", None)
    down = None if key is None else _variable(model, "down", key)
    if across is down:
        raise InvalidInputError(Fault("invalid", "down", "Name two different variables."))
    if not isinstance(body.get("variables") or {}, dict):
        raise InvalidInputError(Fault("invalid-value", "variables", "Expected an object."))
    return heat_map(model, body, across, down, buyer)


@api.route("POST /audit/check-price", Access.EDIT, body=CheckedConfigurationSchema, field="price")
def price_a_check(project_id: str) -> GrossPrice:
    """Price a configuration of the draft as a saved check would, without price entries"""
    configuration = CheckedConfigurationSchema().check(json_body())
    return expected_price(editions.find(project_id, "draft").model, configuration)


def _variable(model: Model, path: str, key: object) -> Variable:
    variable = model.variables_by_key.get(fold(str(key)))
    if variable is None or not is_set_by_shoppers(variable):
        message = f"There is no variable {quoted(key)} that shoppers set."
        raise InvalidInputError(Fault("unknown-variable", path, message))
    return variable
