"""Decodes bytes to text. Unicode shows itself; a code page has to be inferred."""

import codecs
import re
from collections.abc import Container
from itertools import islice

from babel import Locale
from charset_normalizer import from_bytes

from cpq.exact_json import UnreadableError
from cpq.exchange.sheets.formats.scripts import likeness
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.words import VOCABULARY, squashed

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {  # each with its name, and the languages that Windows uses it for
    "cp1252": ("Western European", ""),
    "cp1250": ("Central European", "pl cs sk hu sl hr ro"),
    "cp1251": ("Cyrillic", "ru uk bg be sr mk"),
    "cp1253": ("Greek", "el"),
    "cp1254": ("Turkish", "tr"),
    "cp1255": ("Hebrew", "he"),
    "cp1256": ("Arabic", "ar fa"),
    "cp1257": ("Baltic", "lt lv et"),
    "cp874": ("Thai", "th"),
    "cp932": ("Japanese", "ja"),
    "gb18030": ("Simplified Chinese", "zh"),
    "cp950": ("Traditional Chinese", ""),
    "cp949": ("Korean", "ko"),
    "mac_roman": ("Macintosh", ""),
    "cp850": ("MS-DOS", ""),
}
_FOREIGN_LINE = re.compile(rb"(?<![^\r\n])[^\r\n\x80-\xff]*+[\x80-\xff][^\r\n]*")
_FOREIGN_FIELD = re.compile(rb'[^,;\t"\r\n]{0,80}[\x80-\xff][^,;\t"\r\n]{0,80}')
_WORD_OR_SIGN = re.compile(r"[^\W\d]+|(?<![^\x00-\x7f\s])[€£](?![^\x00-\x7f\s])")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_SAMPLED_LINES = 300


def decoded(
    data: bytes, known: Container[str], locale: Locale, context: ImportContext
) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = _unicode_form(data) or _code_page(data, known, locale, context)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UnreadableError(
            f"Line {line} is not {encoding.upper()} text, as the rest is."
        ) from None
    text = text.replace("\ufeff", "").rstrip("\0\x1a")
    if _CONTROL.search(text, 0, 4096) and len(_CONTROL.findall(text, 0, 4096)) > 8:
        raise UnreadableError("This is neither text nor an XLSX, XLS or ODS workbook.")
    return text, encoding


def _unicode_form(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:4096].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _fits(data, "utf-8") else None


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _code_page(data: bytes, known: Container[str], locale: Locale, context: ImportContext) -> str:
    """The one that spells the most known words; then the likest writing; then the locale's."""
    lines = [line[0][:2000] for line in islice(_FOREIGN_LINE.finditer(data), _SAMPLED_LINES)]
    fields = sorted({field for line in lines for field in _FOREIGN_FIELD.findall(line)})
    sample = b" ".join(fields)
    fitting = [page for page in _CODE_PAGES if _fits(data, page)]
    matches = from_bytes(sample, cp_isolation=fitting, threshold=1, enable_fallback=False)
    chaos = {page: match.chaos for match in matches for page in match.could_be_from_charset}

    def likelihood(page: str) -> tuple[int, bool, int, bool, bool]:
        texts = [field.decode(page, "replace") for field in fields]
        parts = {part for text in texts for part in (text, *_WORD_OR_SIGN.findall(text))}
        words = [squashed(part) for part in parts if not part.isascii()]
        is_local = locale.language in _CODE_PAGES[page][1].split()
        hits = sum(word in known or word in VOCABULARY for word in words)
        script = likeness(" ".join(texts), page)
        return hits, is_local and script > 0, script, chaos.get(page, 1) < 0.5, is_local

    names = {page: f"{_CODE_PAGES[page][0]}: {_example(fields, page)}" for page in fitting}
    asked = question("encoding", "The file does not name its code page. Which reads right?", names)
    return context.assume(asked, max(fitting, key=likelihood))


def _example(fields: list[bytes], page: str) -> str:
    wordiest = max(fields, key=lambda field: sum(byte > 127 for byte in field), default=b"")
    return wordiest.decode(page, "replace").strip()[:30]
