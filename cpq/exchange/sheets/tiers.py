"""Decides whether bare numbers start their bands or end them."""

from collections import defaultdict
from decimal import Decimal
from itertools import pairwise

from cpq.exchange.sheets.entries import Entry
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import SizeKey
from cpq.exchange.sheets.prices import Prices
from cpq.exchange.sheets.sizes import Range, Sizes
from cpq.exchange.sheets.words import QUANTITY, TIERS, heading
from cpq.formula.numbers import ONE
from cpq.pricing.blocks.table_index import Match


def with_bands(
    sizes: Sizes, ranges: list[Range | None], prices: Prices, context: ImportContext
) -> list[Range | None]:
    """The ranges, with bare numbers made into bands if they are not the end the column goes by."""
    key = sizes.key
    distinct = {one for one in ranges if one}
    bare = sorted(one.low for one in distinct if not one.grain and one.low is not None)
    is_listed = bool(key.variable and key.variable.choices)
    if key.match not in (Match.UP_TO, Match.FROM) or len(bare) < 2 or is_listed:
        return ranges
    if key.match is Match.FROM:
        is_contrary, is_doubtful = _look_like_ends(bare, key), False
    else:
        is_count = any(not QUANTITY.isdisjoint(heading(name).words) for name in key.names)
        is_low = bare[0] in (0, 1)
        falls = (is_low or is_count) and _prices_fall(sizes, ranges, prices)
        is_contrary = (is_low and falls) or _lead_to_an_open_band(bare, distinct)
        is_doubtful = falls or bare[0] == 0
    if not (is_contrary or is_doubtful):
        return ranges
    meant = _meaning(sizes, bare, is_contrary and key.breaks != set(bare), context)
    if meant is key.match:
        return ranges
    bands = {
        Range(size, size): Range(size, None, grain=ONE)
        if meant is Match.FROM
        else Range(None, size, grain=ONE)
        for size in bare
    }
    return [one and bands.get(one, one) for one in ranges]


def _meaning(sizes: Sizes, bare: list[Decimal], is_contrary: bool, context: ImportContext) -> Match:
    key, first = sizes.key, sizes.entries[0]
    assert key.match
    size = key.show(bare[1])
    choices = {Match.FROM.value: f"{size} and more", Match.UP_TO.value: f"Up to {size}"}
    text = f"What is the price at a {key.name} of {size} for?"
    asked = question("breaks", text, choices, key.name)
    line = first.plan.sources[sizes.index].line
    says_tiers = line is not None and not TIERS.isdisjoint(heading(line.name).words)
    if not is_contrary:
        likely = key.match
    elif says_tiers and key.match is Match.UP_TO:
        likely = Match.FROM
    else:
        return Match(context.insist(asked, first.place_of(sizes.index)))
    if asked.id not in context.answers:
        taken = choices[likely].lower()
        context.warn("breaks", f"A {key.name} of {size} was taken to mean {taken}. Check that.")
    return Match(context.assume(asked, likely))


def _look_like_ends(bare: list[Decimal], key: SizeKey) -> bool:
    """As 9, 49, 99 do, or sizes that leave the smallest unpriced and stop at the maximum."""
    least, most = (key.variable.minimum, key.variable.maximum) if key.variable else (None, None)
    return bare[0] > (least or 1) and (
        bare[-1] == most or all(int(size) % 10 == 9 for size in bare)
    )


def _lead_to_an_open_band(bare: list[Decimal], ranges: set[Range]) -> bool:
    """As in 5, 10, 100+. In 600, 900, 901+ the open band follows on an upper end instead."""
    bands = [one for one in ranges if one.grain]
    return bool(bands) and all(
        one.high is None and one.low is not None and one.low - bare[-1] > one.grain for one in bands
    )


def _prices_fall(sizes: Sizes, ranges: list[Range | None], prices: Prices) -> bool:
    """Whether they mostly do as this key grows and the others stay."""

    def others(entry: Entry) -> object:
        return entry.plan, entry.keys[: sizes.index], entry.keys[sizes.index + 1 :]

    series: dict[object, list[tuple[Decimal, Decimal]]] = defaultdict(list)
    for entry, one in zip(sizes.entries, ranges, strict=True):
        amount = prices.fields(entry).get("priceAdjustment")
        if one and one.low is not None and amount is not None:
            series[others(entry)].append((one.low, amount))
    steps = (step for points in series.values() for step in pairwise(sorted(points)))
    return sum((after < before) - (after > before) for (_, before), (_, after) in steps) > 0
