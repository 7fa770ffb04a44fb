"""Published versions: numbered, frozen copies of a draft."""

from sqlalchemy import func, select, update
from sqlalchemy.orm import undefer

from cpq import exact_json
from cpq.document import edits
from cpq.document.fields import Json, is_id
from cpq.errors import NotFoundError, quoted
from cpq.store import drafts
from cpq.store.database import db
from cpq.store.drafts import Draft, Expected
from cpq.store.model_cache import model_cache
from cpq.store.paging import Page, Window, page_of
from cpq.store.tables import ProjectRow, VersionRow

_LARGEST_INTEGER = 2**31 - 1


def publish(project_id: str, expected: Expected = None) -> ProjectRow:
    # The update also locks the project, so that two publishes cannot take one number.
    row = drafts.get_row(project_id, expected, with_document=True)
    while not drafts.update_if_unchanged(row, {"published_digest": row.digest}):
        row = drafts.get_row(project_id, expected, with_document=True)
    freeze(row)
    db.session.commit()
    return row


def freeze(row: ProjectRow) -> None:
    """Publish a draft that this transaction has written to, and so has locked."""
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
    drafts.get_row(project_id, expected)
    statement = update(ProjectRow).where(ProjectRow.id == project_id)
    db.session.execute(statement.values(published_version=None, published_digest=None))
    db.session.commit()
    return drafts.get_row(project_id)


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


def document_of(version: VersionRow) -> Json:
    document: Json = exact_json.decode_trusted(version.document)
    return document


def restore(project_id: str, number: int, expected: Expected) -> Draft:
    """Write a version over the draft. What is published stays as it is."""
    version = get(project_id, number)
    return drafts.revise(
        project_id, lambda draft: edits.restore_document(draft, document_of(version)), expected
    )
