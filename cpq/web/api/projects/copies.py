"""The routes that import, export and duplicate projects, and start one from a demo."""

from flask import Response, request
from msgspec import convert

from cpq import demos, exact_json
from cpq.document.project import read_document
from cpq.document.schemas.project import ProjectSchema
from cpq.errors import Fault, FaultJson, InvalidInputError, NotFoundError, quoted
from cpq.exchange.files import read_file
from cpq.exchange.pricing2yaml.exporter import export
from cpq.records import Record, from_attributes
from cpq.store.projects import drafts, pictures
from cpq.store.projects.imports import create_from_file, create_under_free_id
from cpq.web.access import Access
from cpq.web.api.projects.projects import WholeProject, whole_project
from cpq.web.routing.incoming import file_body
from cpq.web.routing.replies import download
from cpq.web.routing.resource import Resource

api = Resource("Copies", "Projects from files, from demos and from each other.")


class Demo(Record):
    id: str
    name: str
    description: str
    image_url: str


class ImportedProject(WholeProject):
    warnings: list[FaultJson]


class Pricing2Yaml(Record):
    yaml: str
    warnings: list[FaultJson]


@api.route("POST /projects/import", Access.EDIT, body=ProjectSchema, status=201)
def import_project() -> ImportedProject:
    """Create a project from a document or a Pricing2Yaml file

    The body is the file, whatever its Content-Type. Where its id is taken it gets another, with a
    warning. Nothing is overwritten.
    """
    draft, warnings = create_from_file(read_file(file_body()))
    faults = [warning.to_json() for warning in warnings]
    return from_attributes(ImportedProject, whole_project(draft), warnings=faults)


@api.route(
    "GET /projects/<project_id>/export",
    Access.EDIT,
    download=ProjectSchema,
    media_types=["application/yaml"],
)
def export_project(project_id: str) -> Response:
    """Download the draft as a file, with its pictures

    With `format=pricing2yaml` in the query it is Pricing2Yaml 3.0, headed by comments that name
    what that syntax cannot hold.
    """
    project, file_format = drafts.get(project_id).project, request.args.get("format", "json")
    if file_format == "json":
        suffix, media_type = "json", "application/json"
        content = exact_json.encode_indented(pictures.with_pictures(project.document))
    elif file_format in ("pricing2yaml", "yaml"):
        suffix, media_type, content = "yml", "application/yaml", export(project).text
    else:
        message = f"The format must be json or pricing2yaml, not {quoted(file_format)}."
        raise InvalidInputError(Fault("invalid", "format", message))
    return download(f"{project_id}.{suffix}", content, media_type)


@api.route("GET /projects/<project_id>/pricing2yaml", Access.EDIT)
def read_as_pricing2yaml(project_id: str) -> Pricing2Yaml:
    """Read the draft as Pricing2Yaml 3.0, with what that syntax cannot hold"""
    exported = export(drafts.get(project_id).project)
    return Pricing2Yaml(exported.text, [warning.to_json() for warning in exported.warnings])


@api.route("POST /projects/<project_id>/duplicate", Access.EDIT, status=201)
def duplicate_project(project_id: str) -> WholeProject:
    """Copy the draft into a new, unpublished project"""
    document = drafts.get(project_id).project.document
    copy = read_document({**document, "name": f"{document['name'][:190]} (copy)"})
    return whole_project(create_under_free_id(copy))


@api.route("GET /demos", Access.EDIT, field="demos")
def list_demos() -> list[Demo]:
    """List the demos that a project can start from"""
    return [convert(demos.document(demo_id), Demo) for demo_id in demos.IDS]


@api.route("POST /demos/<demo_id>/copy", Access.EDIT, status=201)
def copy_demo(demo_id: str) -> WholeProject:
    """Start a new, unpublished project from a demo"""
    if demo_id not in demos.IDS:
        raise NotFoundError(f"There is no demo {quoted(demo_id)}.")
    return whole_project(create_under_free_id(demos.load(demo_id)))
