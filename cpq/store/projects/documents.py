"""Reads and writes the stored form of a document, whose price tables' rows are kept apart.

In the stored text each table's `tableRows` is `{"chunks": [digest, ...]}`, or the rows themselves
where it was written by release 0.1.0.
"""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, cast

from sqlalchemy import bindparam, delete, func, insert, select

from cpq import exact_json
from cpq.document.blocks.block import BlockJson
from cpq.document.compiler import compile_document
from cpq.document.gc_pause import gc_paused
from cpq.document.project import Project
from cpq.document.readers.settings import decimal_places_of
from cpq.document.row_chunks import ChunkedRows, columns_of
from cpq.document.schemas.project import Document
from cpq.store.db.database import db
from cpq.store.db.failures import UnavailableError
from cpq.store.projects.model_cache import Entry, model_cache
from cpq.store.projects.tables import ChunkRow, ProjectRow, VersionRow

_DIGESTS_PER_QUERY = 500


class MissingRowsError(UnavailableError):
    """An edit or a deletion has removed rows since their document was read, or they are lost."""

    def __init__(self) -> None:
        super().__init__("Rows of a price table are missing. If that lasts, restore a backup.")


@dataclass(frozen=True, slots=True)
class Stored:
    """A project that is ready to be written."""

    project: Project
    entry: Entry
    digest: str
    text: str


def prepare(project: Project) -> Stored:
    """Put new rows into chunks, and work out the text to store and the digest."""
    rows = _packed_rows(project)
    project = Project(_with_rows(project.document, rows), project.model)
    document = project.document.copy()
    document.pop("pictures", None)
    whole = exact_json.encode(document)
    entry = Entry(project.model, rows, len(whole))
    return Stored(project, entry, hashlib.sha256(whole).hexdigest(), _without_rows(document, rows))


def write_rows(stored: Stored, revision: int) -> None:
    """Add the new draft's chunks and delete those that nothing needs, in the draft's transaction.

    A chunk stays in the draft from its first revision until it is dropped, so it is in a version
    just if one was published at that revision or later.
    """
    project_id, connection = stored.project.model.id, db.session.connection()
    needed = {chunk.digest: chunk for rows in stored.entry.rows.values() for chunk in rows.chunks}
    of_project = ChunkRow.project_id == project_id
    present = set(connection.scalars(select(ChunkRow.digest).where(of_project)))
    if new := [{"digest": d, "content": needed[d].text.decode()} for d in needed.keys() - present]:
        adding = insert(ChunkRow).values(project_id=project_id, first_revision=revision)
        connection.execute(adding, new)
    published = select(func.max(VersionRow.revision)).filter_by(project_id=project_id)
    is_unpublished = ChunkRow.first_revision > (connection.scalar(published) or 0)
    unpublished = connection.scalars(select(ChunkRow.digest).where(of_project, is_unpublished))
    if dropped := [{"dropped": digest} for digest in unpublished if digest not in needed]:
        is_dropped = ChunkRow.digest == bindparam("dropped")
        connection.execute(delete(ChunkRow).where(of_project, is_dropped), dropped)


def load(row: ProjectRow | VersionRow) -> Project:
    """A draft or a version, with its document."""
    with gc_paused():
        entry = compiled(row)
        return Project(_with_rows(exact_json.decode_trusted(row.document), entry.rows), entry.model)


def compiled(row: ProjectRow | VersionRow) -> Entry:
    """A draft or a version, compiled or from the cache."""
    cache, places = model_cache(), row.decimal_places if isinstance(row, VersionRow) else None
    with cache.compile_lock(row.digest), gc_paused():
        entry = cache.get(row.digest, places)
        if entry is None:
            project = Project(*compile_document(read(row), decimal_places=places))
            rows = _packed_rows(project)
            size = sum(len(chunk.text) for each in rows.values() for chunk in each.chunks)
            entry = Entry(project.model, rows, size + len(_without_rows(project.document, rows)))
            is_as_draft = places == decimal_places_of(project.document["settings"])
            cache.put(row.digest, entry, None if is_as_draft else places)
    return entry


def read(row: ProjectRow | VersionRow) -> Document:
    """The document, not compiled. Only chunks that are not in memory come from the database."""
    document: Document = exact_json.decode_trusted(row.document)
    latest = model_cache().latest_rows(document["id"])
    known = {(key, chunk.digest): chunk for key in latest for chunk in latest[key].chunks}
    apart = [table for table in _tables(document) if isinstance(table["tableRows"], dict)]
    wanted = {(table["id"], digest) for table in apart for digest in table["tableRows"]["chunks"]}
    fetched = _fetch(document["id"], list({digest for _, digest in wanted - known.keys()}))
    for table in apart:
        key, digests = table["id"], table["tableRows"]["chunks"]
        parts = [known.get((key, digest)) or fetched[digest] for digest in digests]
        table["tableRows"] = ChunkedRows(parts, latest[key].table_index if key in latest else None)
    return document


def _fetch(project_id: str, digests: list[str]) -> dict[str, list[Any]]:
    query = select(ChunkRow.digest, ChunkRow.content).filter_by(project_id=project_id)
    found: dict[str, list[Any]] = {}
    for start in range(0, len(digests), _DIGESTS_PER_QUERY):
        some = query.where(ChunkRow.digest.in_(digests[start : start + _DIGESTS_PER_QUERY]))
        found |= {d: exact_json.decode_trusted(text) for d, text in db.session.execute(some)}
    if len(found) < len(digests):
        raise MissingRowsError
    return found


def _tables(document: Document) -> Iterator[Any]:
    return (block for block in document["pricingBlocks"] if "tableRows" in block)


def _packed_rows(project: Project) -> dict[str, ChunkedRows]:
    rows = {}
    for table in _tables(project.document):
        given = ChunkedRows.of(table["tableRows"])
        rows[table["id"]] = given.packed(project.model.tables[table["id"]].index, columns_of(table))
    return rows


def _without_rows(document: Document, rows: Mapping[str, ChunkedRows]) -> str:
    """The text to store, with the digests of each table's chunks in place of its rows."""
    digests = {key: {"chunks": [chunk.digest for chunk in rows[key].chunks]} for key in rows}
    return exact_json.encode(_with_rows(document, digests)).decode()


def _with_rows(document: Document, rows: Mapping[str, object]) -> Document:
    """The document with these values, by table id, as its tables' `tableRows`."""
    blocks = [
        {**block, "tableRows": rows[block["id"]]} if block["id"] in rows else block
        for block in document["pricingBlocks"]
    ]
    return {**document, "pricingBlocks": cast(list[BlockJson], blocks)}
