"""Turns size cells into ranges of numbers in the variable's own unit."""

from decimal import Decimal
from functools import partial
from typing import NamedTuple

from cpq.exchange.sheets.bands import Band, Size, band_in, read_band
from cpq.exchange.sheets.cells import DATE, BadCellError, digits
from cpq.exchange.sheets.entries import Entry, Span, Written
from cpq.exchange.sheets.import_context import ImportContext
from cpq.exchange.sheets.keys import SizeKey, is_wildcard
from cpq.exchange.sheets.numerals import Found, Mark, certain
from cpq.exchange.sheets.plans import Plan
from cpq.exchange.sheets.size_units import in_own_unit, symbol_of, unit_of
from cpq.exchange.sheets.words import Bound, heading, squashed
from cpq.formula.numbers import WIDE
from cpq.units import unit_named

_DAYS = range(40_000, 55_000)
_NO_END = ("∞", "+", "max", "andover", "andabove", "ormore", "over", "above", "more", "up", "")


class Range(NamedTuple):
    """A bare number is both ends, and has no grain."""

    low: Decimal | None
    high: Decimal | None
    excludes_low: bool = False
    excludes_high: bool = False
    grain: Decimal = Decimal(0)
    """The last digit that the file writes: 601 follows on 600 with no gap."""


class Sizes:
    """One key's cells. Each distinct one is read once."""

    def __init__(
        self, entries: list[Entry], index: int, key: SizeKey, context: ImportContext
    ) -> None:
        self.entries = entries
        self.index = index
        self.key = key
        self.context = context
        self.numerals: Found = {}
        self._bands: dict[tuple[Plan, Written], tuple[Band | None, Entry]] = {}
        for entry in entries:
            cell = entry.keys[index]
            if (entry.plan, cell) not in self._bands:
                try:
                    band = self._band(cell)
                except BadCellError as error:
                    context.refuse(entry.place_of(index), str(error))
                    continue
                self._bands[entry.plan, cell] = band, entry
                for size in band.sizes if band else ():
                    self.numerals.setdefault(size.numeral, partial(entry.place_of, index))

    def ranges(self, mark: Mark) -> list[Range | None]:
        """One for each entry. None matches any size."""
        by_plan: dict[Plan, list[Size]] = {}
        firsts: dict[Plan, Entry] = {}
        for band, entry in self._bands.values():
            firsts.setdefault(entry.plan, entry)
            by_plan.setdefault(entry.plan, []).extend(band.sizes if band else ())
        units = {
            plan: unit_of(self.key, firsts[plan], self.index, sizes, mark, self.context)
            for plan, sizes in by_plan.items()
        }
        ranges: dict[tuple[Plan, Written], Range | None] = {}
        for (plan, cell), (band, entry) in self._bands.items():
            try:
                ranges[plan, cell] = band and self._range(band, plan, units[plan], mark)
            except BadCellError as error:
                self.context.refuse(entry.place_of(self.index), str(error))
        self._refuse_dates(ranges)
        return [ranges.get((entry.plan, entry.keys[self.index])) for entry in self.entries]

    def usual_sizes(self) -> list[Decimal]:
        """What the variable is like, unless the file has it in another unit."""
        variable = self.key.variable
        lines = [plan.sources[self.index].line for plan, _ in self._bands]
        units = {heading(line.name).unit for line in set(lines) if line}
        units |= {size.unit for band, _ in self._bands.values() if band for size in band.sizes}
        if variable is None or set(map(symbol_of, units)) - {"", symbol_of(self.key.unit)}:
            return []
        return [size for size in (variable.minimum or variable.default, *self.key.breaks) if size]

    def _band(self, cell: Written) -> Band | None:
        if cell is None or is_wildcard(cell):
            return None
        if isinstance(cell, Span):
            is_open = isinstance(cell.high, str) and squashed(cell.high) in _NO_END
            low, high = (
                end and read_band(end) for end in (cell.low, None if is_open else cell.high)
            )
            if not (low or high):
                return None
            ends = (low.sizes[0] if low else None), (high.sizes[-1]._replace() if high else None)
            return Band(*ends, bool(low and low.excludes_low), bool(high and high.excludes_high))
        if (value := self.key.labelled(cell)) is not None:
            size = Size(certain(abs(value)), value < 0, self.key.unit)
            return Band(size, size)
        return band_in(cell) or read_band(cell)

    def _range(self, band: Band, plan: Plan, unit: str, mark: Mark) -> Range:
        low, high = (size and self._number(size, unit, mark) for size in (band.low, band.high))
        if low is not None and high is not None and low > high:
            raise BadCellError(f"The range runs backwards, from {digits(low)} to {digits(high)}.")
        if band.is_bare:
            bound = self._bound_in_heading(plan)
            if bound not in (Bound.LOWER, Bound.UPPER):
                return Range(low, high)
            low, high = (low, None) if bound is Bound.LOWER else (None, high)
        first = band.sizes[0]
        last_digit = Decimal(1).scaleb(min(int(first.numeral.value(mark).as_tuple().exponent), 0))
        grain = self._number(Size(certain(last_digit), False, first.unit), unit, mark)
        return Range(low, high, band.excludes_low, band.excludes_high, grain or last_digit)

    def _bound_in_heading(self, plan: Plan) -> Bound | None:
        """The "Max" of "Max width", unless that is just what the key is called."""
        line = plan.sources[self.index].line
        bound = heading(line.name).bound if line else None
        return None if any(heading(name).bound is bound for name in self.key.names) else bound

    def _number(self, size: Size, unit: str, mark: Mark) -> Decimal:
        value = size.numeral.value(mark)
        variable = self.key.variable
        least = variable.minimum if variable else None
        may_be_negative = not unit_named(self.key.unit) if least is None else least < 0
        if size.is_negative and not may_be_negative and -value not in self.key.breaks:
            raise BadCellError(f"A {self.key.name} cannot be below 0. Write a band like 0-{value}.")
        signed = WIDE.minus(value) if size.is_negative else value
        return in_own_unit(signed, size.unit or unit, self.key, self.context)

    def _refuse_dates(self, ranges: dict[tuple[Plan, Written], Range | None]) -> None:
        """Among small ranges, 46027 is the day that a spreadsheet made of 1-5."""
        spans = [one.high for one in ranges.values() if one and one.grain and one.low and one.high]
        for found, one in ranges.items() if spans and max(spans) < 10_000 else ():
            if (
                one
                and one.low
                and not one.grain
                and one.low == int(one.low)
                and int(one.low) in _DAYS
            ):
                self.context.refuse(self._bands[found][1].place_of(self.index), DATE.reason)
