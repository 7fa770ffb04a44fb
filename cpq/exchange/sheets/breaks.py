"""Turns each range into the one number that a row holds, by its column's way of matching."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from cpq.exchange.sheets.entries import Entry
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import SizeKey
from cpq.exchange.sheets.sizes import Range
from cpq.exchange.sheets.words import COUNTS, QUANTITY, Bound, heading
from cpq.formula.numbers import WIDE, ZERO
from cpq.pricing.blocks.table_index import Match
from cpq.units import unit_named

NO_LIMIT = Decimal(999_999_999)
_HAIR = Decimal("0.000001")
_MATCHES = {
    Match.UP_TO.value: "Up to: a size in between takes the next one up",
    Match.FROM.value: "From: each holds until the next begins",
    Match.EXACT.value: "Exactly: nothing in between",
}

Group = tuple[str | None, ...]
"""The choices that some rows share. Each group has its own breaks."""


class Breaks:
    def __init__(
        self,
        entries: list[Entry],
        groups: Sequence[Group],
        ranges: list[Range | None],
        index: int,
        key: SizeKey,
        context: ImportContext,
    ) -> None:
        self.index = index
        self.key = key
        self.context = context
        self.gaps: dict[Group, list[Decimal]] = defaultdict(list)
        """The breaks of sizes that lie between two ranges, and so have no price."""
        firsts: dict[Group, dict[Range, Entry]] = defaultdict(dict)
        for entry, group, one in zip(entries, groups, ranges, strict=True):
            if one is not None:
                firsts[group].setdefault(one, entry)
        self.ranges = {one for found in firsts.values() for one in found}
        key.match = key.match or self._likely_match(entries[0])
        key.is_whole = key.variable is None and self._are_counts()
        found = {group: self._of_group(group, own) for group, own in firsts.items()}
        self.values = [
            None if one is None else found[group].get(one)
            for group, one in zip(groups, ranges, strict=True)
        ]
        self._note_ends()

    def _are_counts(self) -> bool:
        """Copies are counted, but a Quantity in kg, or with a break at 0.5, is measured."""
        name, unit = heading(self.key.name), unit_named(self.key.unit)
        is_counted = unit.measures == "count" if unit else COUNTS & {name.name, *name.words}
        ends = (end for one in self.ranges for end in (one.low, one.high) if end)
        return bool(is_counted) and all(end == int(end) for end in ends)

    def _likely_match(self, entry: Entry) -> Match:
        line = entry.plan.sources[self.index].line
        bare = [one.low for one in self.ranges if one.low is not None and not one.grain]
        is_count = (
            not QUANTITY.isdisjoint(heading(self.key.name).words) or min(bare, default=2) == 0
        )
        likely = (
            Match.FROM if is_count or any(one.high is None for one in self.ranges) else Match.UP_TO
        )
        if all(one.low is None for one in self.ranges):
            likely = Match.UP_TO
        if line and heading(line.name).bound is Bound.EXACT:
            likely = Match.EXACT
        elif not bare:
            return likely  # the file says it, or either way gives the same prices
        text = f"How do the numbers of {self.key.name} apply?"
        return Match(self.context.assume(question("match", text, _MATCHES, self.key.name), likely))

    def _of_group(self, group: Group, firsts: dict[Range, Entry]) -> dict[Range, Decimal]:
        if self.key.match is Match.EXACT:
            for one, entry in firsts.items():
                if one.low != one.high:
                    message = (
                        f"{self.key.name} is matched exactly in this table, so it cannot be a "
                        "range."
                    )
                    self.context.refuse(entry.place_of(self.index), message)
            return {one: one.low for one in firsts if one.low is not None}
        ends = {one: self._ends(one) for one in firsts}
        order = sorted(
            set(ends.values()), key=lambda e: (e[1] if e[0] is None else e[0], e[1] is None, e[1])
        )
        first_of = {ends[one]: one for one in reversed(firsts)}
        breaks = {}
        for position, (low, high) in enumerate(order):
            if self.key.match is Match.UP_TO:
                after = order[position + 1][0] if position + 1 < len(order) else None
                value = (
                    high
                    if high is not None
                    else self._top(low)
                    if after is None
                    else self._beside(after, -1)
                )
            else:
                before = order[position - 1][1] if position else None
                value = (
                    low
                    if low is not None
                    else self._bottom(high)
                    if before is None
                    else self._beside(before, 1)
                )
            breaks[low, high] = value
        for lower, upper in pairwise(order):
            self._check_join(
                group, lower[1], upper[0], first_of[upper].grain, firsts[first_of[upper]]
            )
        return {one: breaks[ends[one]] for one in firsts}

    def _ends(self, one: Range) -> tuple[Decimal | None, Decimal | None]:
        """Both included. A bare number is only the end that the column goes by."""
        low, high = one.low, one.high
        if not one.grain:
            return (None, high) if self.key.match is Match.UP_TO else (low, None)
        return (
            self._beside(low, 1) if low is not None and one.excludes_low else low,
            self._beside(high, -1) if high is not None and one.excludes_high else high,
        )

    def _beside(self, size: Decimal, direction: int) -> Decimal:
        """The nearest size above or below that is not this one."""
        variable = self.key.variable
        numbers = (size, variable.step, variable.minimum or 0) if variable and variable.step else ()
        is_whole = bool(numbers) and all(number == int(number) for number in numbers)
        return WIDE.add(size, direction * (1 if is_whole or self.key.is_whole else _HAIR))

    def _top(self, low: Decimal | None) -> Decimal:
        most = self.key.variable.maximum if self.key.variable else None
        return (
            most
            if most is not None and most > (low or 0)
            else max(NO_LIMIT, WIDE.multiply(low or 0, 1000))
        )

    def _bottom(self, high: Decimal | None) -> Decimal:
        least = self.key.variable.minimum if self.key.variable else None
        return min(ZERO if least is None else least, ZERO if (high or 0) > 0 else -NO_LIMIT)

    def _check_join(
        self, group: Group, end: Decimal | None, start: Decimal | None, grain: Decimal, entry: Entry
    ) -> None:
        if end is None or start is None:
            return
        key = self.key
        if start < end:
            message = (
                f"Its range starts at {key.show(start)}, inside another that goes up to "
                f"{key.show(end)}."
            )
            self.context.refuse(entry.place_of(self.index), message, "overlap")
        elif start == end and key.match is Match.FROM:
            message = f"Where two ranges of {key.name} share a number, the higher range prices it."
            self.context.warn("shared-end", message)
        elif start - end > max(grain, (key.variable.step if key.variable else None) or 0):
            is_up_to = key.match is Match.UP_TO
            self.gaps[group].append(self._beside(start, -1) if is_up_to else self._beside(end, 1))
            message = (
                f"No range holds a {key.name} between {key.show(end)} and {key.show(start)}, so "
                "that cannot be made."
            )
            self.context.warn("gap", message)

    def _note_ends(self) -> None:
        """A table cannot say where its first band starts, or with "from" where its last ends."""
        key, variable = self.key, self.key.variable
        if variable is None or not self.ranges or not all(one.grain for one in self.ranges):
            return
        lows, highs = [one.low for one in self.ranges], [one.high for one in self.ranges]
        least = None if None in lows else min(low for low in lows if low is not None)
        most = None if None in highs else max(high for high in highs if high is not None)
        if key.match is Match.UP_TO and least is not None and least > max(variable.minimum or 1, 1):
            message = (
                f"The file starts at {key.show(least)}. Make that the minimum of {key.name}, or "
                "smaller sizes take the first price."
            )
            self.context.warn("open-end", message)
        if (
            key.match is Match.FROM
            and most is not None
            and (variable.maximum is None or variable.maximum > most)
        ):
            message = (
                f"The file ends at {key.show(most)}. Make that the maximum of {key.name}, or "
                "larger sizes take the last price."
            )
            self.context.warn("open-end", message)
