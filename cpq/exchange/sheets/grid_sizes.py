"""Decides which size runs down a grid, and which along it."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from cpq.errors import quoted
from cpq.exchange.sheets.axes import Axes
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import shown
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import Key, SizeKey
from cpq.exchange.sheets.numerals import Mark
from cpq.exchange.sheets.sources import Source, unused
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import heading, squashed
from cpq.units import converted, unit_named


class _Evidence(NamedTuple):
    """For one way round, the weightiest first."""

    same: int
    """Lines with the very sizes that the table has now."""
    allowed: int
    """Lines within their variable's limits."""
    known: int
    """Sizes that the table has now."""
    spanned: int
    """Lines within the table's smallest and largest size."""


def grid_sizes(
    block: Block,
    lines: list[Line],
    axes: Axes,
    sources: dict[Key, Source],
    target: Target,
    context: ImportContext,
) -> None:
    """Give a grid's unnamed axes to the sizes that are left, and ask where they could be turned."""
    sizes = [key for key in target.keys if isinstance(key, SizeKey)]
    missing = [key for key in sizes if key not in sources]
    free = [line for line in unused(lines, sources) if any(map(band_in, line.sample))]
    is_unnamed = len(missing) == 2
    if len(missing) != len(free) or len(missing) > 2:
        return
    if len(missing) == 1 and _is_something_else(free[0], target):
        return
    sources.update(zip(missing, map(Source, free), strict=True))
    by_side = {line.is_across: key for key in sizes if (line := sources[key].line)}
    if len(sizes) != 2 or len(by_side) != 2:
        if is_unnamed:
            del sources[missing[0]], sources[missing[1]]
        return
    down, across = by_side[False], by_side[True]
    as_read = _evidence((down, sources[down]), (across, sources[across]))
    turned = _evidence(
        (down, _renamed(sources[across], sources[down])),
        (across, _renamed(sources[down], sources[across])),
    )
    choices = {
        first.name: f"{first.name} down the side, {second.name} along the top"
        for first, second in ((down, across), (across, down))
    }
    check = f"The corner {quoted(block.corner)} was read as {choices[down.name]}."
    if not (is_unnamed or axes.doubt):
        if turned.same == 2 > as_read.same:
            context.warn("corner", f"{check} The table has these sizes the other way round.")
        return
    text = f"The grid does not make clear whether {down.name} or {across.name} runs down its side."
    asked = question("rows", text, choices, *([] if is_unnamed else [squashed(block.corner)]))
    is_against = as_read.same < 2 and (turned > as_read or turned.allowed > as_read.allowed)
    is_borne_out = as_read.same > turned.same or as_read.allowed > turned.allowed
    if is_unnamed or is_against or not (is_borne_out or axes.doubt == "slash"):
        answer = context.insist(asked, block.start)
    else:
        answer = context.assume(asked, down.name)
        if not is_borne_out and asked.id not in context.answers:
            context.warn("corner", f"{check} It may mean the opposite, so check that.")
    if answer != down.name:
        sources[down], sources[across] = (
            _renamed(sources[across], sources[down]),
            _renamed(sources[down], sources[across]),
        )


def _is_something_else(line: Line, target: Target) -> bool:
    """Such as "Depth" where Width is wanted, or a column for each year."""
    found = heading(line.name)
    is_nameless = (
        found.name in ("", "size", "sizes") or found.is_price or target.offering(line.name)
    )
    is_years = all(re.fullmatch(r"20[1-4]\d", shown(cell)) for cell in line.sample)
    return is_years or not is_nameless


def _renamed(source: Source, other: Source) -> Source:
    """A name brings its unit along when the axes are turned."""
    assert source.line
    assert other.line
    return Source(replace(source.line, name=other.line.name))


def _evidence(*pairs: tuple[SizeKey, Source]) -> _Evidence:
    """What speaks for each of these keys being on its line."""
    same = allowed = known = spanned = 0
    for key, source in pairs:
        assert source.line
        least, most = (key.variable.minimum, key.variable.maximum) if key.variable else (None, None)
        readings = [_sizes(key, source.line, mark) for mark in Mark]
        same += bool(key.breaks) and key.breaks in readings
        allowed += any(_are_within(sizes, least, most) for sizes in readings)
        known += max(len(sizes & key.breaks) for sizes in readings)
        if key.breaks:
            spanned += any(_are_within(s, min(key.breaks), max(key.breaks)) for s in readings)
    return _Evidence(same, allowed, known, spanned)


def _are_within(sizes: set[Decimal], least: Decimal | None, most: Decimal | None) -> bool:
    return all((least is None or s >= least) and (most is None or s <= most) for s in sizes)


def _sizes(key: SizeKey, line: Line, mark: Mark) -> set[Decimal]:
    """In the key's unit, where the line names its own."""
    own, found = unit_named(key.unit), set()
    for size in [band.sizes[-1] for cell in line.sample if (band := band_in(cell))]:
        value, unit = size.numeral.value(mark), unit_named(size.unit or heading(line.name).unit)
        found.add(converted(value, unit, own) if unit and own else value)
    return found
