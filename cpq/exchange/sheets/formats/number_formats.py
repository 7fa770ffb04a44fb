"""What a workbook's number format makes of a number."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from itertools import count
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format

from cpq.exchange.sheets.cells import DATE, Cell, Stored, error_cell
from cpq.exchange.sheets.numerals import without_noise
from cpq.exchange.sheets.units import currencies_named
from cpq.exchange.sheets.words import SCALED
from cpq.formula.numbers import WIDE

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])')
_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|[\\_*].|[^;])*)')
_CONDITION = re.compile(r"\[(<=|>=|<>|[<>=]) ?(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">=": ge, ">": gt}
_OTHERWISE = ("<", "inf")
_IMPLIED = ([_OTHERWISE], [(">=", "0"), _OTHERWISE], [(">", "0"), ("<", "0"), _OTHERWISE])
_IN_THOUSANDS = re.compile(r"[#0],(?![,#0?]*[#0?])")


class Case(NamedTuple):
    """The numbers that one section of a format is for."""

    comparison: str
    bound: float
    instead: str | None
    """What is shown in their place, if they are not."""


class Look(NamedTuple):
    is_date: bool = False
    unit: str = ""
    places: int | None = None
    cases: tuple[Case, ...] = ()


@lru_cache(maxsize=1024)
def look_of(code: str) -> Look:
    if is_date_format(_LITERAL.sub("", code)):
        return Look(is_date=True)
    sections = _SECTION.findall(code or "General")[:3]
    cases = tuple(map(_case, sections, _IMPLIED[len(sections) - 1], count()))
    main = next((s for s, case in zip(sections, cases, strict=True) if case.instead is None), "")
    bare = _LITERAL.sub("", main)
    unit = "%" if "%" in bare else _literals(main).strip(" -,.()")
    figures = re.search(r"[#0](?:\.([0#]+))?[^0#?E]*$", bare) if "E" not in bare else None
    places = len(figures[1] or "") if figures else None
    if _IN_THOUSANDS.search(bare):  # 12500 is shown as 12.5k, and is still 12500
        unit, places = SCALED.sub("", unit).strip(), None
    hides_any = any(case.instead is not None for case in cases)
    return Look(False, unit, places, cases if hides_any else ())


def _case(section: str, implied: tuple[str, str], index: int) -> Case:
    written = _CONDITION.search(section)
    comparison, bound = written.groups() if written else implied
    bare = _LITERAL.sub("", section)
    is_for_zero = comparison == "=" and not float(bound) if written else index == 2
    figures = r"[0@]|\w{4}" if is_for_zero else r"[0@#?]|\w{2}"  # or General, in any language
    instead = None if re.search(figures, bare) else _literals(section) + bare.strip("#?,.")
    return Case(comparison, float(bound), instead)


def _literals(section: str) -> str:
    return "".join("".join(parts) for parts in _LITERAL.findall(section))


def shown_instead(text: str) -> Look:
    return Look(cases=(Case("<", math.inf, text),))


def _words_for(number: float, look: Look) -> str | None:
    """What the sheet's author sees, such as POA. A dash or nothing never means free."""
    fitting = (case for case in look.cases if _COMPARISONS[case.comparison](number, case.bound))
    text = next((case.instead for case in fitting), None)
    if text is None or (number and not text.strip()):
        return None
    words = text.strip(" -")
    return words if any(map(str.isalnum, words)) and not currencies_named(words) else "-"


def number_cell(number: float, look: Look) -> Cell:
    """A spreadsheet's own precision is 15 digits, and the rest is binary noise."""
    if look.is_date:
        return DATE
    if not math.isfinite(number) or abs(number) >= 1e30:
        return error_cell("#NUM!")
    if look.cases and (words := _words_for(number, look)):
        return words
    text = f"{number:.15g}"
    value = without_noise(Decimal(text)) if len(text) > 15 else Decimal(text)
    if "e" in text:
        value = WIDE.add(value, 0)
    if abs(number) < 1e-12:
        value = Decimal(0)  # what is left of a difference such as 0.3 - 0.1 - 0.2
    return Stored(WIDE.scaleb(value, 2) if look.unit == "%" else value, look.unit, look.places)
