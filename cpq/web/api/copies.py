from urllib.parse import quote

from flask import Response

from cpq import demos, exact_json
from cpq.document.fields import Json, new_id
from cpq.document.project import Project, read_document, unwrapped
from cpq.document.schemas import ProjectSchema
from cpq.errors import ConflictError, Fault, NotFoundError, quoted
from cpq.store import drafts, pictures
from cpq.store.drafts import Draft
from cpq.web.access import Access
from cpq.web.api.projects import PROJECT_REPLY, project_reply
from cpq.web.api.shapes import FaultSchema, Shape, many, text
from cpq.web.incoming import LARGE_BODY, json_body
from cpq.web.resource import Resource

api = Resource("Copies", "Projects from files, from demos and from each other.")


class DemoSchema(Shape):
    id = text()
    name = text()
    description = text()
    imageUrl = text()


def _create_under_free_id(project: Project) -> Draft:
    """Under its own id or, where that is taken, one made from it."""
    stem = project.model.id[:80]
    while True:
        try:
            return drafts.create(project)
        except ConflictError:
            project = read_document({**project.document, "id": new_id(stem)})


@api.route(
    "POST /projects/import",
    Access.EDIT,
    body=ProjectSchema,
    reply={**PROJECT_REPLY, "warnings": many(FaultSchema)},
    status=201,
)
def import_project() -> Json:
    """Create a project from an exported file

    Where its id is taken it gets another, with a warning. Nothing is overwritten.
    """
    project = read_document(unwrapped(json_body(LARGE_BODY)))
    draft, warnings = _create_under_free_id(project), []
    if draft.row.id != project.model.id:
        message = f"The id {quoted(project.model.id)} is taken, so this is {quoted(draft.row.id)}."
        warnings.append(Fault("id-changed", "id", message).to_json())
    return {**project_reply(draft), "warnings": warnings}


@api.route("GET /projects/<project_id>/export", Access.EDIT, download=ProjectSchema)
def export_project(project_id: str) -> Response:
    """Download the draft as a file, with its pictures"""
    document = pictures.with_pictures(drafts.get(project_id).project.document)
    response = Response(exact_json.encode_indented(document), content_type="application/json")
    response.headers["Content-Disposition"] = (
        f"attachment; filename*=UTF-8''{quote(project_id)}.json"
    )
    return response


@api.route("POST /projects/<project_id>/duplicate", Access.EDIT, reply=PROJECT_REPLY, status=201)
def duplicate_project(project_id: str) -> Json:
    """Copy the draft into a new, unpublished project"""
    document = drafts.get(project_id).project.document
    copy = read_document({**document, "name": f"{document['name'][:190]} (copy)"})
    return project_reply(_create_under_free_id(copy))


@api.route("GET /demos", Access.EDIT, reply={"demos": many(DemoSchema)})
def list_demos() -> Json:
    """List the demos that a project can start from"""
    documents = map(demos.document, demos.IDS)
    return {"demos": [{field: one[field] for field in DemoSchema().fields} for one in documents]}


@api.route("POST /demos/<demo_id>/copy", Access.EDIT, reply=PROJECT_REPLY, status=201)
def copy_demo(demo_id: str) -> Json:
    """Start a new, unpublished project from a demo"""
    if demo_id not in demos.IDS:
        raise NotFoundError(f"There is no demo {quoted(demo_id)}.")
    return project_reply(_create_under_free_id(demos.load(demo_id)))
