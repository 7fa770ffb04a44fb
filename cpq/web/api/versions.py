from marshmallow import fields

from cpq.document.fields import Json
from cpq.document.readers.settings import decimal_places_of
from cpq.document.schemas.project import ProjectSchema
from cpq.store.projects import drafts, editions, versions
from cpq.store.projects.tables import VersionRow
from cpq.web.access import Access
from cpq.web.api.projects import PROJECT_REPLY, ProjectSummarySchema, project_reply, summary
from cpq.web.api.shapes import Shape, draft_reply, nested, paged_reply
from cpq.web.routing.incoming import expected_revisions, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource

api = Resource(
    "Versions", "Publishing freezes the draft as a version.", "/api/v1/projects/<project_id>"
)


def _places(description: str) -> fields.Integer:
    return fields.Integer(required=True, metadata={"description": description})


class VersionSchema(Shape):
    version = fields.Integer(required=True)
    revision = fields.Integer(required=True)
    publishedAt = fields.DateTime(required=True)
    live = fields.Boolean(required=True, metadata={"description": "Whether it is on sale."})
    decimalPlaces = _places("Those of its prices, for good.")


_STATE = draft_reply(project=nested(ProjectSummarySchema))


def _version(row: VersionRow, live_number: int | None) -> Json:
    return {
        "version": row.number,
        "revision": row.revision,
        "publishedAt": row.published_at,
        "live": row.number == live_number,
        "decimalPlaces": row.decimal_places,
    }


@api.route("POST /publish", Access.EDIT, reply={**_STATE, "version": fields.Integer(required=True)})
def publish(project_id: str) -> Json:
    """Publish the draft as the next version"""
    row = versions.publish(project_id, expected_revisions())
    return {"version": row.published_version, "project": summary(row), "revision": row.revision}


@api.route("POST /unpublish", Access.EDIT, reply=_STATE)
def unpublish(project_id: str) -> Json:
    """Take the project off sale, keeping its versions"""
    row = versions.unpublish(project_id, expected_revisions())
    return {"project": summary(row), "revision": row.revision}


@api.route("GET /versions", Access.EDIT, reply=paged_reply("versions", VersionSchema))
def list_versions(project_id: str) -> Json:
    """List versions, newest first"""
    live_number = drafts.get_row(project_id).published_version
    return paged(
        "versions", versions.page(project_id, window()), lambda r: _version(r, live_number)
    )


@api.route(
    "GET /versions/<int:number>",
    Access.EDIT,
    reply={
        "version": nested(VersionSchema),
        "project": nested(ProjectSchema),
        "draftDecimalPlaces": _places("Those of the draft's prices."),
        "restoredDecimalPlaces": _places("Those that the draft would have after a restore."),
    },
)
def read_version(project_id: str, number: int) -> Json:
    """Read a version as a document"""
    row = versions.get(project_id, number)
    live_number = drafts.get_row(project_id).published_version
    document = versions.document_of(row)
    return {
        "version": _version(row, live_number),
        "project": document,
        "draftDecimalPlaces": editions.find(project_id, "draft").model.settings.decimal_places,
        "restoredDecimalPlaces": decimal_places_of(document["settings"]),
    }


@api.route("POST /versions/<int:number>/restore", Access.EDIT, reply=PROJECT_REPLY)
def restore_version(project_id: str, number: int) -> Json:
    """Write a version over the draft

    What is published stays as it is until the next publish.
    """
    return project_reply(versions.restore(project_id, number, expected_revisions()))
