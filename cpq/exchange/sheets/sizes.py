"""Size cells -> ranges of numbers in the variable's own unit."""

import re
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from cpq.errors import quoted
from cpq.exchange.sheets.bands import Band, Size, band_in, read_band
from cpq.exchange.sheets.cells import BadCellError, Place, digits
from cpq.exchange.sheets.entries import Entry, Span, Written
from cpq.exchange.sheets.inquiry import Inquiry, question
from cpq.exchange.sheets.numerals import Found, Mark, certain
from cpq.exchange.sheets.plans import Plan
from cpq.exchange.sheets.target import SizeKey, is_wildcard
from cpq.exchange.sheets.units import Unit, converted, unit_named, units_like
from cpq.exchange.sheets.words import Bound, heading, squashed
from cpq.formula.numbers import WIDE

_UNIT_IN_WORDS = re.compile(r"(?:\b(?:in|en)\s+|[(\[]\s*)([^\W\d]+)\b", re.I)
_ABOUT_SIZES = re.compile(r"size|measure|dimension|maß|masse|größe|mesure|medida|misur|maten", re.I)
_NO_END = ("∞", "+", "max", "andover", "andabove", "ormore", "over", "above", "more", "up", "")


class Range(NamedTuple):
    """A bare number is both ends."""

    low: Decimal | None
    high: Decimal | None
    excludes_low: bool = False
    excludes_high: bool = False
    grain: Decimal = Decimal(0)
    """The last digit that the file writes: 601 follows on 600 with no gap."""


class Sizes:
    """One key's cells. Each distinct one is read once."""

    def __init__(self, entries: list[Entry], index: int, key: SizeKey, inquiry: Inquiry) -> None:
        self.entries = entries
        self.index = index
        self.key = key
        self.inquiry = inquiry
        self.numerals: Found = {}
        self._bands: dict[tuple[Plan, Written], tuple[Band | None, Entry]] = {}
        for entry in entries:
            cell = entry.keys[index]
            if (entry.plan, cell) not in self._bands:
                try:
                    band = self._band(cell)
                except BadCellError as error:
                    inquiry.refuse(entry.place_of(index), str(error))
                    continue
                self._bands[entry.plan, cell] = band, entry
                for size in band.sizes if band else ():
                    self.numerals.setdefault(size.numeral, partial(entry.place_of, index))

    def ranges(self, mark: Mark) -> list[Range | None]:
        """One for each entry. None matches any size."""
        by_plan: dict[Plan, list[Size]] = {}
        for (plan, _), (band, _) in self._bands.items():
            by_plan.setdefault(plan, []).extend(band.sizes if band else ())
        units = {plan: self._unit_of(plan, sizes, mark) for plan, sizes in by_plan.items()}
        ranges: dict[tuple[Plan, Written], Range | None] = {}
        for (plan, cell), (band, entry) in self._bands.items():
            try:
                ranges[plan, cell] = band and self._range(band, plan, units[plan], mark)
            except BadCellError as error:
                self.inquiry.refuse(entry.place_of(self.index), str(error))
        return [ranges.get((entry.plan, entry.keys[self.index])) for entry in self.entries]

    def usual_sizes(self) -> list[Decimal]:
        """What the variable is like, unless the file has it in another unit."""
        variable = self.key.variable
        lines = [plan.sources[self.index].line for plan, _ in self._bands]
        units = {heading(line.name).unit for line in set(lines) if line}
        units |= {size.unit for band, _ in self._bands.values() if band for size in band.sizes}
        if variable is None or set(map(_symbol, units)) - {"", _symbol(self.key.unit)}:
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

    def _unit_of(self, plan: Plan, sizes: list[Size], mark: Mark) -> str:
        """The unit of a block's numbers that have none beside them."""
        source = plan.sources[self.index]
        named = [heading(line.name).unit for line in (source.line, source.upper) if line]
        stated = next(filter(None, named), "")
        hints = self._hints(plan, sizes)
        if not self.key.unit:  # the first unit that the file names then stands for the variable's
            is_uniform = len({size.unit for size in sizes}) == 1
            beside = [size.unit for size in sizes if is_uniform or unit_named(size.unit)]
            sure = [unit.symbol for unit, is_sure in hints.items() if is_sure]
            self.key.unit = _symbol(next(filter(None, (stated, *beside, *sure)), ""))
        own = unit_named(self.key.unit)
        bare = [size.numeral.value(mark) for size in sizes if not size.unit]
        if stated or not own or not bare or len(units_like(own)) == 1:
            return stated
        hints = {unit: sure for unit, sure in hints.items() if unit.measures == own.measures}
        is_stated = hints.get(own) or self._are_likely(bare)
        if is_stated and not hints.keys() - {own}:
            return ""
        choices = {unit.symbol: f"{digits(bare[0])} {unit.symbol}" for unit in units_like(own)}
        text = f"{self.key.name} is kept in {own.symbol}. What unit is the file's {digits(bare[0])} in?"
        asked = question("unit", text, choices, self.key.name)
        if len(hints) == 1 and all(hints.values()):
            return self.inquiry.assume(asked, next(iter(hints)).symbol)
        return self.inquiry.ask(asked, self._first_place(plan)) or ""

    def _hints(self, plan: Plan, sizes: list[Size]) -> dict[Unit, bool]:
        """Units named elsewhere in the block, and whether each is surely meant for this key."""
        block = plan.block
        others = [heading(s.line.name).unit for s in plan.sources if s.line]
        others += [size.unit for size in sizes]
        hints = {unit: False for name in others if (unit := unit_named(name))}
        for text in (*block.captions, *plan.remarks):
            for name in _UNIT_IN_WORDS.findall(text):
                if unit := unit_named(name):
                    hints[unit] = hints.get(unit, False) or bool(_ABOUT_SIZES.search(text))
        if block.run and (unit := unit_named(heading(block.corner).unit)):
            hints[unit] = True
        return hints

    def _are_likely(self, sizes: list[Decimal]) -> bool:
        """60, 90 and 120 are hardly millimetres of something that is 400 to 3000 mm wide."""
        variable, breaks = self.key.variable, self.key.breaks
        if variable is None or set(sizes) <= breaks:
            return True
        least = variable.minimum or (min(breaks) / 3 if breaks else (variable.default or 0) / 8)
        most = variable.maximum or (max(breaks) * 3 if breaks else None)
        smallest = min((size for size in sizes if size), default=0)
        return max(sizes) >= least and (most is None or len(sizes) == 1 or smallest <= most)

    def _first_place(self, plan: Plan) -> Place:
        return next(entry for entry in self.entries if entry.plan is plan).place_of(self.index)

    def _range(self, band: Band, plan: Plan, unit: str, mark: Mark) -> Range:
        low, high = (
            size and self._number(size.numeral.value(mark), size, unit) for size in band[:2]
        )
        if low is not None and high is not None and low > high:
            raise BadCellError(f"The range runs backwards, from {digits(low)} to {digits(high)}.")
        first = band.sizes[0]
        decimals = min(int(first.numeral.value(mark).as_tuple().exponent), 0)
        grain = self._number(Decimal(1).scaleb(decimals), first._replace(is_negative=False), unit)
        line = plan.sources[self.index].line
        if band.is_bare and line and heading(line.name).bound != heading(self.key.name).bound:
            bound = heading(line.name).bound
            low, high = (
                (None if bound is Bound.UPPER else low),
                (None if bound is Bound.LOWER else high),
            )
        return Range(
            low,
            high,
            band.excludes_low,
            band.excludes_high,
            grain if not band.is_bare or low != high else Decimal(0),
        )

    def _number(self, value: Decimal, size: Size, unit: str) -> Decimal:
        value = WIDE.minus(value) if size.is_negative else value
        name, kept = size.unit or unit, self.key.unit
        if not name or squashed(name).removesuffix("s") == squashed(kept).removesuffix("s"):
            return value
        source, own = unit_named(name), unit_named(kept)
        if source and own and source.measures == own.measures:
            if source != own:
                message = f"{self.key.name} was converted from {source.symbol} to {own.symbol}."
                self.inquiry.warn("converted", message)
            return converted(value, source, own)
        if all(unit is None or unit.measures == "count" for unit in (source, own)) and (
            source or own
        ):
            return value
        raise BadCellError(f"It is in {quoted(name)}, but {self.key.name} is in {quoted(kept)}.")


def _symbol(name: str) -> str:
    unit = unit_named(name)
    return unit.symbol if unit else name
