"""The one vocabulary of units: their spellings, what they measure, and how they convert.

The list is in units.json, which the front end reads too. Each entry has a unit's spellings, its
symbol first, and its size among the units of that measure. One with no agreed size, such as a
gigabyte or a gallon, is a measure of its own, and so is never converted.
"""

from decimal import Decimal
from importlib.resources import files
from typing import NamedTuple

from cpq import exact_json
from cpq.formula.numbers import WIDE


class Unit(NamedTuple):
    symbol: str
    measures: str
    size: Decimal


_COMMON, _RARE = (
    {
        spelling.casefold(): Unit(spellings.split()[0], measures, Decimal(size))
        for measures, sizes in units.items()
        for spellings, size in sizes.items()
        for spelling in spellings.split()
    }
    for units in exact_json.decode(files("cpq").joinpath("units.json").read_bytes()).values()
)
_MILLIONTH = Decimal("0.000001")


def unit_named(text: str, *, rare_too: bool = False) -> Unit | None:
    """Find the unit that a text spells, whatever its case, spaces and full stops.

    Ask for the rare ones only of a text that is known to be a unit: in a heading, "min" is none.
    """
    spelling = "".join(text.casefold().replace(".", "").split())
    return _COMMON.get(spelling) or (_RARE.get(spelling) if rare_too else None)


def is_small_length(unit: Unit) -> bool:
    """Whether it is one that sizes are given in, but that nothing is sold by."""
    return unit.symbol in ("mm", "cm", "in")


def units_like(unit: Unit) -> list[Unit]:
    """List the common units that this one converts to."""
    return list(dict.fromkeys(u for u in _COMMON.values() if u.measures == unit.measures))


def converted(size: Decimal, source: Unit, target: Unit) -> Decimal:
    """Convert a size: exactly, unless the quotient does not end within six decimals."""
    quotient = WIDE.divide(WIDE.multiply(size, source.size), target.size)
    return WIDE.add(WIDE.normalize(WIDE.quantize(quotient, _MILLIONTH)), 0)
