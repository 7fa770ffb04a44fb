"""What a workbook's number format makes of a number."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format

from cpq.exchange.sheets.cells import DATE, Cell, Stored, error_cell
from cpq.exchange.sheets.numerals import without_noise
from cpq.formula.numbers import WIDE

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])')


class Look(NamedTuple):
    is_date: bool = False
    unit: str = ""
    places: int | None = None
    hides_zero: bool = False


@lru_cache(maxsize=1024)
def look_of(code: str) -> Look:
    bare = _LITERAL.sub("", code)
    if is_date_format(bare):
        return Look(is_date=True)
    sections = bare.split(";")
    literals = "".join("".join(parts) for parts in _LITERAL.findall(code.split(";")[0]))
    figures = re.search(r"[#0](?:\.([0#]+))?[^0#?E]*$", sections[0]) if "E" not in bare else None
    return Look(
        unit="%" if "%" in sections[0] else literals.strip(" -,.()"),
        places=len(figures[1] or "") if figures else None,
        hides_zero=len(sections) > 2 and not re.search("0|General", sections[2]),
    )


def number_cell(number: float, look: Look) -> Cell:
    """A spreadsheet's own precision is 15 digits, and the rest is binary noise."""
    if look.is_date:
        return DATE
    if not math.isfinite(number) or abs(number) >= 1e30:
        return error_cell("#NUM!")
    if look.hides_zero and not number:
        return "-"  # its author sees a dash or nothing, which never means free
    text = f"{number:.15g}"
    value = without_noise(Decimal(text)) if len(text) > 15 else Decimal(text)
    if "e" in text:
        value = WIDE.add(value, 0)
    if abs(number) < 1e-12:
        value = Decimal(0)  # what is left of a difference such as 0.3 - 0.1 - 0.2
    return Stored(WIDE.scaleb(value, 2) if look.unit == "%" else value, look.unit, look.places)
