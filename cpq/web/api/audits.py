import threading
from collections.abc import Generator
from contextlib import closing

from flask import Response
from marshmallow import fields
from marshmallow.validate import Range
from werkzeug.exceptions import ServiceUnavailable

from cpq.audit.budget import LARGEST_BUDGET, SMALLEST_BUDGET
from cpq.audit.checks import price_to_pin
from cpq.audit.heat_map import heat_map
from cpq.audit.job import AuditJob, ImpactJob, Job, run
from cpq.audit.space.outline import is_set_by_shoppers
from cpq.document.fields import Flag, Json, Strict, Whole, load
from cpq.document.schemas.audit import CheckedConfigurationSchema
from cpq.errors import ConflictError, CpqError, Fault, InvalidInputError, RateLimitError, quoted
from cpq.formula.names import fold
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.model import Model
from cpq.store.db.database import db
from cpq.store.projects import drafts, editions, versions
from cpq.store.sales import recorded_requests
from cpq.web.access import Access
from cpq.web.api.audit_shapes import AuditSchema, CellSchema, HeatMapSchema, ImpactSchema
from cpq.web.api.calculations import edition_for
from cpq.web.api.previews import simulated_buyer
from cpq.web.api.price_shapes import PublicCalculationSchema
from cpq.web.api.shapes import nested, text
from cpq.web.routing.incoming import json_body
from cpq.web.routing.progress_lines import NDJSON, lines_response, wants_progress
from cpq.web.routing.replies import failure
from cpq.web.routing.resource import Resource

MAX_RUNS = 6
"""At once in one worker. Each keeps a thread waiting, so `cpq serve` starts this many more."""

api = Resource("Audits", "Check prices before publishing.", "/api/v1/projects/<project_id>")

_CUT_SHORT = "The run ended without a result. The server may be short of memory, or stopping."
_runs = threading.BoundedSemaphore(MAX_RUNS)


class AuditRequestSchema(Strict):
    version = fields.Raw(metadata={"oneOf": [{"type": "integer"}, {"enum": ["draft"]}]})
    budget = Whole(
        validate=Range(SMALLEST_BUDGET, LARGEST_BUDGET),
        metadata={"description": "Past this many calculations, a sample is tried instead."},
    )


class ImpactRequestSchema(Strict):
    recorded = Flag(load_default=True, metadata={"description": "False passes over the history."})


class HeatMapRequestSchema(PublicCalculationSchema):
    across = text(metadata={"description": "A variable's key."})
    down = fields.String()
    customerId = fields.String(metadata={"description": "Without it, any shopper."})


@api.route(
    "POST /audit",
    Access.EDIT,
    body=AuditRequestSchema,
    media_types=[NDJSON],
    reply={"audit": nested(AuditSchema), "revision": fields.Integer(), "version": fields.Integer()},
)
def audit_project(project_id: str) -> Json | Response:
    """Try what shoppers can choose, and run the saved checks

    Audits the draft, or the `version` named. With `Accept: application/x-ndjson`, lines of
    `{"progress": {"done", "total"}}` come before the reply's, and hanging up cancels the run.
    """
    asked = load(AuditRequestSchema(), json_body(optional=True))
    if number := edition_for(project_id, asked.get("version", "draft")).version:
        version = versions.get(project_id, number)
        job = AuditJob(version.document, asked.get("budget"), version.decimal_places)
        return _reply_of(job, {"version": number})
    draft = drafts.get_row(project_id, with_document=True)
    return _reply_of(AuditJob(draft.document, asked.get("budget")), {"revision": draft.revision})


@api.route(
    "POST /impact",
    Access.EDIT,
    body=ImpactRequestSchema,
    media_types=[NDJSON],
    reply={
        "impact": nested(ImpactSchema),
        "revision": fields.Integer(),
        "version": fields.Integer(),
    },
)
def measure_impact(project_id: str) -> Json | Response:
    """Compare the draft's prices with the published version's

    Reprices the recorded calculations and quotes or, with none, the audit's configurations.
    It streams progress as the audit does.
    """
    asked = load(ImpactRequestSchema(), json_body(optional=True))
    draft = drafts.get_row(project_id, with_document=True)
    if not draft.published_version:
        message = "No version is published, so there is nothing to compare the draft with."
        raise ConflictError("not-published", message)
    published = versions.get(project_id, draft.published_version)
    records = recorded_requests.newest(project_id) if asked["recorded"] else []
    compared = {"revision": draft.revision, "version": published.number}
    job = ImpactJob(published.document, draft.document, records, published.decimal_places)
    return _reply_of(job, compared)


@api.route(
    "POST /audit/heat-map",
    Access.EDIT,
    body=HeatMapRequestSchema,
    reply={"heatMap": nested(HeatMapSchema)},
)
def draw_heat_map(project_id: str) -> Json:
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
    return {"heatMap": heat_map(model, body, across, down, buyer)}


@api.route(
    "POST /audit/check-price",
    Access.EDIT,
    body=CheckedConfigurationSchema,
    reply={"price": nested(CellSchema)},
)
def price_a_check(project_id: str) -> Json:
    """Price a configuration of the draft as a saved check would, without price entries"""
    configuration = CheckedConfigurationSchema().check(json_body())
    return {"price": price_to_pin(editions.find(project_id, "draft").model, configuration)}


def _variable(model: Model, path: str, key: object) -> Variable:
    variable = model.variables_by_key.get(fold(str(key)))
    if variable is None or not is_set_by_shoppers(variable):
        message = f"There is no variable {quoted(key)} that shoppers set."
        raise InvalidInputError(Fault("unknown-variable", path, message))
    return variable


def _reply_of(job: Job, facts: Json) -> Json | Response:
    db.session.close()  # its connection is for others meanwhile
    if not _runs.acquire(blocking=False):
        raise RateLimitError("audits are running", 5)
    if wants_progress():
        response = lines_response(_streamed(job, facts))
        response.call_on_close(_runs.release)
        return response
    try:
        with closing(run(job)) as lines:
            result = next((line for line in lines if "progress" not in line), None)
    finally:
        _runs.release()
    if result is None:
        raise ServiceUnavailable(_CUT_SHORT)
    return result | facts


def _streamed(job: Job, facts: Json) -> Generator[Json, None, None]:
    yield {"progress": {"done": 0, "total": 1}}
    last = failure(CpqError("service-unavailable", _CUT_SHORT))
    with closing(run(job)) as lines:
        for line in lines:
            if "progress" in line:
                yield line
            else:
                last = {"success": True, **line, **facts}
    yield last
