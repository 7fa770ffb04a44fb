"""Parses digits whose value depends on the decimal mark, such as 1.250."""

import re
from collections.abc import Callable
from decimal import Context, Decimal
from enum import StrEnum
from typing import NamedTuple

from cpq.errors import quoted
from cpq.exchange.sheets.cells import BadCellError, Place
from cpq.formula.numbers import WIDE, NumberError, read_number

_SPACERS = " '’‘`´ʼ\u066c"
NUMERAL = rf"(?:\d(?:\d|[.,{_SPACERS}](?=\d))*|[.,]\d+)(?:[eE][+-]?\d{{1,3}})?"
LONGEST_CELL = 150

_ONE_SPACER = str.maketrans(dict.fromkeys(_SPACERS, " "))
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_FULL_WIDTH = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)}
_PLAIN_FORMS = str.maketrans(_FULL_WIDTH | _INVISIBLE | dict.fromkeys(map(ord, "−–—‒‐‑―－"), "-"))
_LOOKS_LIKE_A_DATE = re.compile(
    r"\d{1,4}([-./])\d{1,2}\1\d{1,4}\b.*|\d{1,2}[-. ]+[^\W\d]{3}|[^\W\d]{3}[-. ]+\d{2}"
)
_SHORT = Context(prec=13)


class Mark(StrEnum):
    POINT = "point"
    COMMA = "comma"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    western = rf"[1-9]\d{{0,2}}(?P<w>[{thousands} ])\d{{3}}(?:(?P=w)\d{{3}})*"
    indian = rf"[1-9]\d?(?:{thousands}\d\d)+{thousands}\d{{3}}" if thousands == "," else "(?!)"
    return re.compile(rf"(?:{western}|{indian}|\d*)(?:[{decimal}]\d+)?(?:[eE][+-]?\d+)?")


_WITH_POINT, _WITH_COMMA = _pattern(".", ","), _pattern(",", ".")


class Numeral(NamedTuple):
    text: str
    with_point: Decimal | None
    with_comma: Decimal | None

    @property
    def is_ambiguous(self) -> bool:
        return self.needs is None and self.with_point != self.with_comma

    @property
    def needs(self) -> Mark | None:
        """The only decimal mark that it can be read with."""
        if self.with_comma is None:
            return Mark.POINT
        return Mark.COMMA if self.with_point is None else None

    def value(self, mark: Mark) -> Decimal:
        value = self.with_point if (self.needs or mark) is Mark.POINT else self.with_comma
        assert value is not None
        return value


Found = dict[Numeral, Callable[[], Place]]
"""Distinct numerals, each with a way to tell where it first stands."""


def certain(value: Decimal) -> Numeral:
    return Numeral("", value, value)


def numeral(text: str) -> Numeral:
    """Read what NUMERAL matched."""
    spaced = text.translate(_ONE_SPACER)
    bare = spaced.replace(" ", "")
    point = _number(bare.replace(",", "")) if _WITH_POINT.fullmatch(spaced) else None
    comma = None
    if _WITH_COMMA.fullmatch(spaced):
        comma = _number(bare.replace(".", "").replace(",", "."))
    if point is None and comma is None:
        raise not_a("number", text)
    return Numeral(text, point, comma)


def _number(text: str) -> Decimal:
    return _checked(without_noise(Decimal(text)) if len(text) > 15 else Decimal(text))


def _checked(number: Decimal) -> Decimal:
    try:
        return read_number(number)
    except NumberError as error:
        raise BadCellError(str(error)) from None


def without_noise(number: Decimal) -> Decimal:
    """9.800000000000001 is 9.8. A last digit of 0 shows that all the digits are meant."""
    _, figures, exponent = number.as_tuple()
    if len(figures) < 15 or figures[-1] == 0 or int(exponent) > -4:
        return number
    short = _SHORT.normalize(number)
    return WIDE.add(short, 0) if len(short.as_tuple().digits) <= 10 else number


def plain_form(text: str) -> str:
    """With one kind of dash and space, and no invisible marks or apostrophe that forces text."""
    plain = text if text.isascii() else text.translate(_PLAIN_FORMS)
    return " ".join(plain.removeprefix("'").split())


def not_a(noun: str, text: str) -> BadCellError:
    hint = " It looks like a date." if _LOOKS_LIKE_A_DATE.fullmatch(text[:LONGEST_CELL]) else ""
    return BadCellError(f"{quoted(text)} is not a {noun}.{hint}")
