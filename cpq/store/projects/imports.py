"""Creates projects from files and copies, under another id where theirs is taken."""

from cpq.document.edits import replace_document
from cpq.document.fields import new_id
from cpq.document.project import Project
from cpq.errors import ConflictError, Fault, quoted
from cpq.exchange.files import Opened
from cpq.store.projects import drafts
from cpq.store.projects.drafts import Draft


def create_under_free_id(project: Project) -> Draft:
    """Create the project under its own id or, where that is taken, one made from it."""
    stem = project.model.id[:80]
    while True:
        try:
            return drafts.create(project)
        except ConflictError:
            project = replace_document(project, {**project.document, "id": new_id(stem)})


def create_from_file(opened: Opened) -> tuple[Draft, list[Fault]]:
    """The new draft, and all the warnings. Nothing is overwritten."""
    wanted = opened.project.model.id
    draft, warnings = create_under_free_id(opened.project), list(opened.warnings)
    if draft.row.id != wanted:
        message = f"The id {quoted(wanted)} is taken, so this is {quoted(draft.row.id)}."
        warnings.append(Fault("id-changed", "id", message))
    return draft, warnings
