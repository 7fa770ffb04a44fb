"""Which size runs down a grid, and which along it."""

import re
from dataclasses import replace
from decimal import Decimal

from cpq.exchange.sheets.axes import Axes
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import shown
from cpq.exchange.sheets.inquiry import Inquiry, question
from cpq.exchange.sheets.keys import Key, SizeKey
from cpq.exchange.sheets.numerals import Mark
from cpq.exchange.sheets.sources import Source, unused
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import heading, squashed


def grid_sizes(
    block: Block,
    lines: list[Line],
    axes: Axes,
    sources: dict[Key, Source],
    target: Target,
    inquiry: Inquiry,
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
    if not (is_unnamed or axes.doubt):
        return
    down, across = by_side[False], by_side[True]
    choices = {
        first.name: f"{first.name} down the side, {second.name} along the top"
        for first, second in ((down, across), (across, down))
    }
    text = f"The grid does not make clear whether {down.name} or {across.name} runs down its side."
    asked = question("rows", text, choices, *([] if is_unnamed else [squashed(block.corner)]))
    as_read = _agreement(down, sources[down]) + _agreement(across, sources[across])
    turned = _agreement(down, sources[across]) + _agreement(across, sources[down])
    is_likely = as_read > turned or (axes.doubt == "slash" and as_read == turned)
    answer = (
        inquiry.assume(asked, down.name)
        if is_likely and not is_unnamed
        else inquiry.insist(asked, block.start)
    )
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


def _agreement(key: SizeKey, source: Source) -> bool:
    """Whether the line has the very sizes that the table has now."""
    bands = [
        band for cell in (source.line.sample if source.line else ()) if (band := band_in(cell))
    ]
    readings: list[set[Decimal]] = [
        {b.sizes[-1].numeral.value(mark) for b in bands} for mark in Mark
    ]
    return bool(key.breaks) and key.breaks in readings
