"""Reads a document from a file or a request's body, within the limit on its size.

The limit is on the stored form. An export is larger: it is indented, and holds the pictures.
"""

import codecs
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from cpq import exact_json
from cpq.document.pictures import LONGEST_DATA_URL

MAX_DOCUMENT_BYTES = 64 * 1024 * 1024
_PIECE = 1024 * 1024

_PICTURE = re.compile(rb'"([0-9a-f]{64})"\s*:\s*("data:image[^",]*;base64,[A-Za-z0-9+/=\\]*+")')
_INDENTATION = re.compile(rb"\n[ \t]{1,256}")
_LAYOUT_OF_A_LINE = len(b" \r\n")  # with the space after its colon
_ADDED_BY_A_REPLY = 512  # its revision, its times and the like


class OversizeError(exact_json.UnreadableError):
    def __init__(self) -> None:
        super().__init__("A document may be 64 MB at most, besides its pictures and indentation.")


@dataclass(frozen=True, slots=True)
class DocumentFile:
    data: bytes
    pictures: Mapping[str, str] = field(default_factory=dict)
    """Those that were left blank in `data`, to bring it within the limit."""

    def decode(self) -> Any:
        """The file's JSON, with its pictures in place."""
        saved = exact_json.decode(self.data, is_document=b'"pricingBlocks"' in self.data)
        if self.pictures:
            document = unwrapped(saved)
            pictures = document.get("pictures") if isinstance(document, dict) else None
            if not isinstance(pictures, dict) or self.pictures.keys() - pictures.keys():
                raise OversizeError  # they only looked like its pictures
            pictures.update(self.pictures)
        return saved


def unwrapped(saved: object) -> object:
    """The document in a file, which may be a whole reply of the API that someone saved."""
    if isinstance(saved, dict) and "success" in saved and "project" in saved:
        return saved["project"]
    return saved


def read_path(path: Path) -> DocumentFile:
    with path.open("rb") as file:
        return read_pieces(iter(partial(file.read, _PIECE), b""))


def read_pieces(pieces: Iterator[bytes]) -> DocumentFile:
    """Raises OversizeError as soon as that is plain, with the rest unread."""
    head, size = [], 0
    for piece in pieces:
        head.append(piece)
        size += len(piece)
        if size > MAX_DOCUMENT_BYTES:
            if not head[0].removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{"):
                raise OversizeError
            return _slimmed(chain(head, pieces))
    return DocumentFile(b"".join(head))


def _slimmed(pieces: Iterable[bytes]) -> DocumentFile:
    """Without the indentation, and with the pictures set aside. Lines keep their numbers."""
    kept, uncounted = bytearray(), 0
    pictures: dict[str, str] = {}

    def set_aside(found: re.Match[bytes]) -> bytes:
        nonlocal uncounted
        pictures[found[1].decode()] = exact_json.decode(found[2])
        blank = b'"%s":""' % found[1]
        uncounted += len(blank) + 1
        return blank

    for part in _cut_at_commas(pieces):
        slim = _INDENTATION.sub(b"\n", _PICTURE.sub(set_aside, part))
        kept += slim
        uncounted += _LAYOUT_OF_A_LINE * slim.count(b"\n")
        uncounted += _ADDED_BY_A_REPLY * (b'"hasUnpublishedChanges"' in slim)
        if len(kept) - min(uncounted, MAX_DOCUMENT_BYTES) > MAX_DOCUMENT_BYTES:
            raise OversizeError
    return DocumentFile(bytes(kept), pictures)


def _cut_at_commas(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The same bytes, in parts that split neither a picture nor a line's indentation."""
    rest = b""
    for piece in pieces:
        rest += piece
        cut = rest.rfind(b",")
        if cut > 0 and rest.endswith(b";base64", 0, cut):
            cut = rest.rfind(b",", 0, cut)
        if cut <= 0 and len(rest) > LONGEST_DATA_URL:
            cut = len(rest)
        if cut > 0:
            yield rest[:cut]
            rest = rest[cut:]
    yield rest
