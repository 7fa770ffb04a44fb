"""Creates, reads, edits and deletes projects, each of which has one draft."""

import random
import time
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Select, func, select, update
from sqlalchemy import delete as delete_rows
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import undefer

from cpq.document.document_file import MAX_DOCUMENT_BYTES
from cpq.document.fields import is_id
from cpq.document.gc_pause import gc_paused
from cpq.document.project import Project
from cpq.errors import ConflictError, CpqError, Fault, NotFoundError, quoted
from cpq.store.customers import entry_checks
from cpq.store.customers.tables import CustomerRow
from cpq.store.db.database import db
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.table import now
from cpq.store.db.write_lock import write_lock
from cpq.store.projects import documents, pictures
from cpq.store.projects.documents import MissingRowsError, Stored
from cpq.store.projects.model_cache import model_cache
from cpq.store.projects.tables import ProjectRow

Expected = Container[int] | None
"""The revisions that the caller believes the draft to be at; None for any."""

AlsoWrite = Callable[[ProjectRow], None] | None
"""More to write in the same transaction."""

_RETRY_SECONDS = 30


class StaleError(CpqError):
    def __init__(self, revision: int) -> None:
        message = f"The draft has changed, and is now at revision {revision}. Read it again."
        super().__init__("stale-revision", message)


class TooLargeError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("too-large", message)


@dataclass(frozen=True, slots=True)
class Draft:
    """A project's row in the database, and its document with the model."""

    row: ProjectRow
    project: Project


def no_such_project(project_id: str) -> NotFoundError:
    return NotFoundError(f"There is no project {quoted(project_id)}.")


def page(
    window: Window, only_published: bool = False, among: Select[Any] | None = None
) -> Page[ProjectRow]:
    query = select(ProjectRow).order_by(ProjectRow.created_at, ProjectRow.id)
    if only_published:
        query = query.where(ProjectRow.published_version.is_not(None))
    return page_of(query if among is None else query.where(ProjectRow.id.in_(among)), window)


def get_row(project_id: str, expected: Expected = None, with_document: bool = False) -> ProjectRow:
    """The project's row as it is now, or NotFoundError or StaleError."""
    query = select(ProjectRow).where(ProjectRow.id == project_id)
    if with_document:
        query = query.options(undefer(ProjectRow.document))
    row = db.session.scalar(query) if is_id(project_id) else None
    if row is None:
        raise no_such_project(project_id)
    db.session.expunge(row)  # it is a snapshot: writes are statements that name their condition
    if expected is not None and row.revision not in expected:
        raise StaleError(row.revision)
    return row


def get(project_id: str, expected: Expected = None) -> Draft:
    """The draft. Where an edit removes rows while they are read, it starts again."""
    while True:
        row = get_row(project_id, expected, with_document=True)
        try:
            return Draft(row, documents.load(row))
        except MissingRowsError:
            if get_row(project_id).updated_at == row.updated_at:
                raise


def create(project: Project, also: AlsoWrite = None) -> Draft:
    stored = documents.prepare(project)
    row = ProjectRow(id=project.model.id, revision=1, **_columns(stored))
    _add_pictures(project)
    db.session.add(row)
    try:
        db.session.flush()
    except IntegrityError:
        db.session.rollback()
        message = f"A project with the id {quoted(project.model.id)} exists already."
        raise ConflictError("id-taken", message, [Fault("id-taken", "id", message)]) from None
    db.session.expunge(row)
    documents.write_rows(stored, row.revision)
    if also:
        also(row)
    db.session.commit()
    return Draft(row, stored.project)


def revise(
    project_id: str,
    change: Callable[[Project], Project],
    expected: Expected,
    also: AlsoWrite = None,
) -> Draft:
    """Apply a change to the latest draft.

    No lock is held while it compiles. If another edit or a new price code lands meanwhile, the
    change is applied again on top of that, so both survive.
    """
    deadline = time.monotonic() + _RETRY_SECONDS
    while time.monotonic() < deadline:
        with gc_paused():
            draft = get(project_id, expected)
            codes = entry_checks.stored_codes(project_id)
            entry_checks.declare_codes(draft.project.document, codes)
            revised = change(draft.project)
            stored = documents.prepare(revised)
        values = {
            **_columns(stored, draft.row),
            "revision": draft.row.revision + 1,
            "updated_at": now(),
        }
        with write_lock():
            has_same_codes = entry_checks.stored_codes(project_id) == codes
            if has_same_codes and update_if_unchanged(draft.row, values):
                entry_checks.refuse_breaking_entries(draft.project.model, revised.model)
                documents.write_rows(stored, draft.row.revision)
                _add_pictures(revised)
                if also:
                    also(draft.row)
                return Draft(draft.row, stored.project)
        time.sleep(random.uniform(0, 0.02))
    raise ConflictError("busy", "Too many others are editing this project. Try again.")


def update_if_unchanged(row: ProjectRow, values: Mapping[str, object]) -> bool:
    """Write to the project, and to this snapshot of it, unless its draft has changed since."""
    statement = update(ProjectRow).where(*_is_unchanged(row)).values(values)
    if not db.session.connection().execute(statement).rowcount:
        return False
    for name, value in values.items():
        setattr(row, name, value)
    return True


def delete(project_id: str, expected: Expected) -> None:
    with write_lock():
        on_plan = CustomerRow.project_id == get_row(project_id, expected).id
        if count := db.session.scalar(select(func.count()).where(on_plan)):
            message = (
                f"This project is the plan of customers ({count:,}). Move them to another first."
            )
            raise ConflictError("plan-in-use", message)
        db.session.execute(delete_rows(ProjectRow).filter_by(id=project_id))


def _add_pictures(project: Project) -> None:
    pictures.add_data_urls(project.document.get("pictures", {}).values())


def _is_unchanged(row: ProjectRow) -> list[ColumnElement[bool]]:
    return [
        ProjectRow.id == row.id,
        ProjectRow.revision == row.revision,
        ProjectRow.digest == row.digest,
    ]


def _columns(stored: Stored, replaced: ProjectRow | None = None) -> dict[str, object]:
    """What to write to the project's row. Its model goes into the cache."""
    if stored.entry.size > MAX_DOCUMENT_BYTES:
        raise TooLargeError("The project would be larger than 64 MB.")
    if replaced and replaced.digest != replaced.published_digest:
        model_cache().discard(replaced.digest)
    model_cache().put(stored.digest, stored.entry)
    return {"name": stored.project.model.name, "digest": stored.digest, "document": stored.text}
