"""A plan says how one block is read: where its keys, prices and notes are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from cpq.errors import listed, quoted
from cpq.exchange.sheets import sources as finding
from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.axes import lines_of
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import letters, shown
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.inquiry import Inquiry, question, refusal
from cpq.exchange.sheets.sources import SKIP, Source
from cpq.exchange.sheets.target import ChoiceKey, Extra, Fit, Key, Target, fit
from cpq.exchange.sheets.units import currencies_named
from cpq.exchange.sheets.words import heading, squashed

_SCALED = re.compile(
    r"\b(?:cents?|ct|pence|p|thousands?|'?000s?|tsd|teur)\b|(?:per|pro|je|/) ?1[0,.]+|%", re.I
)
_SCALES = {
    "1": "As they are written",
    "0.01": "Divided by 100",
    "0.001": "Divided by 1,000",
    "1000": "Times 1,000",
}


@dataclass(eq=False)
class Plan:
    block: Block
    sources: list[Source]
    """One for each of the target's keys."""
    prices: list[int]
    price_heading: str = ""
    scale: Decimal = Decimal(1)
    extras: dict[Extra, int] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    """The words of the rows that turn out to hold no prices."""


def plan_blocks(blocks: list[Block], headers: Headers, inquiry: Inquiry) -> list[Plan]:
    target = headers.target
    found = {}
    for block in blocks:
        lines, axes = lines_of(block, headers)
        sources = finding.by_name_or_content(lines, target, inquiry)
        if block.run:
            finding.grid_sizes(block, lines, axes, sources, target, inquiry)
        found[block] = lines, sources
    related = [block for block in blocks if block.run or found[block][1]] or blocks
    for block in [block for block in blocks if block not in related]:
        inquiry.warn("left-out", f"Another list was left out: {block.title}.")
    parts = {
        part: block
        for block in related
        for part in (block.sections() if _lacks_a_choice(found[block][1], target) else [block])
    }
    plans: list[Plan] = []
    for part, block in parts.items():
        lines, sources = found[block][0], dict(found[block][1])
        plan = _with_prices(part, finding.unused(lines, sources), target, inquiry)
        taken = {*plan.prices, *plan.extras.values()}
        lines = [line for line in lines if line.is_across or line.index not in taken]
        for key in [key for key in target.keys if key not in sources]:
            source = _from_context(key, part, list(parts), plans, target, inquiry)
            free = finding.unused(lines, sources)
            sources[key] = source or finding.asked_for(key, part, list(parts), free, inquiry)
        if all(source.fixed != SKIP for source in sources.values()):
            plans.append(replace(plan, sources=[sources[key] for key in target.keys]))
            _note_ignored(part, finding.unused(lines, sources), inquiry)
    inquiry.settle()
    return plans


def _lacks_a_choice(sources: dict[Key, Source], target: Target) -> bool:
    return any(isinstance(key, ChoiceKey) and key not in sources for key in target.keys)


def _from_context(
    key: Key,
    block: Block,
    blocks: list[Block],
    earlier: list[Plan],
    target: Target,
    inquiry: Inquiry,
) -> Source | None:
    if not isinstance(key, ChoiceKey):
        return None
    if key.is_open and not key.option and len(key.labels) == len(key.added) and len(blocks) > 1:
        title = finding.title_of(block, blocks)  # an option that the file itself is to make
        return Source(fixed=key.taken_in(title))
    values = finding.from_titles(block, key)
    if len(values) > 1 and block.sheet.name:  # a caption says more than the sheet's name does
        is_shared = sum(other.sheet.name == block.sheet.name for other in blocks) > 1
        values -= {key.value_of(block.sheet.name)} if is_shared else set()
    if len(values) == 1:
        return Source(fixed=values.pop())
    former = earlier[-1] if earlier else None
    is_continued = former and former.block.sheet is block.sheet and not block.captions
    if former and is_continued and former.block.corner == block.corner:
        source = former.sources[target.keys.index(key)]
        return None if source.line else source
    return None


def _with_prices(block: Block, free: list[Line], target: Target, inquiry: Inquiry) -> Plan:
    if block.run:
        return Plan(block, [], block.run)
    extras = dict(extra_columns(free, target))
    price = price_line(
        [line for line in free if line.index not in extras.values()], target, inquiry
    )
    if price is None:  # as when there is only "Monthly" and "Yearly"
        period = next((extra for extra in extras if extra.kind == "period"), None)
        price = next((line for line in free if period and line.index == extras[period]), None)
        if period is None or price is None:
            names = listed(quoted(name) for name in block.headings.values() if name)
            raise refusal("no-prices", f"No column holds prices ({block.title}). There is {names}.")
        del extras[period]
    plan = Plan(block, [], [price.index], price.name, extras=extras)
    if _SCALED.search(price.name) and fit(price.name, [target.price_name]) < Fit.EXACT:
        text = f"How are the prices under {quoted(price.name)} to be taken?"
        plan.scale = Decimal(inquiry.insist(question("scale", text, _SCALES, squashed(price.name))))
    return plan


def extra_columns(free: list[Line], target: Target) -> Iterator[tuple[Extra, int]]:
    free = list(free)
    for extra in target.extras:
        names = list(extra.names)
        if extra.kind == "period":
            wholes = {
                squashed(f"{a}{b}")
                for name in names
                for price in ("price", target.price_name)
                for a, b in ((price, name), (name, price), (price, f"({name})"))
            }
            found = [
                n for n in free if squashed(n.name) in wholes or fit(n.name, names) >= Fit.SAME_NAME
            ]
        else:
            found = [line for line in free if fit(line.name, names) >= Fit.SAME_NAME]
            found = [
                line
                for line in found
                if fit(line.name, [target.price_name]) <= fit(line.name, names)
            ]
        if found:
            best = max(found, key=lambda line: fit(line.name, names))
            free.remove(best)
            yield extra, best.index


def price_line(free: list[Line], target: Target, inquiry: Inquiry) -> Line | None:
    """A list's column of prices. Where several could be it, the user is asked."""
    numeric = [line for line in free if any(map(is_amount, line.sample))]
    named = [line for line in free if fit(line.name, [target.price_name, "Price"]) >= Fit.SAME_NAME]
    exact = [line for line in named if fit(line.name, [target.price_name]) is Fit.EXACT]
    priced = [line for line in free if heading(line.name).is_price]
    found = exact or named or [line for line in priced if line in numeric] or priced
    currency = target.model.settings.currency
    found = [n for n in found if currency in currencies_named(heading(n.name).currency)] or found
    found = [line for line in found if line.sample] or found
    if found and all(line.sample == found[0].sample for line in found):
        return found[0]
    found = found or numeric
    if not found:
        return None
    choices = {
        n.id: f"{n}: {shown(next(iter(n.sample), None))}" for n in found[: finding.MOST_OFFERED]
    }
    names = ",".join(squashed(line.name)[:20] for line in found[:8])
    asked = question("prices", "Which column holds the prices?", choices, names)
    answer = inquiry.assume(asked, found[0].id) if len(found) == 1 else inquiry.insist(asked)
    return next(line for line in found if line.id == answer)


def _note_ignored(block: Block, free: list[Line], inquiry: Inquiry) -> None:
    names = [str(line) for line in free if line.name or line.sample]
    if block.run:
        header = block.sheet.rows[block.header]
        beyond = [column for column in sorted(header) if column > block.run[-1]]
        names += [f"column {letters(c)} ({quoted(shown(header[c]))})" for c in beyond]
    if names:
        inquiry.warn("ignored-column", f"Ignored: {listed(names)}.")
