"""The routes that publish a project, and list, read and restore its versions."""

from typing import Annotated

from msgspec import Meta

from cpq.document.readers.settings import decimal_places_of
from cpq.records import Record, Time, from_attributes
from cpq.store.db.paging import Page
from cpq.store.projects import documents, drafts, editions, versions
from cpq.store.projects.tables import VersionRow
from cpq.web.access import Access
from cpq.web.api.projects import projects
from cpq.web.routing.incoming import expected_revisions, window
from cpq.web.routing.resource import Resource

api = Resource(
    "Versions", "Publishing freezes the draft as a version.", "/api/v1/projects/<project_id>"
)


class Version(Record):
    version: int
    revision: int
    published_at: Time
    live: Annotated[bool, Meta(description="Whether it is on sale.")]
    decimal_places: Annotated[int, Meta(description="Those of its prices, for good.")]


class Published(Record):
    version: int
    project: projects.ProjectSummary
    revision: int


class WholeVersion(Record):
    version: Version
    project: projects.ProjectJson
    draft_decimal_places: Annotated[int, Meta(description="Those of the draft's prices.")]
    restored_decimal_places: Annotated[
        int, Meta(description="Those that the draft would have after a restore.")
    ]


@api.route("POST /publish", Access.EDIT)
def publish(project_id: str) -> Published:
    """Publish the draft as the next version"""
    row = versions.publish(project_id, expected_revisions())
    assert row.published_version is not None
    return Published(row.published_version, projects.summary(row), row.revision)


@api.route("POST /unpublish", Access.EDIT)
def unpublish(project_id: str) -> projects.ProjectState:
    """Take the project off sale, keeping its versions"""
    row = versions.unpublish(project_id, expected_revisions())
    return projects.ProjectState(projects.summary(row), row.revision)


@api.route("GET /versions", Access.EDIT, field="versions")
def list_versions(project_id: str) -> Page[Version]:
    """List versions, newest first"""
    live_number = drafts.get_row(project_id).published_version
    return versions.page(project_id, window()).map(lambda row: _version(row, live_number))


@api.route("GET /versions/<int:number>", Access.EDIT)
def read_version(project_id: str, number: int) -> WholeVersion:
    """Read a version as a document"""
    row = versions.get(project_id, number)
    document = documents.read(row)
    return WholeVersion(
        _version(row, drafts.get_row(project_id).published_version),
        document,
        editions.find(project_id, "draft").model.settings.decimal_places,
        decimal_places_of(document["settings"]),
    )


@api.route("POST /versions/<int:number>/restore", Access.EDIT)
def restore_version(project_id: str, number: int) -> projects.WholeProject:
    """Write a version over the draft

    What is published stays as it is until the next publish.
    """
    return projects.whole_project(versions.restore(project_id, number, expected_revisions()))


def _version(row: VersionRow, live_number: int | None) -> Version:
    return from_attributes(Version, row, version=row.number, live=row.number == live_number)
