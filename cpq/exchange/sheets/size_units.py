"""Decides which unit a file's sizes are in, and converts them to the variable's."""

import re
from decimal import Decimal

from cpq.errors import quoted
from cpq.exchange.sheets.bands import Size
from cpq.exchange.sheets.blocks import Block, lone_text
from cpq.exchange.sheets.cells import BadCellError, digits
from cpq.exchange.sheets.entries import Entry
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import SizeKey
from cpq.exchange.sheets.numerals import Mark
from cpq.exchange.sheets.plans import Plan
from cpq.exchange.sheets.unit_notes import is_only_a_unit, sizes_said_in
from cpq.exchange.sheets.words import heading, squashed
from cpq.units import Unit, converted, is_small_length, unit_named, units_like

_UNIT_IN_WORDS = re.compile(r"(?:\b(?:in|en)\s+|[(\[](?=\w+[)\]]))([^\W\d]+)\b", re.I)
_CLOSING_UNIT = re.compile(r"(?<![^\W_])(?<!\d[ -])(?<!per )(?<!/)([^\W\d_]{2,})\W*$")
_YEAR = re.compile(r"\b20\d\d\b")


def unit_of(
    key: SizeKey, first: Entry, index: int, sizes: list[Size], mark: Mark, context: ImportContext
) -> str:
    """The unit of a block's numbers that have none beside them."""
    plan = first.plan
    source = plan.sources[index]
    named = [heading(line.name).unit for line in (source.line, source.upper) if line]
    stated = next(filter(None, named), "")
    hints = _hints(plan, sizes, context)
    if not key.unit:  # the first unit that the file names then stands for the variable's
        is_uniform = len({size.unit for size in sizes}) == 1
        beside = [size.unit for size in sizes if is_uniform or unit_named(size.unit)]
        sure = [unit.symbol for unit, is_sure in hints.items() if is_sure]
        key.unit = symbol_of(next(filter(None, (stated, *beside, *sure)), ""))
        if key.unit and key.variable:
            message = f"{key.name} has no unit, so it is taken to be in {key.unit}."
            context.warn("no-unit", message)
    own = unit_named(key.unit)
    bare = [size.numeral.value(mark) for size in sizes if not size.unit]
    if stated or not own or not bare or len(units_like(own)) == 1:
        return stated
    hints = {unit: sure for unit, sure in hints.items() if unit.measures == own.measures}
    elsewhere = set() if any(hints.values()) else _said_elsewhere(plan.block) - hints.keys()
    doubts = {u for u in elsewhere if u in units_like(own) and _could_be(u, own, bare, key)}
    is_stated = hints.get(own) or key.suits(bare)
    if is_stated and not (hints.keys() | doubts) - {own}:
        return ""
    choices = {unit.symbol: f"{digits(bare[0])} {unit.symbol}" for unit in units_like(own)}
    text = f"{key.name} is kept in {own.symbol}. What unit is the file's {digits(bare[0])} in?"
    # An answer for the blocks that name no unit must not overrule those that do.
    asked = question("other-unit" if doubts else "unit", text, choices, key.name)
    if len(hints) == 1 and all(hints.values()):
        [unit] = hints
        if _could_be(unit, own, bare, key):
            return context.assume(asked, unit.symbol)
    return context.ask(asked, first.place_of(index)) or ""


def _could_be(unit: Unit, own: Unit, bare: list[Decimal], key: SizeKey) -> bool:
    return key.suits([converted(size, unit, own) for size in bare]) or not key.suits(bare)


def _said_elsewhere(block: Block) -> set[Unit]:
    return {unit for notice in block.notices for unit in sizes_said_in(notice.text)}


def _hints(plan: Plan, sizes: list[Size], context: ImportContext) -> dict[Unit, bool]:
    """Units named elsewhere in the block, and whether each is surely meant for this key."""
    block = plan.block
    others = [heading(s.line.name).unit for s in plan.sources if s.line]
    others += [size.unit for size in sizes]
    others += [unit for topic, unit in context.answers.items() if topic.startswith("unit:")]
    hints = {unit: False for name in others if (unit := unit_named(name))}
    over = filter(None, (lone_text(block.sheet.rows[number]) for number in block.above))
    titles = (block.sheet.name, *block.captions, *(text for text in over if is_only_a_unit(text)))
    for text in (*titles, *plan.remarks):
        named = [unit for name in _UNIT_IN_WORDS.findall(text) if (unit := unit_named(name))]
        for said, is_plain in (dict.fromkeys(named, False) | sizes_said_in(text)).items():
            hints[said] = hints.get(said, False) or is_plain
    if not any(map(sizes_said_in, (*titles, *plan.remarks))):
        for text in [notice.text for notice in block.notices if notice.is_general]:
            hints |= {said: True for said, is_plain in sizes_said_in(text).items() if is_plain}
    for title in titles:
        closing = _CLOSING_UNIT.search(_YEAR.sub("", title[:300]))  # not the mm of "Slats 25 mm"
        if closing and (unit := unit_named(closing[1])) and is_small_length(unit):
            hints[unit] = hints.get(unit, False) or closing[1].casefold() != "in"
    if block.run and (unit := unit_named(heading(block.corner).unit)):
        hints[unit] = len(block.headings) == 1 or "\\" in block.corner
    return hints


def in_own_unit(value: Decimal, name: str, key: SizeKey, context: ImportContext) -> Decimal:
    kept = key.unit
    if not name or squashed(name).removesuffix("s") == squashed(kept).removesuffix("s"):
        return value
    source, own = unit_named(name), unit_named(kept)
    if source and own and source.measures == own.measures:
        if source != own:
            message = f"{key.name} was converted from {source.symbol} to {own.symbol}."
            context.warn("converted", message)
        return converted(value, source, own)
    if all(unit is None or unit.measures == "count" for unit in (source, own)) and (source or own):
        return value
    raise BadCellError(f"It is in {quoted(name)}, but {key.name} is in {quoted(kept)}.")


def symbol_of(name: str) -> str:
    unit = unit_named(name)
    return unit.symbol if unit else name
