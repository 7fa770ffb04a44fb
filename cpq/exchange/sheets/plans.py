"""A plan says how one block is read: where its keys, prices and notes are."""

from dataclasses import dataclass, field
from decimal import Decimal

from cpq.errors import listed
from cpq.exchange.sheets.axes import lines_of
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import shown
from cpq.exchange.sheets.grid_sizes import grid_sizes
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.import_context import ImportContext
from cpq.exchange.sheets.joined_sizes import count_of_sizes, joined_sizes
from cpq.exchange.sheets.keys import ChoiceKey, Key, SizeKey
from cpq.exchange.sheets.price_columns import list_columns
from cpq.exchange.sheets.qualifiers import Qualifiers, belongs_to, qualifying, read_qualifiers
from cpq.exchange.sheets.sources import (
    SKIP,
    Source,
    asked_for,
    by_name_or_content,
    only_one_left,
    unused,
)
from cpq.exchange.sheets.target import Extra, Target
from cpq.exchange.sheets.titles import from_titles, titles_of
from cpq.exchange.sheets.words import CODES, NOTES, PAGES, heading


@dataclass(eq=False)
class Plan:
    block: Block
    sources: list[Source]
    """One for each of the target's keys."""
    prices: list[int]
    price_heading: str = ""
    scale: Decimal = Decimal(1)
    lot: int = 1
    """What each price is divided by, where the file's are for a dozen, say."""
    extras: dict[Extra, int] = field(default_factory=dict)
    qualifiers: Qualifiers = field(default_factory=Qualifiers)
    ignored: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """The words of the rows that turn out to hold no prices."""


def plan_blocks(blocks: list[Block], headers: Headers, context: ImportContext) -> list[Plan]:
    target = headers.target
    found = {}
    for block in blocks:
        lines, axes = lines_of(block, headers)
        sources = by_name_or_content(lines, target, context)
        missing = [key for key in target.keys if key not in sources]
        joined = joined_sizes(block, unused(lines, sources), missing, target, context)
        for key, (line, place) in joined.items():
            sources[key] = Source(line, part=place, parts=count_of_sizes(line))
        if block.run:
            grid_sizes(block, lines, axes, sources, target, context)
        found[block] = lines, sources
    related = [block for block in blocks if _is_related(block, found[block][1])] or blocks
    for block in [block for block in blocks if block not in related]:
        context.warn("left-out", f"Another list was left out: {block.title}.")
    parts = {
        part: block
        for block in related
        for part in (block.sections() if _lacks_a_choice(found[block][1], target) else [block])
    }
    titles = titles_of(list(parts))
    plans: list[Plan] = []
    for part, block in parts.items():
        lines, sources = found[block][0], dict(found[block][1])
        spare = [*unused(lines, sources), *_beyond(part)]
        qualifiers = qualifying(spare, target)
        lines = [line for line in lines if line not in qualifiers]
        plan = _with_prices(part, unused(lines, sources), target, context)
        taken = {*plan.prices, *plan.extras.values()}
        lines = [line for line in lines if line.is_across or line.index not in taken]
        spare = [line for line in spare if line.is_across or line.index not in taken]
        for key in [key for key in target.keys if key not in sources]:
            if source := _from_context(key, part, titles, plans, target):
                sources[key] = source
        sources |= _of_unnamed_keys(part, lines, sources, titles, target, context)
        if all(source.fixed != SKIP for source in sources.values()):
            qualifiers = [n for n in qualifiers if not belongs_to(n, unused(lines, sources))]
            plan.qualifiers = read_qualifiers(part, qualifiers, plan.prices[0], sources, context)
            plan.sources = [sources[key] for key in target.keys]
            rest = [line for line in unused(spare, sources) if line not in qualifiers]
            plan.ignored = [str(line) for line in rest if line.name or line.sample]
            plans.append(plan)
            if plan.ignored:
                context.warn("ignored-column", f"Ignored: {listed(plan.ignored)}.")
    context.stop_if_faulty()
    return plans


def _is_related(block: Block, sources: dict[Key, Source]) -> bool:
    """Unlike a list that has none of the keys, or a table of contents."""
    taken = {source.line.index for source in sources.values() if source.line}
    rest = {heading(text).name for column, text in block.headings.items() if column not in taken}
    is_contents = not rest.isdisjoint(PAGES) and rest <= PAGES | NOTES | CODES
    return bool(block.run or (sources and not is_contents))


def _of_unnamed_keys(
    block: Block,
    lines: list[Line],
    known: dict[Key, Source],
    titles: dict[Block, str],
    target: Target,
    context: ImportContext,
) -> dict[Key, Source]:
    missing = [key for key in target.keys if key not in known]
    found: dict[Key, Source] = {}
    for key in missing:
        free, source = unused(lines, known | found), None
        if len(missing) == 1 and isinstance(key, SizeKey) and not block.run:
            source = only_one_left(key, free, target, context)
        found[key] = source or asked_for(key, block, titles, free, context)
    return found


def _lacks_a_choice(sources: dict[Key, Source], target: Target) -> bool:
    return any(isinstance(key, ChoiceKey) and key not in sources for key in target.keys)


def _from_context(
    key: Key, block: Block, titles: dict[Block, str], earlier: list[Plan], target: Target
) -> Source | None:
    if not isinstance(key, ChoiceKey):
        return None
    if key.is_open and not key.option and len(key.labels) == len(key.added) and len(titles) > 1:
        title = titles[block]  # an option that the file itself is to make
        return Source(fixed=key.taken_in(title))
    values = from_titles(block, key)
    if len(values) > 1 and block.sheet.name:  # a caption says more than the sheet's name does
        is_shared = sum(other.sheet.name == block.sheet.name for other in titles) > 1
        values -= {key.value_of(block.sheet.name)} if is_shared else set()
    if len(values) == 1:
        return Source(fixed=values.pop())
    former = earlier[-1] if earlier else None
    is_continued = former and former.block.sheet is block.sheet and not block.captions
    if former and is_continued and former.block.corner == block.corner:
        source = former.sources[target.keys.index(key)]
        return None if source.line else source
    return None


def _with_prices(block: Block, free: list[Line], target: Target, context: ImportContext) -> Plan:
    price, extras = (None, {}) if block.run else list_columns(block, free, target, context)
    prices, name = ([price.index], price.name) if price else (block.run, "")
    return Plan(block, [], prices, name, extras=extras)


def _beyond(block: Block) -> list[Line]:
    """The headed columns to the right of a grid's prices."""
    header = block.sheet.rows[block.header]
    columns = sorted(header.keys() - block.headings.keys()) if block.run else []
    return [Line(False, c, shown(header[c]), block.sample(c)) for c in columns if c > block.run[-1]]
