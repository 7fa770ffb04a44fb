"""Applies a workbook's number format to a number."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from itertools import count
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format

from cpq.exchange.sheets.cells import DATE, Cell, Stored, error_cell
from cpq.exchange.sheets.currencies import currencies_named
from cpq.exchange.sheets.numerals import without_noise
from cpq.exchange.sheets.words import SCALED
from cpq.formula.numbers import WIDE
from cpq.units import unit_named

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])')
_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|[\\_*].|[^;])*)')
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=]) ?(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">=": ge, ">": gt}
_OTHERWISE = ("<", "inf")
_IMPLIED = ([_OTHERWISE], [(">=", "0"), _OTHERWISE], [(">", "0"), ("<", "0"), _OTHERWISE])
_IN_THOUSANDS = re.compile(r"[#0],(?![,#0?]*[#0?])")
_IN_HUNDREDTHS = re.compile(r'[#0](?:"[.,]"|\\[.,])00(?![#0])')


class Look(NamedTuple):
    is_date: bool = False
    unit: str = ""
    places: int | None = None
    instead: str | None = None
    """What is shown in the number's place, if the number is not."""
    shift: int = 0
    """By how many places the format moves the decimal point."""
    cases: tuple["Case", ...] = ()
    """With several sections, the first that fits a number is its look."""


class Case(NamedTuple):
    comparison: str
    bound: float
    look: Look


@lru_cache(maxsize=1024)
def look_of(code: str) -> Look:
    if is_date_format(_LITERAL.sub("", code)):
        return Look(is_date=True)
    sections = _SECTION.findall(code or "General")[:3]
    return Look(cases=tuple(map(_case, sections, _IMPLIED[len(sections) - 1], count())))


def _case(section: str, implied: tuple[str, str], index: int) -> Case:
    written = _CONDITION.search(section)
    comparison, bound = written.groups() if written else implied
    is_for_zero = comparison == "=" and not float(bound) if written else index == 2
    return Case(comparison, float(bound), _section_look(section, is_for_zero))


def _section_look(section: str, is_for_zero: bool) -> Look:
    bare = _LITERAL.sub("", section)
    literals = "".join("".join(parts) for parts in _LITERAL.findall(section))
    if not re.search(r"[0@]|\w\w" if is_for_zero else r"[0@#?]|\w\w", bare):  # nor "General"
        return Look(instead=literals + bare.strip("#?,."))
    if "%" in bare:
        return Look(unit="%", shift=2)
    unit = literals.strip(" -,.()")
    if _IN_THOUSANDS.search(bare):  # 12500 is shown as 12.5k or 12.5 m, and is neither
        return Look(unit="" if unit_named(unit) else SCALED.sub("", unit).strip())
    if _IN_HUNDREDTHS.search(section):
        return Look(unit=unit, shift=-2)
    figures = re.search(r"[#0](?:\.([0#]+))?[^0#?E]*$", bare) if "E" not in bare else None
    return Look(unit=unit, places=len(figures[1] or "") if figures else None)


def _as_words(text: str) -> str:
    """Such as POA. A dash or nothing never means free."""
    words = text.strip(" -")
    return words if any(map(str.isalnum, words)) and not currencies_named(words) else "-"


def number_cell(number: float, look: Look) -> Cell:
    """A spreadsheet's own precision is 15 digits, and the rest is binary noise."""
    if look.is_date:
        return DATE
    if not math.isfinite(number) or abs(number) >= 1e30:
        return error_cell("#NUM!")
    look = next((c.look for c in look.cases if _COMPARISONS[c.comparison](number, c.bound)), look)
    if look.instead is not None and (look.instead.strip() or not number):
        return _as_words(look.instead)
    text = f"{number:.15g}"
    value = without_noise(Decimal(text)) if len(text) > 15 else Decimal(text)
    if "e" in text:
        value = WIDE.add(value, 0)
    if abs(number) < 1e-12:
        value = Decimal(0)  # what is left of a difference such as 0.3 - 0.1 - 0.2
    return Stored(WIDE.scaleb(value, look.shift) if look.shift else value, look.unit, look.places)
