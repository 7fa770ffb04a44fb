"""The routes that list, create, read, change and delete projects."""

from collections.abc import Callable
from typing import Annotated, Any

from flask import request
from msgspec import structs, to_builtins
from werkzeug.exceptions import PreconditionRequired

from cpq import exact_json
from cpq.document import edits, json_patch
from cpq.document.json_patch import PatchOperation
from cpq.document.project import Project, read_document
from cpq.document.schemas.project import ProjectSchema
from cpq.errors import CpqError
from cpq.exact_json import Json
from cpq.records import SCHEMA_REFERENCE, Record, Time, described_as, from_attributes
from cpq.store.customers import groups
from cpq.store.db.paging import Page
from cpq.store.projects import drafts, editions, pictures, versions
from cpq.store.projects.drafts import Draft
from cpq.store.projects.tables import ProjectRow
from cpq.web.access import Access, caller, may
from cpq.web.routing.incoming import LARGE_BODY, document_body, expected_revisions, raw_body, window
from cpq.web.routing.resource import Resource

api = Resource("Projects", "A project is one product: its options, prices, formula and rules.")

ProjectJson = Annotated[Any, described_as("Project")]


class ProjectSummary(Record):
    id: str
    name: str
    revision: int
    published_version: int | None
    has_unpublished_changes: bool
    created_at: Time
    updated_at: Time


class WholeProject(Record):
    project: ProjectJson
    revision: int


class ProjectState(Record):
    project: ProjectSummary
    revision: int


class PatchedProject(ProjectState):
    patch: list[PatchOperation]


@api.route("GET /projects", Access.RESELL, field="projects")
def list_projects() -> Page[ProjectSummary]:
    """List projects, oldest first"""
    if may(Access.EDIT):
        return drafts.page(window()).map(summary)
    group_id = caller().group_id
    among = groups.project_ids(group_id) if group_id else None
    return drafts.page(window(), only_published=True, among=among).map(_published_summary)


@api.route("POST /projects", Access.EDIT, body=ProjectSchema, status=201)
def create_project() -> WholeProject:
    """Create a project from a document"""
    return whole_project(drafts.create(read_document(document_body())))


@api.route("GET /projects/<project_id>", Access.EDIT)
def read_project(project_id: str) -> WholeProject:
    """Read the draft as a document

    Its uploaded pictures come with it, unless the query has `pictures=false`.
    """
    reply = whole_project(drafts.get(project_id))
    if _wants_pictures():
        reply.project = pictures.with_pictures(reply.project)
    return reply


@api.route("GET /projects/<project_id>/summary", Access.EDIT)
def read_project_summary(project_id: str) -> ProjectState:
    """Read the draft's revision and what is published, without the document"""
    row = drafts.get_row(project_id)
    return ProjectState(summary(row), row.revision)


@api.route("PUT /projects/<project_id>", Access.EDIT, body=ProjectSchema(partial=True))
def change_project(project_id: str) -> WholeProject:
    """Change the draft

    A list that is sent replaces the whole list; `settings` changes field by field.
    """
    return whole_project(revise(project_id, edits.change_project))


@api.route(
    "PATCH /projects/<project_id>",
    Access.EDIT,
    body={"type": "array", "items": {"$ref": SCHEMA_REFERENCE.format(name="PatchOperation")}},
)
def patch_project(project_id: str) -> PatchedProject:
    """Change the draft by a JSON Patch, all or nothing

    It needs `If-Match`. The reply's `patch` is what the server changed beyond the request's, such
    as ids that it filled in and formulas that it made into tokens.
    """
    operations, expected = exact_json.decode(raw_body(LARGE_BODY)), expected_revisions()
    if expected is None:
        raise PreconditionRequired("Send the revision that the patch is for, as If-Match.")
    draft = drafts.get(project_id, expected)
    read_only = to_builtins(summary(draft.row))
    original = read_only | draft.project.document
    patched = json_patch.apply(original, operations)
    try:
        revised = drafts.revise(
            project_id, lambda old: edits.take_patched(old, original, patched), {draft.row.revision}
        )
    except CpqError as error:
        edits.add_ids_and_reasons(error, patched)
        raise
    corrections = list(json_patch.diff(patched, read_only | revised.project.document))
    return PatchedProject(summary(revised.row), revised.row.revision, corrections)


@api.route("DELETE /projects/<project_id>", Access.EDIT)
def delete_project(project_id: str) -> None:
    """Delete a project with its versions, price entries and history"""
    drafts.delete(project_id, expected_revisions())


def revise(project_id: str, edit: Callable[[Project, Json], Project]) -> Draft:
    """Apply an edit with this request's body, under its If-Match."""
    body = document_body()
    return drafts.revise(project_id, lambda draft: edit(draft, body), expected_revisions())


def summary(row: ProjectRow) -> ProjectSummary:
    differs = row.digest != row.published_digest
    return from_attributes(ProjectSummary, row, has_unpublished_changes=differs)


def whole_project(draft: Draft) -> WholeProject:
    project = draft.project.document | to_builtins(summary(draft.row))
    if not _wants_pictures():
        project.pop("pictures", None)
    return WholeProject(project, draft.row.revision)


def _published_summary(row: ProjectRow) -> ProjectSummary:
    """The summary for those who may know nothing of the draft, not even its name."""
    version = versions.get(row.id, row.published_version or 0, with_document=False)
    return structs.replace(
        summary(row),
        name=editions.find(row.id, version.number).model.name,
        revision=version.revision,
        has_unpublished_changes=False,
        updated_at=version.published_at,
    )


def _wants_pictures() -> bool:
    return request.args.get("pictures") != "false"
