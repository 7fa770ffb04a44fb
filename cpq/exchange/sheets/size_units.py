"""Which unit a file's sizes are in, and what they are in the variable's own."""

import re
from decimal import Decimal

from cpq.errors import quoted
from cpq.exchange.sheets.bands import Size
from cpq.exchange.sheets.blocks import Block
from cpq.exchange.sheets.cells import BadCellError, digits
from cpq.exchange.sheets.entries import Entry
from cpq.exchange.sheets.inquiry import Inquiry, question
from cpq.exchange.sheets.keys import SizeKey
from cpq.exchange.sheets.numerals import Mark
from cpq.exchange.sheets.plans import Plan
from cpq.exchange.sheets.units import Unit, converted, is_small_length, unit_named, units_like
from cpq.exchange.sheets.words import heading, squashed

_UNIT_IN_WORDS = re.compile(r"(?:\b(?:in|en)\s+|[(\[](?=\w+[)\]]))([^\W\d]+)\b", re.I)
_CLOSING_UNIT = re.compile(r"(?<![^\W_])(?<!\d[ -])(?<!per )(?<!/)([^\W\d_]{2,})\W*$")
_YEAR = re.compile(r"\b20\d\d\b")
_ABOUT_SIZES = re.compile(r"size|measure|dimension|maß|masse|größe|mesure|medida|misur|maten", re.I)
_POINTS_ELSEWHERE = re.compile(r"\b(?:see|also|available|request|siehe|auch|anfrage|voir)\b", re.I)


def unit_of(
    key: SizeKey, first: Entry, index: int, sizes: list[Size], mark: Mark, inquiry: Inquiry
) -> str:
    """The unit of a block's numbers that have none beside them."""
    plan = first.plan
    source = plan.sources[index]
    named = [heading(line.name).unit for line in (source.line, source.upper) if line]
    stated = next(filter(None, named), "")
    hints = _hints(plan, sizes, inquiry)
    if not key.unit:  # the first unit that the file names then stands for the variable's
        is_uniform = len({size.unit for size in sizes}) == 1
        beside = [size.unit for size in sizes if is_uniform or unit_named(size.unit)]
        sure = [unit.symbol for unit, is_sure in hints.items() if is_sure]
        key.unit = symbol_of(next(filter(None, (stated, *beside, *sure)), ""))
        if key.unit and key.variable:
            message = f"{key.name} has no unit, so it is taken to be in {key.unit}."
            inquiry.warn("no-unit", message)
    own = unit_named(key.unit)
    bare = [size.numeral.value(mark) for size in sizes if not size.unit]
    if stated or not own or not bare or len(units_like(own)) == 1:
        return stated
    hints = {unit: sure for unit, sure in hints.items() if unit.measures == own.measures}
    doubts = set() if any(hints.values()) else _said_of_other_blocks(plan.block, own)
    is_stated = hints.get(own) or key.suits(bare)
    if is_stated and not (hints.keys() | doubts) - {own}:
        return ""
    choices = {unit.symbol: f"{digits(bare[0])} {unit.symbol}" for unit in units_like(own)}
    text = f"{key.name} is kept in {own.symbol}. What unit is the file's {digits(bare[0])} in?"
    # An answer for the blocks that name no unit must not overrule those that do.
    asked = question("other-unit" if doubts else "unit", text, choices, key.name)
    if len(hints) == 1 and all(hints.values()):
        [unit] = hints
        if key.suits([converted(size, unit, own) for size in bare]) or not key.suits(bare):
            return inquiry.assume(asked, unit.symbol)
    return inquiry.ask(asked, first.place_of(index)) or ""


def sizes_said_in(text: str) -> list[Unit]:
    return _units_in(text) if _ABOUT_SIZES.search(text) else []


def _units_in(text: str) -> list[Unit]:
    return [unit for name in _UNIT_IN_WORDS.findall(text) if (unit := unit_named(name))]


def _said_of_other_blocks(block: Block, own: Unit) -> set[Unit]:
    texts = [notice.text for notice in block.notices if not notice.is_general]
    return {unit for text in texts for unit in sizes_said_in(text) if unit.measures == own.measures}


def _hints(plan: Plan, sizes: list[Size], inquiry: Inquiry) -> dict[Unit, bool]:
    """Units named elsewhere in the block, and whether each is surely meant for this key."""
    block = plan.block
    others = [heading(s.line.name).unit for s in plan.sources if s.line]
    others += [size.unit for size in sizes]
    others += [unit for topic, unit in inquiry.answers.items() if topic.startswith("unit:")]
    hints = {unit: False for name in others if (unit := unit_named(name))}
    texts = [block.sheet.name, *block.captions, *plan.remarks]
    if not any(map(sizes_said_in, texts)):
        texts += [notice.text for notice in block.notices if notice.is_general]
    for text in texts:
        is_sure = bool(_ABOUT_SIZES.search(text)) and not _POINTS_ELSEWHERE.search(text)
        for said in _units_in(text):
            hints[said] = hints.get(said, False) or is_sure
    for title in (block.sheet.name, *block.captions):
        closing = _CLOSING_UNIT.search(_YEAR.sub("", title[:300]))  # not the mm of "Slats 25 mm"
        if closing and (unit := unit_named(closing[1])) and is_small_length(unit):
            hints[unit] = hints.get(unit, False) or closing[1].casefold() != "in"
    if block.run and (unit := unit_named(heading(block.corner).unit)):
        hints[unit] = len(block.headings) == 1 or "\\" in block.corner
    return hints


def in_own_unit(value: Decimal, name: str, key: SizeKey, inquiry: Inquiry) -> Decimal:
    kept = key.unit
    if not name or squashed(name).removesuffix("s") == squashed(kept).removesuffix("s"):
        return value
    source, own = unit_named(name), unit_named(kept)
    if source and own and source.measures == own.measures:
        if source != own:
            message = f"{key.name} was converted from {source.symbol} to {own.symbol}."
            inquiry.warn("converted", message)
        return converted(value, source, own)
    if all(unit is None or unit.measures == "count" for unit in (source, own)) and (source or own):
        return value
    raise BadCellError(f"It is in {quoted(name)}, but {key.name} is in {quoted(kept)}.")


def symbol_of(name: str) -> str:
    unit = unit_named(name)
    return unit.symbol if unit else name
