"""Tells a header row from a title and from a row of prices."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from cpq.exchange.sheets.amounts import LABEL_PREFIX, is_amount
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, lone_text
from cpq.exchange.sheets.cells import Broken, Cell, Row, shown
from cpq.exchange.sheets.keys import Fit, SizeKey, fit, is_wildcard
from cpq.exchange.sheets.numerals import Mark
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import NOT_MADE, ON_REQUEST, SYNONYMS, heading, squashed

CORNER_DIVIDER = re.compile(r"\s*(\\|/|\||\n|\s[xX×]\s|(?<=[↓→⬇➡▼►>])(?=\s*\w)|\s{3,})\s*")
_YEAR = re.compile(r"\b20[23]\d\b")
_SIZE_NAMES = frozenset().union(*SYNONYMS)


class Headers:
    def __init__(self, target: Target, is_lenient: bool) -> None:
        self.target = target
        self.is_lenient = is_lenient
        """Whether any row of words over numbers will do, though none of the words is known."""
        self.is_name = lru_cache(maxsize=65_536)(self._is_name)
        self.is_choice = lru_cache(maxsize=65_536)(lambda cell: bool(target.offering(cell)))

    def _is_name(self, cell: Cell | None) -> bool:
        """Whether it names a key or a size, alone or as a corner does."""
        if not isinstance(cell, str) or self.is_choice(cell) or band_in(cell):
            return False
        if cell.startswith(LABEL_PREFIX):
            return False
        parts = {cell, *CORNER_DIVIDER.split(cell[:200])}
        return any(self.target.named_by(p) or heading(p).name in _SIZE_NAMES for p in parts)

    def is_price(self, cell: Cell | None) -> bool:
        if not isinstance(cell, str) or is_amount(cell) or self.is_choice(cell):
            return False
        if squashed(cell) in ON_REQUEST:
            return False
        return heading(cell).is_price or fit(cell, [self.target.price_name]) >= Fit.SAME_NAME

    def is_label(self, cell: Cell | None) -> bool:
        """Whether it is a name, or only says a unit, a currency or an end of a range."""
        if self.is_name(cell):
            return True
        if not isinstance(cell, str) or self.is_choice(cell):
            return False
        found = heading(cell)
        return not found.name and bool(found.unit or found.currency or found.bound)

    def is_list(self, row: Row, following: Sequence[Row], current: Block | None) -> bool:
        cells = list(dict.fromkeys(row.values()))
        names, prices = sum(map(self.is_name, cells)), sum(map(self.is_price, cells))
        numbers = sum(map(is_amount, cells))
        if len(cells) == 1:
            return bool(prices) and not self.target.keys and not current and len(following[0]) == 1
        if current and any(_stands_for_a_price(c) and not self.is_name(c) for c in cells):
            return False
        if names and (prices or names >= len(self.target.keys) > 0):
            return not (current and current.body and numbers)
        if numbers:
            return False
        if current and current.body and not (names or prices):
            return False
        has_numbers = any(is_amount(cell) for below in following for cell in below.values())
        under_prices = [following[0].get(c) for c, cell in row.items() if self.is_price(cell)]
        has_numbers |= any(map(_stands_for_a_price, under_prices))
        is_as_wide = len(row) >= len(following[0]) - 1
        is_data = bool(current) and any(map(self.is_choice, cells))
        return (
            has_numbers and is_as_wide and not is_data and bool(names or prices or self.is_lenient)
        )

    def run_in(self, row: Row, following: Sequence[Row]) -> list[int]:
        """The columns whose cells here are sizes, or one option's choices, over prices."""
        columns = [column for column in sorted(row) if self._is_axis_value(row[column])]
        body = next((r for r in following if columns and not self._only_labels(r)), None)
        if body is None:
            return []
        if not any(column < columns[0] for column in body):
            corner, stub = row[columns[0]], body.get(columns[0])
            is_data = self.is_choice(corner) and self.target.offering(
                corner
            ) == self.target.offering(stub)
            is_corner = len(columns) > 2 and not band_in(corner) and not is_data
            columns = columns[1:] if is_corner else []  # a corner such as "Blackout"
        stubs = [cell for column, cell in body.items() if columns and column < columns[0]]
        if not stubs or all(self.is_label(cell) for cell in stubs):
            return []
        run = [column for column in sorted(row) if columns[0] <= column <= columns[-1]]
        words = [row[column] for column in set(run).difference(columns)]
        is_sound = any(
            band_in(row[c]) or self.is_choice(row[c]) or self._is_labelled(row[c]) for c in run
        )
        is_priced = any(not r.keys().isdisjoint(run) for r in following)
        is_list = any(self.is_name(cell) or self.is_price(cell) for cell in words)
        return run if is_sound and is_priced and not is_list else []

    def is_grid(
        self, row: Row, run: list[int], above: Sequence[Row], current: Block | None
    ) -> bool:
        """A row of prices looks much like a row of sizes, so something has to speak for it."""
        corner = [cell for column, cell in sorted(row.items()) if column < run[0]]
        if any(self.is_name(cell) for cell in corner):
            return True
        if corner and all(map(is_amount, corner)) and current:
            return False
        is_named = any(self.is_name(cell) for upper in above for cell in upper.values())
        cells = [row[column] for column in run]
        if current is None or not current.body:
            is_topped = any(len(upper.keys() & set(run)) > 1 for upper in above)
            is_axis = len(run) > 1 and (is_topped or _is_ordered(cells) or not corner)
            is_choices = all(map(self.is_choice, cells))
            is_data = current is not None and not (is_named and self._only_names_axes(current, run))
            return not is_data and (is_choices or is_axis or (is_named and not corner))
        if not current.run:
            return False
        is_repeat = cells == [current.cell(current.header, column) for column in current.run]
        stub = max(current.headings)
        if not band_in(next(iter(current.sample(stub)), None)):
            return is_repeat and shown(row.get(stub)) == current.headings[stub]
        return is_repeat or is_named or (len(run) > 1 and _is_ordered(cells))

    def _only_names_axes(self, header: Block, run: list[int]) -> bool:
        """Whether what passed for a list's header is just "Drop" and "Width" over a grid."""
        over = {header.headings.get(column) for column in run} - {None}
        return len(over) <= 1 and not any(map(self.is_price, header.headings.values()))

    def _is_axis_value(self, cell: Cell) -> bool:
        if isinstance(cell, str) and _YEAR.search(cell) and heading(cell).is_price:
            return bool(self.is_choice(cell))
        is_slip = isinstance(cell, Broken) or (isinstance(cell, str) and cell[0].isdigit())
        return bool(is_slip or band_in(cell) or self.is_choice(cell) or self._is_labelled(cell))

    def _is_labelled(self, cell: Cell) -> bool:
        sizes = (key for key in self.target.keys if isinstance(key, SizeKey))
        return any(key.labelled(cell) is not None for key in sizes)

    def _only_labels(self, row: Row) -> bool:
        text = lone_text(row)
        is_heading = text is not None and not band_in(text) and not is_wildcard(text)
        return is_heading or all(map(self.is_label, row.values()))


def _stands_for_a_price(cell: Cell | None) -> bool:
    text = shown(cell)
    is_word = squashed(text) in ON_REQUEST or squashed(text) in NOT_MADE
    return isinstance(cell, Broken) or is_word or text.startswith(LABEL_PREFIX)


def _is_ordered(cells: list[Cell]) -> bool:
    """Whether the sizes rise or fall throughout, with either decimal mark."""
    bands = [band for cell in cells if (band := band_in(cell))]
    for mark in Mark:
        sizes = [band.sizes[-1].numeral.value(mark) for band in bands]
        steps = list(pairwise(sizes))
        if steps and (all(a <= b for a, b in steps) or all(a >= b for a, b in steps)):
            return True
    return False
