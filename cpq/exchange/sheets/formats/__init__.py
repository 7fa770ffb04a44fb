"""Reads a file's bytes into sheets. The kind of file is told by its content."""

import io
import zipfile
from collections.abc import Callable, Container
from concurrent.futures import CancelledError
from dataclasses import dataclass

from babel import Locale

from cpq.document.document_file import MAX_DOCUMENT_BYTES
from cpq.errors import CpqError
from cpq.exact_json import UnreadableError
from cpq.exchange.sheets.cells import Sheet
from cpq.exchange.sheets.formats.budget import Budget, check_lines
from cpq.exchange.sheets.formats.delimited import read_delimited
from cpq.exchange.sheets.formats.encodings import decoded
from cpq.exchange.sheets.formats.ods import read_ods
from cpq.exchange.sheets.formats.xls import read_xls
from cpq.exchange.sheets.formats.xlsx import read_xlsx
from cpq.exchange.sheets.import_context import ImportContext, refusal

_SAVE_AS = "Save the prices as XLSX, XLS, ODS or CSV."
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OTHER_KINDS = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}
_MOST_PARTS = 10_000
_PART_ENTRY = b"PK\x01\x02"
_MOST_ELEMENTS = 4_000_000  # about what 64 MB of real cells come to


@dataclass(frozen=True, slots=True)
class Book:
    format: str
    sheets: list[Sheet]
    encoding: str | None = None
    delimiter: str | None = None


def read_book(data: bytes, known: Container[str], locale: Locale, context: ImportContext) -> Book:
    """The `known` words and the locale help to tell a text file's code page."""
    if len(data) > MAX_DOCUMENT_BYTES:
        raise refusal("too-large", "The file is larger than 64 MB.")
    budget = Budget(context.report)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _unless_damaged(lambda: _read_archive(data, budget))
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise UnreadableError("The workbook has a password. Save a copy without one.")
        return _unless_damaged(lambda: Book("xls", read_xls(data, budget)))
    for start, kind in _OTHER_KINDS.items():
        if data.startswith(start):
            raise UnreadableError(f"This is {kind}, not a spreadsheet. {_SAVE_AS}")
    check_lines(data.count(b"\n"))  # before the code page is sought, which is slow
    text, encoding = decoded(data, known, locale, context)
    if text.lstrip()[:9].lower().startswith(("<?xml", "<!doctype", "<html", "<table", '{"', "{\n")):
        raise UnreadableError(f"This is a web page, XML or JSON, not a spreadsheet. {_SAVE_AS}")
    sheet, delimiter = read_delimited(text, budget)
    return Book("text", [sheet], encoding, delimiter)


def _unless_damaged(read: Callable[[], Book]) -> Book:
    try:
        return read()
    except (CpqError, CancelledError):
        raise
    except Exception as error:  # on a damaged file, the libraries raise errors of every kind
        message = f"The workbook is damaged, cut short or locked by a password. {_SAVE_AS}"
        raise UnreadableError(message) from error


def _read_archive(data: bytes, budget: Budget) -> Book:
    if data.count(_PART_ENTRY) > _MOST_PARTS:
        raise refusal("too-large", f"The workbook has more than {_MOST_PARTS:,} parts.")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_size(archive)
        names = archive.namelist()
        if "content.xml" in names:
            return Book("ods", read_ods(archive, budget))
        if any(name.endswith("workbook.xml") for name in names):
            return Book("xlsx", read_xlsx(data, budget))
    raise UnreadableError(f"This archive is not a workbook that cpq can read. {_SAVE_AS}")


def _check_size(archive: zipfile.ZipFile) -> None:
    """A deflated part never unpacks to more than it declares, but XML entities could swell it."""
    parts = archive.infolist()
    if sum(part.file_size for part in parts) > MAX_DOCUMENT_BYTES:
        raise refusal("too-large", "Unpacked, the workbook is larger than 64 MB. Save it as CSV.")
    elements = 0
    for part in parts:
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableError(f"The workbook is packed in an unusual way. {_SAVE_AS}")
        with archive.open(part) as file:
            content = file.read(part.file_size)
        if b"<!ENTITY" in content.replace(b"\0", b"") and not part.filename.endswith(".svg"):
            raise UnreadableError(f"The workbook declares XML entities. {_SAVE_AS}")
        elements += content.count(b"<") - content.count(b"</")
        if elements > _MOST_ELEMENTS:
            raise refusal("too-large", "The workbook holds too many cells. Save it as CSV.")
