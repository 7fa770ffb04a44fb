from collections.abc import Callable

from flask import request
from marshmallow import fields

from cpq.document import edits
from cpq.document.fields import Json
from cpq.document.project import Project, read_document
from cpq.document.schemas.project import ProjectSchema
from cpq.store.customers import groups
from cpq.store.projects import drafts, editions, pictures, versions
from cpq.store.projects.drafts import Draft
from cpq.store.projects.tables import ProjectRow
from cpq.web.access import Access, caller, may
from cpq.web.api.shapes import Shape, draft_reply, nested, paged_reply, text
from cpq.web.routing.incoming import document_body, expected_revisions, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource

api = Resource("Projects", "A project is one product: its options, prices, formula and rules.")


class ProjectSummarySchema(Shape):
    id = text()
    name = text()
    revision = fields.Integer(required=True)
    publishedVersion = fields.Integer(required=True, allow_none=True)
    hasUnpublishedChanges = fields.Boolean(required=True)
    createdAt = fields.DateTime(required=True)
    updatedAt = fields.DateTime(required=True)


PROJECT_REPLY = draft_reply(project=nested(ProjectSchema))


def summary(row: ProjectRow) -> Json:
    return {
        "id": row.id,
        "name": row.name,
        "revision": row.revision,
        "publishedVersion": row.published_version,
        "hasUnpublishedChanges": row.digest != row.published_digest,
        "createdAt": row.created_at,
        "updatedAt": row.updated_at,
    }


def _as_published(row: ProjectRow) -> Json:
    """For those who may know nothing of the draft, not even its name."""
    version = versions.get(row.id, row.published_version or 0, with_document=False)
    return summary(row) | {
        "name": editions.find(row.id, version.number).model.name,
        "revision": version.revision,
        "hasUnpublishedChanges": False,
        "updatedAt": version.published_at,
    }


def project_reply(draft: Draft) -> Json:
    project = draft.project.document | summary(draft.row)
    if not _wants_pictures():
        project.pop("pictures", None)
    return {"project": project, "revision": draft.row.revision}


def _wants_pictures() -> bool:
    return request.args.get("pictures") != "false"


@api.route("GET /projects", Access.RESELL, reply=paged_reply("projects", ProjectSummarySchema))
def list_projects() -> Json:
    """List projects, oldest first"""
    if may(Access.EDIT):
        return paged("projects", drafts.page(window()), summary)
    group_id = caller().group_id
    among = groups.project_ids(group_id) if group_id else None
    return paged("projects", drafts.page(window(), True, among), _as_published)


@api.route("POST /projects", Access.EDIT, body=ProjectSchema, reply=PROJECT_REPLY, status=201)
def create_project() -> Json:
    """Create a project from a document"""
    return project_reply(drafts.create(read_document(document_body())))


@api.route("GET /projects/<project_id>", Access.EDIT, reply=PROJECT_REPLY)
def read_project(project_id: str) -> Json:
    """Read the draft as a document

    Its uploaded pictures come with it, unless the query has `pictures=false`.
    """
    reply = project_reply(drafts.get(project_id))
    if _wants_pictures():
        reply["project"] = pictures.with_pictures(reply["project"])
    return reply


@api.route(
    "PUT /projects/<project_id>", Access.EDIT, body=ProjectSchema(partial=True), reply=PROJECT_REPLY
)
def change_project(project_id: str) -> Json:
    """Change the draft

    A list that is sent replaces the whole list; `settings` changes field by field.
    """
    return project_reply(revise(project_id, edits.change_project))


@api.route("DELETE /projects/<project_id>", Access.EDIT)
def delete_project(project_id: str) -> Json:
    """Delete a project with its versions, price entries and history"""
    drafts.delete(project_id, expected_revisions())
    return {}


def revise(project_id: str, edit: Callable[[Project, Json], Project]) -> Draft:
    """Apply an edit with this request's body, under its If-Match."""
    body = document_body()
    return drafts.revise(project_id, lambda draft: edit(draft, body), expected_revisions())
