"""One entry for each price in the file, with the cells of its keys, all still as written."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cpq.document.readers.table_rows import MAX_ROWS
from cpq.errors import listed, quoted
from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Line, lone_text
from cpq.exchange.sheets.cells import Broken, Cell, Place, Row, Stored, shown
from cpq.exchange.sheets.import_context import ImportContext, question, refusal
from cpq.exchange.sheets.joined_sizes import sizes_in
from cpq.exchange.sheets.keys import ChoiceKey, is_wildcard
from cpq.exchange.sheets.plans import Plan
from cpq.exchange.sheets.remarks import price_rows
from cpq.exchange.sheets.sources import Source
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.terms import ask_about_terms
from cpq.units import unit_named

_HEAD_OF_NUMBER = re.compile(r"[^\d.]{0,5}\d+(?:\.\d{3})*")
_TAIL_OF_NUMBER = re.compile(r"\d+(?:\.\d+)?\s?\D{0,4}")


class Span(NamedTuple):
    """A range whose ends have a cell each."""

    low: Cell | None
    high: Cell | None


Written = Cell | Span | None


class Entry(NamedTuple):
    plan: Plan
    row: int
    column: int
    keys: tuple[Written, ...]
    above: tuple[Written, ...]
    """The same, with each empty cell filled from the one over it."""

    @property
    def place(self) -> Place:
        return self.plan.block.place(self.row, self.column)

    def place_of(self, key: int) -> Place:
        line = self.plan.sources[key].line
        if line is None:
            return self.plan.block.start
        at = (line.index, self.column) if line.is_across else (self.row, line.index)
        return self.plan.block.place(*at)


def collect(plans: list[Plan], target: Target, context: ImportContext) -> list[Entry]:
    entries: list[Entry] = []
    for plan in _without_rivals(plans, target, context):
        numbers, rows = price_rows(plan, target, context), plan.block.sheet.rows
        ask_about_terms(plan, target, context)
        if len(numbers) * len(plan.prices) > MAX_ROWS:  # refused before the slow part, if it can be
            _check_count(sum(not lone_text(rows[n]) for n in numbers) * len(plan.prices))
        for entry in _entries(plan, numbers, target, context):
            entries.append(entry)
            _check_count(len(entries))
    context.stop_if_faulty()
    return entries


def _check_count(prices: int) -> None:
    if prices > MAX_ROWS:
        raise refusal("too-large", f"A table may have {MAX_ROWS:,} prices at most.")


def _without_rivals(plans: list[Plan], target: Target, context: ImportContext) -> list[Plan]:
    """Two sheets for the same choices may be last year's and this year's, or two products."""
    groups: dict[object, dict[str, list[Plan]]] = defaultdict(lambda: defaultdict(list))
    for plan in plans:
        choices = tuple(
            frozenset(key.value_of(cell) or cell for cell in source.line.sample)
            if source.line
            else source.fixed
            for key, source in zip(target.keys, plan.sources, strict=True)
            if isinstance(key, ChoiceKey)
        )
        parts = groups[choices]
        last = parts[next(reversed(parts))][-1].block if parts else None
        is_continued = (
            last
            and last.sheet.name == plan.block.sheet.name
            and plan.block.captions in ([], last.captions)
        )
        is_continued = is_continued and last and last.corner == plan.block.corner
        parts[next(reversed(parts)) if is_continued else plan.block.start.reference].append(plan)
    dropped: set[Plan] = set()
    for parts in [parts for parts in groups.values() if len(parts) > 1]:
        titles = {name: part[0].block.title for name, part in parts.items()}
        text = f"The file has several sets of prices for the same thing: {listed(titles.values())}."
        asked = question("use", text, titles | {"all": "All of them together"}, next(iter(parts)))
        answer = context.insist(asked)
        dropped |= {p for name, part in parts.items() if answer not in (name, "all") for p in part}
    return [plan for plan in plans if plan not in dropped]


def _entries(
    plan: Plan, numbers: list[int], target: Target, context: ImportContext
) -> Iterator[Entry]:
    block, sources = plan.block, plan.sources
    down = [(n, s) for n, s in enumerate(sources) if s.line and not s.line.is_across]
    shared = _keys_by_column(plan)
    has_units = any(source.units for source in sources)
    above: dict[int, Written] = {}
    for number in context.tracked("arranging", numbers):
        row = block.sheet.rows[number]
        own = {index: _written(row, source) for index, source in down}
        is_whole = None not in own.values()
        above = own if is_whole else {n: cell or above.get(n) for n, cell in own.items()}
        if len(down) > 1 and not is_whole and lone_text(row):
            continue  # a heading over the rows that leave this cell empty
        if block.sheet.field_counts:
            _check_commas(plan, number, context)
        for column in plan.prices:
            keys = tuple([own.get(n, cell) for n, cell in enumerate(shared[column])])
            filled = keys if is_whole else tuple(above.get(n, cell) for n, cell in enumerate(keys))
            if has_units:
                keys, filled = _with_units(keys, row, plan), _with_units(filled, row, plan)
            yield Entry(plan, number, column, keys, filled)


def _written(row: Row, source: Source) -> Written:
    assert source.line
    cell = row.get(source.line.index)
    if source.part is not None and isinstance(cell, str | Stored) and not is_wildcard(cell):
        sizes = sizes_in(cell)
        if len(sizes) != source.parts:
            return Broken(f"{quoted(shown(cell))} is not {source.parts} sizes, as the others are.")
        cell = sizes[source.part]
    if source.upper is None or is_wildcard(cell):
        return cell
    span = Span(cell, row.get(source.upper.index))
    return span if any(span) else None


def _in_unit(cell: Cell | None, unit: str) -> Cell | None:
    band = band_in(cell)
    if not unit or band is None or any(size.unit for size in band.sizes):
        return cell
    if not unit_named(unit):
        return Broken(f"Its unit, {quoted(unit)}, is not known.")
    return cell._replace(unit=unit) if isinstance(cell, Stored) else f"{cell} {unit}"


def _with_units(keys: tuple[Written, ...], row: Row, plan: Plan) -> tuple[Written, ...]:
    units = [shown(row.get(s.units.index)) if s.units else "" for s in plan.sources]
    return tuple(
        Span(_in_unit(cell.low, unit), _in_unit(cell.high, unit))
        if isinstance(cell, Span)
        else _in_unit(cell, unit)
        for cell, unit in zip(keys, units, strict=True)
    )


def _keys_by_column(plan: Plan) -> dict[int, list[Written]]:
    """What the header rows and the titles say of each column of prices."""
    block = plan.block

    def across(line: Line, may_span: bool) -> Iterator[Cell]:
        last: Cell = Broken("There are prices under it, so it cannot be empty.")
        for column in plan.prices:
            cell = block.cell(line.index, column)
            yield cell or last
            last = cell if cell and may_span else last

    cells: list[list[Written]] = []
    for source in plan.sources:
        line, upper = source.line, source.upper
        if line is None or not line.is_across:
            cells.append([source.fixed] * len(plan.prices))
        elif upper:
            cells.append(
                [Span(block.cell(line.index, c), block.cell(upper.index, c)) for c in plan.prices]
            )
        else:
            cells.append(list(across(line, may_span=line.index != block.header)))
    return {column: [key[n] for key in cells] for n, column in enumerate(plan.prices)}


def _check_commas(plan: Plan, number: int, context: ImportContext) -> None:
    """1,081.40 with no quotation marks is two cells, and would be read as 1."""
    block = plan.block
    width = block.sheet.field_counts[block.header]
    if block.sheet.field_counts[number] <= width:
        return
    row = block.sheet.rows[number]
    last = plan.prices[-1]
    is_cut = _HEAD_OF_NUMBER.fullmatch(shown(row.get(last))) and _TAIL_OF_NUMBER.fullmatch(
        shown(row.get(last + 1))
    )
    if is_cut or any(column > width and is_amount(cell) for column, cell in row.items()):
        message = (
            "The row has more cells than the header. Put quotation marks around a number that "
            "has a comma."
        )
        context.refuse(block.place(number, last), message)
