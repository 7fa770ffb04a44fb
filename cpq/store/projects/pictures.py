"""Stores uploaded pictures, apart from the documents that show them."""

from collections.abc import Iterable

from cpq.document.fields import is_id
from cpq.document.pictures import Picture, picture_ids
from cpq.document.schemas.project import Document
from cpq.store.db.database import db, insert_if_absent
from cpq.store.projects.tables import PictureRow


def find(picture_id: str) -> Picture | None:
    row = db.session.get(PictureRow, picture_id) if is_id(picture_id) else None
    return Picture(row.media_type, row.content) if row else None


def add(picture: Picture) -> None:
    """Store a picture, unless it is there already. The caller commits."""
    insert_if_absent(
        PictureRow, id=picture.id, media_type=picture.media_type, content=picture.content
    )


def add_data_urls(urls: Iterable[str]) -> None:
    """Store the pictures that came in a document. The caller commits them together with it."""
    for url in sorted(urls):  # in one order, so that two imports cannot deadlock
        add(Picture.from_checked_url(url))


def with_pictures(document: Document) -> Document:
    """The document with the pictures that it shows, as data URLs."""
    found = filter(None, map(find, picture_ids(document)))
    urls = {picture.id: picture.to_data_url() for picture in found}
    return {**document, "pictures": urls} if urls else document
