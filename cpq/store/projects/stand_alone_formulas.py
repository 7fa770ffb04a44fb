"""Stores stand-alone formulas, which are projects whose every change is published as it is made."""

from collections.abc import Callable
from contextlib import suppress

from sqlalchemy import select

from cpq.document.fields import is_id
from cpq.document.project import Project
from cpq.errors import ConflictError, NotFoundError, quoted
from cpq.store.db.database import db
from cpq.store.db.paging import Page, Window
from cpq.store.projects import documents, drafts, editions, versions
from cpq.store.projects.drafts import Draft, StaleError
from cpq.store.projects.tables import FormulaRow, ProjectRow


def create(project: Project) -> Draft:
    def mark_and_publish(row: ProjectRow) -> None:
        db.session.add(FormulaRow(project_id=row.id))
        versions.freeze(row)

    return drafts.create(project, mark_and_publish)


def change(formula_id: str, edit: Callable[[Project], Project]) -> Draft:
    def edit_as_priced(draft: Project) -> Project:
        """Edit with the model on sale, which has the same document but may have other decimals."""
        return edit(Project(draft.document, editions.find(formula_id).model))

    while True:
        row = drafts.get_row(checked_id(formula_id))
        if row.published_digest not in (None, row.digest):
            message = (
                "This formula has edits in the builder that are not published, and this change "
                "would publish them. Publish them there first, or restore the published version."
            )
            raise ConflictError("unpublished-changes", message)
        with suppress(StaleError):
            return drafts.revise(row.id, edit_as_priced, {row.revision}, versions.freeze)


def checked_id(formula_id: str) -> str:
    if not is_id(formula_id) or db.session.get(FormulaRow, formula_id) is None:
        raise NotFoundError(f"There is no formula {quoted(formula_id)}.")
    return formula_id


def as_priced(row: ProjectRow) -> Project:
    """The published version or, if it was unpublished, the draft."""
    if row.published_version is None:
        return drafts.get(row.id).project
    return documents.load(versions.get(row.id, row.published_version))


def page(window: Window) -> Page[ProjectRow]:
    return drafts.page(window, among=select(FormulaRow.project_id))
