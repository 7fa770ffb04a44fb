"""Published versions: numbered, frozen copies of a draft."""

from sqlalchemy import func, select
from sqlalchemy.orm import undefer

from cpq import exact_json
from cpq.document import edits
from cpq.document.fields import is_id
from cpq.document.schemas.project import Document
from cpq.errors import NotFoundError, quoted
from cpq.store.db.database import db
from cpq.store.db.paging import Page, Window, page_of
from cpq.store.db.write_lock import write_lock, write_lock_after
from cpq.store.projects import drafts
from cpq.store.projects.drafts import Draft, Expected
from cpq.store.projects.model_cache import model_cache
from cpq.store.projects.tables import ProjectRow, VersionRow

_LARGEST_INTEGER = 2**31 - 1


def publish(project_id: str, expected: Expected = None) -> ProjectRow:
    def compiled_draft() -> ProjectRow:
        row = drafts.get_row(project_id, expected, with_document=True)
        model_cache().compiled(row.digest, row.document)
        return row

    with write_lock_after(compiled_draft) as row:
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
            decimal_places=model_cache().compiled(row.digest, row.document).settings.decimal_places,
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


def document_of(version: VersionRow) -> Document:
    document: Document = exact_json.decode_trusted(version.document)
    return document


def restore(project_id: str, number: int, expected: Expected) -> Draft:
    """Write a version over the draft. What is published stays as it is."""
    version = get(project_id, number)
    return drafts.revise(
        project_id, lambda draft: edits.restore_document(draft, document_of(version)), expected
    )
