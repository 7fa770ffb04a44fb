"""Parses a size cell: 600, 600 mm, 601-900, up to 600, 50+."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from cpq.exchange.sheets import words
from cpq.exchange.sheets.cells import BadCellError, Broken, Cell, Stored
from cpq.exchange.sheets.currencies import currencies_named
from cpq.exchange.sheets.numerals import (
    LONGEST_CELL,
    NUMERAL,
    Mark,
    Numeral,
    certain,
    not_a,
    numeral,
    plain_form,
)
from cpq.units import unit_named

_NAMES = words.PRICE.union(*words.SYNONYMS)
_NAME = rf"(?:(?:{'|'.join(sorted(_NAMES))})(?![^\W\d])[\s:.]*)?"
_UNIT = r"(?:sq\.? ?)?[^\W\d_]{1,12}[23]?\.?|''|[\"″”'′’%$€£]"
_SIZE = re.compile(rf"([$€£])?(-)?(?:(\d+)[ -](\d\d?)/(\d\d?)|({NUMERAL}))\s*({_UNIT})?", re.I)
_FEET_AND_INCHES = re.compile(
    r"(\d{1,3}) ?(?:['′’]|ft\.?|feet|foot)(?: ?| ?- ?(?=.*\D$))"
    r"((?:1[01]|0?\d)(?:\.\d\d?| \d\d?/\d\d?)?) ?(?:''|’’|[\"″”]|in\.?|ins|inch|inches)?",
    re.I,
)
_VULGAR_FRACTION = re.compile(r"(\d*) ?([¼½¾⅛⅜⅝⅞])")
_AT_MOST = r"up ?to|to|max(?:imum)?\.?|bis(?: zu)?|jusqu'à|hasta|tot|do|до|<=|=<|≤"
_BELOW = r"under|below|less than|unter|<"
_AT_LEAST = r"from|min(?:imum)?\.?|ab|von|dès|desde|vanaf|od|от|>=|=>|≥"
_ABOVE = r"over|above|more than|über|>"
_AND_MORE = r"\+|-|(?:and|or|&) (?:more|over|above|up)|und mehr|oder mehr|-\s*∞"
_TO = r"(?:\s*(?:-|\.{2,3}|…|~)\s*|\s+(?:to|bis|à|a|tot|do|до)\s+)"
_FORMS = [
    re.compile(rf"{_NAME}(?:{form})", re.I)
    for form in (
        rf"(?:(?:{_AT_MOST})|(?P<below>{_BELOW}))\s*(?P<high>.+)",
        r"(?P<high>.+?)\s*(?:or less|and under|or under|max\.?)",
        rf"(?:{_AT_LEAST}|(?P<above>{_ABOVE}))?\s*(?P<low>-?[\d$€£].*?){_TO}"
        r"(?P<below><\s*)?(?P<high>-?[\d$€£].*)",
        rf"(?:{_AT_LEAST}|(?P<above>{_ABOVE}))\s*(?P<low>.+)",
        rf"(?P<low>.+?)\s*(?:{_AND_MORE})\s*(?P<unit>{_UNIT})?",
        r"(?P<only>.+)",
    )
]
_WITH_BRACKETS = re.compile(r"([^()]+?) ?\(([^()]+)\)")
_FOOTNOTE_MARK = re.compile(r"(?:¹|(?<=\d)[²³])?[*† ]*$")
_MULTIPLIERS = ("k", "M", "mio", "mn", "million", "tsd", "thousand")
_MONTHS = "jan feb mar mär mrz apr may mai jun jul aug sep oct okt nov dec dez".split()  # noqa: SIM905


class Size(NamedTuple):
    numeral: Numeral
    is_negative: bool = False
    unit: str = ""


class Band(NamedTuple):
    """A bare number is both ends, and the table says which it stands for."""

    low: Size | None
    high: Size | None
    excludes_low: bool = False
    excludes_high: bool = False

    @property
    def is_bare(self) -> bool:
        return self.low is self.high

    @property
    def sizes(self) -> list[Size]:
        return [size for size in (self.low, self.high) if size]


def read_band(cell: Cell) -> Band:
    if isinstance(cell, Broken):
        raise BadCellError(cell.reason)
    if isinstance(cell, Stored):
        unit = cell.unit if unit_named(cell.unit) else ""
        size = Size(certain(cell.value.copy_abs()), cell.value < 0, unit)
        return Band(size, size)
    text = _VULGAR_FRACTION.sub(
        _spelt_out, _FOOTNOTE_MARK.sub("", plain_form(cell)[: 2 * LONGEST_CELL])
    )
    if len(text) <= LONGEST_CELL:
        if only := _size(text) or _said_twice(text):
            return Band(only, only)
        for form in _FORMS:
            if (match := form.fullmatch(text)) and (band := _band(match.groupdict())):
                return band
    raise not_a("size or a range of sizes", cell)


@lru_cache(maxsize=4096)
def band_in(cell: Cell | None) -> Band | None:
    try:
        return None if cell is None else read_band(cell)
    except BadCellError:
        return None


def _spelt_out(match: re.Match[str]) -> str:
    return f"{match[1] or 0} {unicodedata.normalize('NFKC', match[2]).replace('⁄', '/')}"


def _band(parts: dict[str, str | None]) -> Band | None:
    sizes = {name: _size(text) for name in ("low", "high", "only") if (text := parts.get(name))}
    if None in sizes.values():
        return None
    if only := sizes.get("only"):
        return Band(only, only)
    if (after := parts.get("unit")) and not _size(f"1 {after}"):
        return None
    low, high = sizes.get("low"), sizes.get("high")
    unit = parts.get("unit") or next((size.unit for size in (high, low) if size and size.unit), "")
    low, high = (size and size._replace(unit=size.unit or unit) for size in (low, high))
    return Band(low, high, bool(parts.get("above")), bool(parts.get("below")))


def _said_twice(text: str) -> Size | None:
    """Of 600 mm (24"), the first. The other is only the same size, rounded, in another unit."""
    match = _WITH_BRACKETS.fullmatch(text)
    sizes = [size for part in match.groups() if (size := _size(part))] if match else []
    units = [unit for size in sizes if (unit := unit_named(size.unit))]
    if len(set(units)) != 2 or units[0].measures != units[1].measures:
        return None
    one, other = (s.numeral.value(Mark.POINT) * u.size for s, u in zip(sizes, units, strict=True))
    return sizes[0] if abs(one - other) * 20 <= one else None


def _size(text: str) -> Size | None:
    if (both := _FEET_AND_INCHES.fullmatch(text)) and (inches := _size(both[2])):
        return Size(certain(12 * int(both[1]) + inches.numeral.value(Mark.POINT)), unit="in")
    match = _SIZE.fullmatch(text)
    if not match:
        return None
    _, minus, whole, above, below, digits, unit = match.groups("")
    word = words.squashed(unit)
    if unit in _MULTIPLIERS or (word != "m" and word in _MULTIPLIERS) or word in _MONTHS:
        return None
    is_mistyped = bool(unit) and not unit.strip("oOI")
    if is_mistyped or word in words.BOUNDS or (whole and int(below) not in (2, 4, 8, 16, 32)):
        return None
    if not unit_named(unit) and (currencies_named(unit) or (len(word) > 1 and word in _NAMES)):
        unit = ""
    number = certain(int(whole) + Decimal(above) / int(below)) if whole else numeral(digits)
    return Size(number, bool(minus), unit)
