"""Finds the model to price with, of a draft or of a version, with as little reading as it can."""

from typing import Any, Literal, NamedTuple

from sqlalchemy import bindparam, select

from cpq.document.fields import is_id
from cpq.errors import NotFoundError, quoted
from cpq.pricing.model.model import Model
from cpq.store.db.prepared import Prepared
from cpq.store.projects import documents, drafts, versions
from cpq.store.projects.model_cache import model_cache
from cpq.store.projects.tables import ProjectRow, VersionRow

Wanted = int | Literal["draft"] | None
"""A version's number; the draft; or, with None, the published version, else the draft."""

_PROJECTS, _VERSIONS = ProjectRow.__table__, VersionRow.__table__
_IS_ON_SALE = (_VERSIONS.c.project_id == _PROJECTS.c.id) & (
    _VERSIONS.c.number == _PROJECTS.c.published_version
)
_HEAD = Prepared(
    select(
        *_PROJECTS.c["revision", "digest", "published_version", "published_digest"],
        _VERSIONS.c.decimal_places,
    )
    .select_from(_PROJECTS.outerjoin(_VERSIONS, _IS_ON_SALE))
    .where(_PROJECTS.c.id == bindparam("id"))
)


class Edition(NamedTuple):
    """A project's draft at one revision, or one of its versions."""

    model: Model
    revision: int | None = None
    version: int | None = None
    draft_differs: bool = False

    @property
    def source(self) -> dict[str, int | None]:
        return {"version": self.version} if self.version else {"revision": self.revision}


def find(project_id: str, wanted: Wanted = None) -> Edition:
    if isinstance(wanted, int):
        version = versions.get(project_id, wanted, with_document=False)
        frozen = _model_of_version(project_id, wanted, version.digest, version.decimal_places)
        return Edition(frozen, version=wanted)
    head = _head(project_id)
    if head is None:
        raise drafts.no_such_project(project_id)
    if wanted is None and head.published_version:
        return _on_sale(project_id, head, draft_differs=head.digest != head.published_digest)
    if cached := model_cache().get(head.digest):
        return Edition(cached.model, revision=head.revision)
    draft = drafts.get(project_id)
    return Edition(draft.project.model, revision=draft.row.revision)


def find_published(project_id: str, *, only_public: bool) -> Edition:
    """The version on sale, which is all that salespeople and shoppers may reach.

    To them, anything else does not exist.
    """
    head = _head(project_id)
    if head and head.published_version:
        edition = _on_sale(project_id, head)
        if edition.model.settings.public or not only_public:
            return edition
    raise not_published(project_id)


def not_published(project_id: str) -> NotFoundError:
    return NotFoundError(f"There is no published product {quoted(project_id)}.")


def find_public(project_id: str) -> Edition:
    return find_published(project_id, only_public=True)


def _head(project_id: str) -> Any:
    return _HEAD.first(id=project_id) if is_id(project_id) else None


def _on_sale(project_id: str, head: Any, draft_differs: bool = False) -> Edition:
    number = head.published_version
    model = _model_of_version(project_id, number, head.published_digest, head.decimal_places)
    return Edition(model, version=number, draft_differs=draft_differs)


def _model_of_version(project_id: str, number: int, digest: str, places: int) -> Model:
    cached = model_cache().get(digest, places)
    return (cached or documents.compiled(versions.get(project_id, number))).model
