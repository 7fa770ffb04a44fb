"""Decides where in a block each key is written: a column, a header row, or a title."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from cpq.errors import quoted
from cpq.exchange.sheets.axes import Axes
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import shown
from cpq.exchange.sheets.inquiry import Inquiry, Question, question
from cpq.exchange.sheets.numerals import Mark
from cpq.exchange.sheets.target import ChoiceKey, Fit, Key, SizeKey, Target, fit, is_wildcard
from cpq.exchange.sheets.words import PRICE, Bound, heading, squashed

ANY, SKIP, ADD = "*", "(leave-out)", "(add)"
MOST_OFFERED = 200
_TITLE_DIVIDER = re.compile(r"\s[-–—]\s|[:,;/()|]")
_TITLE_FILLER = re.compile(r"(?:19|20)\d\d|list|table|grid|pricelist|preisliste|for|in")


@dataclass(frozen=True, eq=False)
class Source:
    line: Line | None = None
    upper: Line | None = None
    """Holds the upper ends of ranges whose lower ends are in `line`."""
    fixed: str = ANY
    """With no line, what the whole block is for."""

    def __str__(self) -> str:
        if self.upper:
            return f"{self.line} to {self.upper}"
        return str(self.line or ("any" if self.fixed == ANY else quoted(self.fixed)))


def by_name_or_content(lines: list[Line], target: Target, inquiry: Inquiry) -> dict[Key, Source]:
    """The sources that show themselves, the clearest first."""
    sources: dict[Key, Source] = {}
    for level in (Fit.EXACT, Fit.SAME_NAME, Fit.SYNONYM, None, Fit.MENTIONS):
        for key in [key for key in target.keys if key not in sources]:
            free = unused(lines, sources)
            if level is None:
                found = [line for line in free if _holds_choices(line, key, target)]
            else:
                found = [line for line in free if fit(line.name, key.names) == level]
            if source := _one_of(found, key, free, level, inquiry):
                sources[key] = source
    return sources


def unused(lines: list[Line], sources: dict[Key, Source]) -> list[Line]:
    taken = {line for source in sources.values() for line in (source.line, source.upper)}
    return [line for line in lines if line not in taken]


def _holds_choices(line: Line, key: Key, target: Target) -> bool:
    """Numbers prove nothing: a price may well equal a choice."""
    cells = [cell for cell in dict.fromkeys(line.sample) if not is_wildcard(cell)]
    if isinstance(key, SizeKey):
        return bool(cells) and all(key.labelled(cell) is not None for cell in cells)
    known = [cell for cell in cells if target.offering(cell) == [key]]
    is_plain = not line.is_across and all(map(band_in, known))
    return len(known) * 2 >= len(cells) > 0 and not is_plain


def _one_of(
    found: list[Line], key: Key, free: list[Line], level: Fit | None, inquiry: Inquiry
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
        return _picked(inquiry.assume(asked, found[0].id), free)
    return _picked(inquiry.insist(_which_line(key, found)), found)


def _which_line(key: Key, lines: list[Line], *, may_skip: bool = False) -> Question:
    choices = {line.id: f"{line}: {_examples(line)}" for line in lines[:MOST_OFFERED]}
    choices[ANY] = f"Nowhere: the prices are for any {key.name}"
    if may_skip:
        choices[SKIP] = "Leave these prices out"
    text = f"No heading clearly names {key.name}. Where is it?"
    names = ",".join(squashed(line.name)[:20] or line.id for line in lines[:8])
    return question("where", text, choices, key.name, names)


def _picked(answer: str, lines: list[Line]) -> Source:
    return next((Source(line) for line in lines if line.id == answer), Source(fixed=answer))


def _examples(line: Line) -> str:
    return ", ".join([shown(cell)[:20] for cell in dict.fromkeys(line.sample)][:3]) or "empty"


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


def _renamed(source: Source, other: Source) -> Source:
    """A name brings its unit along when the axes are turned."""
    assert source.line and other.line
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


def from_titles(block: Block, key: ChoiceKey) -> set[str]:
    """The choices that the corner, the captions and the sheet's name are of."""
    own = {word for name in key.names for word in heading(name).words} | PRICE
    found = set()
    for title in (block.corner if block.run else "", *block.captions, block.sheet.name):
        for part in (title, *_TITLE_DIVIDER.split(title[:300])):
            words = [
                w
                for w in part.split()
                if squashed(w) not in own and not _TITLE_FILLER.fullmatch(squashed(w))
            ]
            if value := key.value_of(part.strip()) or key.value_of(" ".join(words)):
                found.add(value)
                break
    return found


def title_of(block: Block, blocks: list[Block]) -> str:
    """What sets a block apart from the others: its sheet's name, or else its caption."""
    is_alone = sum(other.sheet.name == block.sheet.name for other in blocks) == 1
    is_telling = is_alone and not re.fullmatch(
        r"(?:sheet|tabelle|feuil|hoja|foglio|blad)? ?\d*", block.sheet.name, re.I
    )
    if is_telling and len(blocks) > 1:
        return block.sheet.name
    corners = {other.corner for other in blocks}
    own = block.corner if block.run and len(corners) > 1 else next(iter(block.captions), "")
    return own.rpartition(":")[2].strip()[:200] or block.sheet.name or block.start.reference


def asked_for(
    key: Key, block: Block, blocks: list[Block], free: list[Line], inquiry: Inquiry
) -> Source:
    """The source of a key that nothing in the block names."""
    if isinstance(key, SizeKey):
        free = [line for line in free if any(map(key.recognises, line.sample))]
        asked = _which_line(key, free, may_skip=len(blocks) > 1)
        return _picked(inquiry.insist(asked, block.start), free)
    assert isinstance(key, ChoiceKey)
    title = title_of(block, blocks)
    choices = {f"({line.id})": f"See {line}: {_examples(line)}" for line in free[:MOST_OFFERED]}
    choices |= dict(list(key.labels.items())[:MOST_OFFERED])
    choices[ANY] = f"Any {key.name}"
    if title != block.start.reference:
        choices[ADD] = f"A new {key.name}, {quoted(title)}"
    if len(blocks) > 1:
        choices[SKIP] = "Leave these prices out"
    text = f"Which {key.name} are these prices for ({block.title})?"
    answer = inquiry.ask(
        question("for", text, choices, key.name, block.sheet.name, title), block.start
    )
    if answer == ADD:
        return Source(fixed=key.taken_in(title))
    return next(
        (Source(line) for line in free if f"({line.id})" == answer), Source(fixed=answer or SKIP)
    )
