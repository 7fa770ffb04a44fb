"""Publishes a draft as a numbered version that never changes, and reads such versions."""

from sqlalchemy import func, select
from sqlalchemy.orm import undefer

from cpq.document import edits
from cpq.document.fields import is_id
from cpq.errors import NotFoundError, quoted
from cpq.store.db.database import db
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.write_lock import write_lock
from cpq.store.projects import documents, drafts
from cpq.store.projects.drafts import Draft, Expected
from cpq.store.projects.tables import ProjectRow, VersionRow

_LARGEST_INTEGER = 2**31 - 1


def publish(project_id: str, expected: Expected = None) -> ProjectRow:
    drafts.get(project_id, expected)  # so that it compiles while nobody waits
    with write_lock():
        row = drafts.get_row(project_id, expected, with_document=True)
        freeze(row)
    return row


def freeze(row: ProjectRow) -> None:
    """Publish a draft, under the write lock or in the transaction that creates it."""
    latest = select(func.max(VersionRow.number)).where(VersionRow.project_id == row.id)
    number = (db.session.scalar(latest) or 0) + 1
    drafts.update_if_unchanged(row, {"published_version": number, "published_digest": row.digest})
    db.session.add(
        VersionRow(
            project_id=row.id,
            number=number,
            revision=row.revision,
            digest=row.digest,
            decimal_places=documents.compiled(row).model.settings.decimal_places,
            document=row.document,
        )
    )


def unpublish(project_id: str, expected: Expected = None) -> ProjectRow:
    """Take the project off sale. Its versions are kept."""
    with write_lock():
        row = drafts.get_row(project_id, expected)
        drafts.update_if_unchanged(row, {"published_version": None, "published_digest": None})
    return row


def page(project_id: str, window: Window) -> Page[VersionRow]:
    query = select(VersionRow).where(VersionRow.project_id == project_id)
    return page_of(query.order_by(VersionRow.number.desc()), window)


def get(project_id: str, number: int, with_document: bool = True) -> VersionRow:
    query = select(VersionRow).filter_by(project_id=project_id, number=number)
    if with_document:
        query = query.options(undefer(VersionRow.document))
    is_possible = is_id(project_id) and 0 < number <= _LARGEST_INTEGER
    row = db.session.scalar(query) if is_possible else None
    if row is None:
        drafts.get_row(project_id)
        raise NotFoundError(f"The project {quoted(project_id)} has no version {number}.")
    return row


def restore(project_id: str, number: int, expected: Expected) -> Draft:
    """Write a version over the draft. What is published stays as it is."""
    version = get(project_id, number)
    return drafts.revise(
        project_id, lambda draft: edits.restore_document(draft, documents.read(version)), expected
    )
