"""Columns that say what another column's numbers mean: a currency, a unit, or "per 100"."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from cpq.errors import listed, quoted
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line, mostly_amounts
from cpq.exchange.sheets.cells import Cell, shown
from cpq.exchange.sheets.currencies import currencies_named
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import Fit, Key, SizeKey, fit
from cpq.exchange.sheets.numerals import Mark, plain_form
from cpq.exchange.sheets.sources import Source
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import (
    CODES,
    CURRENCY,
    NUMBER_WORDS,
    PACK,
    PER,
    UNIT,
    heading,
    squashed,
)
from cpq.units import is_small_length, unit_named

_BASIS = re.compile(
    r"(?:(?:per|pro|je|par|por)\b|/)? ?([1-9]\d{0,2}(?:[., ']\d{3}){1,2}|[1-9]\d{0,6})?"
    r"(?:[.,]00?)? ?([^\W\d][\w. ]{0,20}|[\"'])?",
    re.I,
)
_PLAIN_CURRENCIES = ("EUR", "USD", "GBP", "CHF", "€", "$", "£", "¥")


class Basis(NamedTuple):
    """What a price is for, such as 100 m."""

    number: Decimal
    unit: str


@dataclass
class Qualifiers:
    columns: list[int] = field(default_factory=list)
    currencies: list[int] = field(default_factory=list)
    divisor: int | None = None
    """The column by whose number each row's price is divided."""


@lru_cache(maxsize=4096)
def basis_in(cell: Cell | None) -> Basis | None:
    match = _BASIS.fullmatch(plain_form(shown(cell)))
    if not match or (cell and not shown(cell)):
        return None
    if not match[1] and (number := NUMBER_WORDS.get(squashed(match[2] or ""))):
        return Basis(Decimal(number), "")
    return Basis(Decimal(re.sub(r"\D", "", match[1] or "1")), match[2] or "")


def is_currency_column(line: Line) -> bool:
    """Under another heading, PEN and CUP are more likely goods."""
    texts = {shown(cell) for cell in line.sample}
    if not line.name or heading(line.name).name in CURRENCY:
        return any(map(currencies_named, texts)) or (bool(line.name) and len(texts) > 1)
    return bool(texts) and all(text.upper() in _PLAIN_CURRENCIES for text in texts)


def qualifying(lines: list[Line], target: Target) -> list[Line]:
    """Less those that the table has a column of its own for."""
    own = [target.price_name, *(name for extra in target.extras for name in extra.names)]
    priced = sum(heading(line.name).is_price for line in lines)
    return [
        line
        for line in lines
        if line.sample and not line.is_across and fit(line.name, own) < Fit.EXACT
        if is_currency_column(line) or _is_basis_column(line, may_name_price=priced > 1)
    ]


def _is_basis_column(line: Line, may_name_price: bool) -> bool:
    bases = [basis for cell in dict.fromkeys(line.sample) if (basis := basis_in(cell))]
    name, units = _name(line), [unit_named(basis.unit) for basis in bases]
    if not bases:
        return name in PER and not heading(line.name).is_price
    if heading(line.name).is_price:  # "Price unit", but not a "Price/unit" of 12
        is_round = all(basis.number in (1, 10, 100, 1000) for basis in bases)
        is_round &= len(bases) == len(set(line.sample)) and "/" not in line.name
        return name in PER and may_name_price and is_round
    if name in PER | PACK or (name in UNIT and any(basis.number != 1 for basis in bases)):
        return True
    if name.endswith(tuple(UNIT)):
        return any(units)
    return all(len(shown(cell)) > 1 and unit_named(shown(cell)) for cell in line.sample)


def _name(line: Line) -> str:
    return "".join(filter(str.isalpha, squashed(line.name)))


def belongs_to(line: Line, others: list[Line]) -> bool:
    """Whether it is the unit of one of these, such as a weight that the table has no use for."""
    is_units = _name(line) not in PER | PACK and all(unit_named(shown(c)) for c in line.sample)
    return is_units and any(
        _is_called(line, other) or (other.index + 1 == line.index and _is_measure(other))
        for other in others
        if not other.is_across
    )


def _is_measure(line: Line) -> bool:
    return heading(line.name).name not in CODES and mostly_amounts(line.sample)


def read_qualifiers(
    block: Block, lines: list[Line], price: int, sources: dict[Key, Source], context: ImportContext
) -> Qualifiers:
    """Gives `sources` their columns of units, and settles what the others mean for the prices."""
    found = Qualifiers([line.index for line in lines])
    for line in lines:
        if is_currency_column(line):
            found.currencies.append(line.index)
        elif keys := _keys_measured(block, line, price, sources, context):
            sources.update({key: replace(sources[key], units=line) for key in keys})
        elif _divides(block, line, context):
            found.divisor = line.index
    return found


def _keys_measured(
    block: Block, line: Line, price: int, sources: dict[Key, Source], context: ImportContext
) -> list[SizeKey]:
    """The sizes that the column gives the unit of. An "m" may also be what the price is for."""
    units = {unit for cell in line.sample if (unit := unit_named(shown(cell)))}
    measures = {unit.measures for unit in units} - {"count"}
    lines = {
        key: source.line
        for key, source in sources.items()
        if isinstance(key, SizeKey) and source.line and not heading(source.line.name).unit
        if (own.measures in measures if (own := unit_named(key.unit)) else measures)
    }
    if not lines or _name(line) in PER | PACK:
        return []
    if named := [key for key in lines if fit(line.name, key.names) or _is_called(line, lines[key])]:
        return named
    keys = [key for key in lines if not sources[key].units]
    before = [key for key in keys if not lines[key].is_across and lines[key].index < line.index]
    is_beside = bool(before) and line.index < price
    if not keys or (not is_beside and units == {unit_named(key.unit) for key in keys}):
        return []
    choices = {"sizes": listed(key.name for key in keys), "prices": "What each price is for"}
    asked = question("units", f"What does {line} give the unit of?", choices, line.id)
    is_clear = any(map(is_small_length, units)) or (
        is_beside and (len(units) > 1 or not any(_suit(key, lines[key], line) for key in keys))
    )
    place = block.place(block.header, line.index)
    answer = context.assume(asked, "sizes") if is_clear else context.insist(asked, place)
    has_own = {key for key in keys if key not in before and _has_units_after(block, lines[key])}
    return [key for key in keys if key not in has_own] if answer == "sizes" else []


def _is_called(line: Line, sizes: Line) -> bool:
    return bool(sizes.name) and squashed(line.name).startswith(squashed(sizes.name))


def _has_units_after(block: Block, sizes: Line) -> bool:
    cells = [] if sizes.is_across else block.sample(sizes.index + 1)
    return any(unit_named(shown(cell)) for cell in cells)


def _suit(key: SizeKey, sizes: Line, units: Line) -> bool:
    """Whether the sizes make sense as they stand, though the column has another unit."""
    values = [b.sizes[-1].numeral.value(Mark.POINT) for c in sizes.sample if (b := band_in(c))]
    is_other = unit_named(key.unit) not in (None, unit_named(shown(units.sample[0])))
    return is_other and bool(values) and key.suits(values)


def _divides(block: Block, line: Line, context: ImportContext) -> bool:
    cells = dict.fromkeys(block.cell(number, line.index) for number in block.body)
    bases = {cell: basis_in(cell) for cell in cells if cell}
    units = {_unit_of(basis) for basis in bases.values() if basis}
    if units - {""}:
        per = listed(sorted(unit or "piece" for unit in units), "or")
        message = f"By {line}, the prices are per {per}. The price formula has to allow for that."
        context.warn("price-per-unit", message)
    odd = [cell for cell, basis in bases.items() if not basis or basis.number != 1]
    if not odd:
        return False
    choices = {
        "1": "As they are written",
        "each": f"Each divided by its number in column {line.id}",
    }
    text = f"The file has {quoted(shown(odd[0]))} in {line}. How are its prices to be taken?"
    asked = question("scale", text, choices, _name(line)[:40] or line.id)
    if _name(line) in PACK:  # what a box holds seldom says what the price is for
        return context.assume(asked, "1") == "each"
    return context.insist(asked, block.place(block.header, line.index)) == "each"


def _unit_of(basis: Basis) -> str:
    unit = unit_named(basis.unit)
    return basis.unit if unit is None else "" if unit.measures == "count" else unit.symbol
