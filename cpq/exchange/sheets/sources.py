"""Decides where in a block each key is written: a column, a header row, or a title."""

from dataclasses import dataclass

from cpq.errors import quoted
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.import_context import ImportContext, Question, question
from cpq.exchange.sheets.joined_sizes import count_of_sizes
from cpq.exchange.sheets.keys import ChoiceKey, Fit, Key, SizeKey, fit, is_wildcard
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import CODES, NO_SIZES, NOTES, SYNONYMS, Bound, heading, squashed
from cpq.units import unit_named

ANY, SKIP, ADD = "*", "(leave-out)", "(add)"
MOST_OFFERED = 200


@dataclass(frozen=True, eq=False)
class Source:
    line: Line | None = None
    upper: Line | None = None
    """Holds the upper ends of ranges whose lower ends are in `line`."""
    fixed: str = ANY
    """With no line, what the whole block is for."""
    part: int | None = None
    """Its place among the sizes of a cell such as 600 x 1000."""
    parts: int = 1
    units: Line | None = None
    """Holds each row's unit."""

    def __str__(self) -> str:
        if self.upper:
            return f"{self.line} to {self.upper}"
        if self.part is not None:
            return f"size {self.part + 1} of {self.line}"
        return str(self.line or ("any" if self.fixed == ANY else quoted(self.fixed)))


def by_name_or_content(
    lines: list[Line], target: Target, context: ImportContext
) -> dict[Key, Source]:
    """The sources that show themselves, the clearest first."""
    sources: dict[Key, Source] = {}
    single = [line for line in lines if not count_of_sizes(line)]
    for level in (Fit.EXACT, Fit.SAME_NAME, Fit.SYNONYM, None, Fit.MENTIONS):
        for key in [key for key in target.keys if key not in sources]:
            free = unused(single if isinstance(key, SizeKey) else lines, sources)
            if level is None:
                found = [line for line in free if _holds_choices(line, key, target)]
            else:
                found = [line for line in free if fit(line.name, key.names) == level]
            if source := _one_of(found, key, free, level, context):
                sources[key] = source
    missing = [key for key in target.keys if isinstance(key, SizeKey) and key not in sources]
    ends = {heading(n.name).bound: n for n in unused(lines, sources) if not heading(n.name).name}
    if len(missing) == 1 and Bound.LOWER in ends and Bound.UPPER in ends:  # just "From" and "To"
        sources[missing[0]] = Source(ends[Bound.LOWER], ends[Bound.UPPER])
    return sources


def unused(lines: list[Line], sources: dict[Key, Source]) -> list[Line]:
    taken = {line.id for s in sources.values() for line in (s.line, s.upper) if line}
    return [line for line in lines if line.id not in taken]


def _holds_choices(line: Line, key: Key, target: Target) -> bool:
    """Numbers prove nothing: a price may well equal a choice."""
    cells = [cell for cell in dict.fromkeys(line.sample) if not is_wildcard(cell)]
    if isinstance(key, SizeKey):
        return bool(cells) and all(key.labelled(cell) is not None for cell in cells)
    known = [cell for cell in cells if target.offering(cell) == [key]]
    is_plain = not line.is_across and all(map(band_in, known))
    return len(known) * 2 >= len(cells) > 0 and not is_plain


def _one_of(
    found: list[Line], key: Key, free: list[Line], level: Fit | None, context: ImportContext
) -> Source | None:
    if not found:
        return None
    by_bound = {heading(line.name).bound: line for line in reversed(found)}
    if isinstance(key, SizeKey):
        after = [
            line
            for line in free
            if line.index == found[0].index + 1 and not heading(line.name).name
        ]
        by_bound = {heading(line.name).bound: line for line in after if line.name} | by_bound
        lower = by_bound.get(Bound.LOWER) or (by_bound.get(None) if after else None)
        if lower and Bound.UPPER in by_bound and lower.is_across == by_bound[Bound.UPPER].is_across:
            return Source(lower, by_bound[Bound.UPPER])
    found = [line for line in found if not heading(line.name).bound] or found
    found = [line for line in found if line.sample] or found
    if all(line.sample == found[0].sample for line in found):
        if level is not Fit.MENTIONS or found[0].is_across:
            return Source(found[0])
        asked = _which_line(key, free)
        return _picked(context.assume(asked, found[0].id), free)
    return _picked(context.insist(_which_line(key, found)), found)


def _which_line(key: Key, lines: list[Line], *, may_skip: bool = False) -> Question:
    choices = {line.id: line.with_examples for line in lines[:MOST_OFFERED]}
    choices[ANY] = f"Nowhere: the prices are for any {key.name}"
    if may_skip:
        choices[SKIP] = "Leave these prices out"
    text = f"No heading clearly names {key.name}. Where is it?"
    names = ",".join(squashed(line.name)[:20] or line.id for line in lines[:8])
    return question("where", text, choices, key.name, names)


def _picked(answer: str, lines: list[Line]) -> Source:
    return next((Source(line) for line in lines if line.id == answer), Source(fixed=answer))


def only_one_left(
    key: SizeKey, free: list[Line], target: Target, context: ImportContext
) -> Source | None:
    """For the one key that no heading names: the one column that it could be."""
    lines = [line for line in free if any(map(key.recognises, line.sample))]
    likely = [line for line in lines if not _is_something_else(line, key, target)]
    if len(likely) != 1:
        return None
    asked = _which_line(key, lines)
    if asked.id not in context.answers:
        context.warn("assumed-column", f"{key.name} was taken from {likely[0]}.")
    return _picked(context.assume(asked, likely[0].id), lines)


def _is_something_else(line: Line, key: SizeKey, target: Target) -> bool:
    found = heading(line.name)
    if not line.name or line.is_across or found.is_price or found.currency:
        return True
    words = {found.name, *found.words}
    own = {word for name in key.names for word in heading(name).words}
    others = CODES.union(NOTES, NO_SIZES, *(group for group in SYNONYMS if group.isdisjoint(own)))
    names = [v.name for v in target.model.variables if v is not key.variable]
    names += [option.name for option in target.model.options.values()]
    if not others.isdisjoint(words) or fit(line.name, names):
        return True
    bands = [band_in(cell) for cell in line.sample if not is_wildcard(cell)]
    written = {found.unit, *(size.unit for band in bands if band for size in band.sizes)} - {""}
    measures = {unit and unit.measures for unit in map(unit_named, written)}
    kept = unit_named(key.unit)
    is_mostly_sizes = sum(map(bool, bands)) * 4 >= len(bands) * 3
    return not is_mostly_sizes or bool(measures - {kept.measures if kept else "count"})


def asked_for(
    key: Key, block: Block, titles: dict[Block, str], free: list[Line], context: ImportContext
) -> Source:
    """The source of a key that nothing in the block names."""
    if isinstance(key, SizeKey):
        free = [line for line in free if any(map(key.recognises, line.sample))]
        asked = _which_line(key, free, may_skip=len(titles) > 1)
        return _picked(context.insist(asked, block.start), free)
    assert isinstance(key, ChoiceKey)
    title = titles[block]
    choices = {f"({line.id})": f"See {line.with_examples}" for line in free[:MOST_OFFERED]}
    choices |= dict(list(key.labels.items())[:MOST_OFFERED])
    choices[ANY] = f"Any {key.name}"
    if title != block.start.reference:
        choices[ADD] = f"A new {key.name}, {quoted(title)}"
    if len(titles) > 1:
        choices[SKIP] = "Leave these prices out"
    text = f"Which {key.name} are these prices for ({block.title})?"
    answer = context.ask(
        question("for", text, choices, key.name, block.sheet.name, title), block.start
    )
    if answer == ADD:
        return Source(fixed=key.taken_in(title))
    return next(
        (Source(line) for line in free if f"({line.id})" == answer), Source(fixed=answer or SKIP)
    )
