"""Reads a file into rows, with an account of how it was read."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypedDict

from cpq.errors import listed, quoted
from cpq.exchange.sheets.blanks import with_blanks_settled
from cpq.exchange.sheets.blocks import Block
from cpq.exchange.sheets.cells import Broken, Row, Sheet, letters, shown
from cpq.exchange.sheets.entries import Entry, collect
from cpq.exchange.sheets.formats import Book, read_book
from cpq.exchange.sheets.formats.budget import Budget
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.import_context import ImportContext, refusal, some
from cpq.exchange.sheets.keys import ChoiceKey
from cpq.exchange.sheets.layout import find_blocks
from cpq.exchange.sheets.notices import hand_out_notices
from cpq.exchange.sheets.plans import Plan, plan_blocks
from cpq.exchange.sheets.remarks import note_unread
from cpq.exchange.sheets.rows import Rows, read_rows
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.unused_keys import without_unused_keys
from cpq.exchange.sheets.words import squashed

_MOST_PARTS_TOLD = 50
_EXCERPT_ROWS, _EXCERPT_COLUMNS = 6, 10


class KeySource(TypedDict):
    name: str
    source: str


class SheetPart(TypedDict):
    """A list or grid that was read."""

    sheet: str | None
    layout: str
    headerRow: int
    prices: int
    keys: list[KeySource]


class ExcerptCell(TypedDict):
    text: str
    role: str | None


class ExcerptRow(TypedDict):
    number: int
    cells: list[ExcerptCell]


class Excerpt(TypedDict):
    """The first cells, and what each was taken for."""

    columns: list[str]
    rows: list[ExcerptRow]


class ImportReading(TypedDict):
    format: str
    encoding: str | None
    delimiter: str | None
    decimalMark: str | None
    parts: list[SheetPart]
    excerpt: Excerpt


@dataclass(frozen=True, slots=True)
class Reading:
    rows: Rows
    account: ImportReading


def read_file(
    data: bytes,
    target: Target,
    context: ImportContext,
    find_keys: Callable[[list[Block], Headers], None] | None = None,
) -> Reading:
    """`find_keys` gives a new table's target its keys, once the file's blocks are known."""
    book = read_book(data, _known_words(target), target.model.settings.locale, context)
    sheets = [sheet for sheet in book.sheets if not sheet.is_hidden]
    if hidden := [quoted(sheet.name) for sheet in book.sheets if sheet.is_hidden]:
        context.warn("hidden-sheet", f"Hidden sheets were left out: {listed(hidden)}.")
    context.report("arranging", 0)
    blocks, headers = _blocks(sheets, target, context, is_new=find_keys is not None)
    if find_keys:
        find_keys(blocks, headers)
        headers = Headers(target, is_lenient=True)
    outside = _rows_outside(sheets, blocks)
    _note_rows_outside(sheets, outside, context)
    hand_out_notices(blocks, outside)
    entries = collect(plan_blocks(blocks, headers, context), target, context)
    if find_keys:
        entries = without_unused_keys(entries, target, context)
    rows = read_rows(with_blanks_settled(entries, target, context), sheets, target, context)
    _note_hidden(entries, context)
    counts = Counter(entry.plan for entry in entries)
    return Reading(rows, _account(book, rows, counts, entries, target))


def _known_words(target: Target) -> set[str]:
    options = target.model.options.values()
    names = [option.name for option in options] + [v.name for v in target.model.variables]
    names += [variant.label for option in options for variant in option.variants.values()]
    for key in target.keys:
        names += [*key.names, *(key.labels if isinstance(key, ChoiceKey) else ())]
    return set(map(squashed, names))


def _blocks(
    sheets: list[Sheet], target: Target, context: ImportContext, is_new: bool
) -> tuple[list[Block], Headers]:
    for is_lenient in (True,) if is_new else (False, True):
        headers, budget = Headers(target, is_lenient), Budget(context.report)
        if blocks := find_blocks(sheets, headers, budget):
            return blocks, headers
    if not any(sheet.rows for sheet in sheets):
        raise refusal("no-prices", "The file is empty.")
    names = [key.name for key in target.keys] or ["Width", "Drop"] * is_new
    header, corner = ", ".join([*names, "Price"]), " \\ ".join(names[:-3:-1])
    message = f"No header with prices under it was found. A list starts like {quoted(header)}"
    grid = f", and a grid has a corner like {quoted(corner)}" if len(names) > 1 else ""
    raise refusal("no-prices", f"{message}{grid}.")


def _rows_outside(sheets: list[Sheet], blocks: list[Block]) -> dict[str, dict[int, Row]]:
    read: dict[str, set[int]] = defaultdict(set)
    for block in blocks:
        read[block.sheet.name].update((block.header, *block.above, *block.below, *block.body))
    return {
        sheet.name: {n: row for n, row in sheet.rows.items() if n not in read[sheet.name]}
        for sheet in sheets
    }


def _note_rows_outside(
    sheets: list[Sheet], outside: dict[str, dict[int, Row]], context: ImportContext
) -> None:
    for sheet in sheets:
        note_unread(sheet.name, outside[sheet.name], context)
        if len(outside[sheet.name]) == len(sheet.rows) > 0:
            context.warn(
                "left-out", f"The sheet {quoted(sheet.name)} has no list or grid of prices."
            )


def _note_hidden(entries: list[Entry], context: ImportContext) -> None:
    places = [
        entry.place.reference
        for entry in entries
        if entry.row in entry.plan.block.sheet.hidden_rows
        or entry.column in entry.plan.block.sheet.hidden_columns
    ]
    if places:
        context.warn(
            "hidden-cells", f"Prices in hidden rows or columns were read too: {some(places)}."
        )


def _account(
    book: Book, rows: Rows, counts: Counter[Plan], entries: list[Entry], target: Target
) -> ImportReading:
    return {
        "format": book.format,
        "encoding": book.encoding,
        "delimiter": book.delimiter,
        "decimalMark": rows.mark,
        "parts": [
            {
                "sheet": plan.block.sheet.name or None,
                "layout": "grid" if plan.block.run else "list",
                "headerRow": plan.block.header,
                "prices": count,
                "keys": [
                    {
                        "name": key.name,
                        "source": str(source)
                        if source.line or not isinstance(key, ChoiceKey)
                        else key.labels.get(source.fixed, "any"),
                    }
                    for key, source in zip(target.keys, plan.sources, strict=True)
                ],
            }
            for plan, count in list(counts.items())[:_MOST_PARTS_TOLD]
        ],
        "excerpt": _excerpt(entries),
    }


def _excerpt(entries: list[Entry]) -> Excerpt:
    """The top of the first block as it is written, and what each cell was taken for."""
    plan = entries[0].plan
    block = plan.block
    first = [e for e in entries[: _EXCERPT_ROWS * len(plan.prices)] if e.plan is plan]
    roles = {e.place_of(n)[1:]: "key" for e in first for n, s in enumerate(plan.sources) if s.line}
    roles |= {
        (e.row, s.upper.index): "key"
        for e in first
        for s in plan.sources
        if s.upper and not s.upper.is_across
    }
    roles |= {(e.row, column): "extra" for e in first for column in plan.extras.values()}
    roles |= {(entry.row, entry.column): "price" for entry in first}
    numbers = sorted({*block.above, block.header, *block.below, *(entry.row for entry in first)})
    columns = sorted({*block.headings, *plan.prices})[:_EXCERPT_COLUMNS]

    def cell(row: int, column: int) -> ExcerptCell:
        found = block.cell(row, column)
        text = found.text if isinstance(found, Broken) else shown(found)[:60]
        return {"text": text, "role": roles.get((row, column))}

    return {
        "columns": [letters(column) for column in columns],
        "rows": [{"number": n, "cells": [cell(n, column) for column in columns]} for n in numbers],
    }
