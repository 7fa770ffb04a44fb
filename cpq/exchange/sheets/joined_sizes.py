"""Splits several sizes in one cell, such as 600 x 1000."""

import re
from dataclasses import replace
from functools import lru_cache
from itertools import permutations

from cpq.errors import quoted
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import Cell, shown
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import Key, SizeKey, is_wildcard
from cpq.exchange.sheets.numerals import LONGEST_CELL
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import heading, squashed

_TIMES = re.compile(r"\s*[xX×*]\s*(?=\d)")
_BETWEEN_NAMES = re.compile(r"\s[xX]\s|\sby\s|[×*/]|(?<=[A-Z])x(?=[A-Z])|(?<=\b\w)[xX](?=\w\b)")
_WORD = re.compile(r"[^\W\d_]+")
_MOST_SIZES = 3


@lru_cache(maxsize=4096)
def sizes_in(cell: Cell | None) -> tuple[str, ...]:
    """None unless there are several. A unit at the end counts for each."""
    parts = _TIMES.split(cell) if isinstance(cell, str) and len(cell) <= LONGEST_CELL else []
    bands = [band for part in parts if part[:1].isdigit() and (band := band_in(part))]
    if not 1 < len(parts) == len(bands) <= _MOST_SIZES:
        return ()
    unit = bands[-1].sizes[-1].unit
    return tuple(
        part if band.sizes[-1].unit else f"{part} {unit}".strip()
        for part, band in zip(parts, bands, strict=True)
    )


def count_of_sizes(line: Line) -> int:
    """How many each of its cells has. 0 for a line of anything else."""
    counts = [len(sizes_in(cell)) for cell in line.sample if not is_wildcard(cell)]
    usual = max(set(counts), key=counts.count, default=0)
    return 0 if line.is_across else usual


def joined_sizes(
    block: Block, free: list[Line], missing: list[Key], target: Target, context: ImportContext
) -> dict[Key, tuple[Line, int]]:
    """For each size that has no line of its own: the line it shares, and its place in a cell."""
    keys = [key for key in missing if isinstance(key, SizeKey)]
    lines = [line for line in free if count_of_sizes(line) >= len(keys) > 1]
    if len(lines) != 1:
        return {}
    line, count = lines[0], count_of_sizes(lines[0])
    names = _BETWEEN_NAMES.split(line.name[:200])
    if len(names) != count:
        names = [""] * count
    named = [_key_in(name, target) for name in names]
    if all(named.count(key) == 1 for key in keys):
        places = [named.index(key) for key in keys]
    else:
        places = _asked_order(block, line, keys, count, context)
    units = [heading(name).unit or heading(line.name).unit for name in names]
    is_alike = len(set(units)) == 1
    return {
        key: (line if is_alike else replace(line, name=names[place].strip()), place)
        for key, place in zip(keys, places, strict=True)
    }


def _key_in(text: str, target: Target) -> Key | None:
    """The one key that the "Size (W" of "Size (W x H)" names."""
    keys = {target.named_by(word) for word in (text, *_WORD.findall(text))} - {None}
    return keys.pop() if len(keys) == 1 else None


def _asked_order(
    block: Block, line: Line, keys: list[SizeKey], count: int, context: ImportContext
) -> list[int]:
    orders = {}
    for places in permutations(range(count), len(keys)):
        names = {place: key.name for key, place in zip(keys, places, strict=True)}
        orders[" x ".join(names.get(place, "other") for place in range(count))] = list(places)
    example = next(shown(cell) for cell in line.sample if sizes_in(cell))
    text = f"In which order are the sizes in {quoted(example)}?"
    asked = question("order", text, {name: name for name in orders}, squashed(line.name)[:40])
    return orders[context.insist(asked, block.place(block.header, line.index))]
