"""Turns the entries found in a file into a table's rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from cpq.document.readers.table_rows import MAX_ROWS
from cpq.errors import counted, listed, quoted
from cpq.exact_json import Json
from cpq.exchange.sheets.breaks import Breaks, Group
from cpq.exchange.sheets.cells import Place, Sheet, shown
from cpq.exchange.sheets.choices import read_choices
from cpq.exchange.sheets.entries import Entry
from cpq.exchange.sheets.import_context import ImportContext, refusal, some
from cpq.exchange.sheets.keys import ChoiceKey, SizeKey
from cpq.exchange.sheets.marks import decimal_mark
from cpq.exchange.sheets.numerals import Mark
from cpq.exchange.sheets.prices import Prices, note_odd_prices
from cpq.exchange.sheets.sizes import Range, Sizes
from cpq.exchange.sheets.sources import SKIP
from cpq.exchange.sheets.target import Extra, Target
from cpq.exchange.sheets.tiers import with_bands

Keys = tuple[str | Decimal | None, ...]
"""A row's key cells, in the order of the table's columns. None matches anything."""


@dataclass
class Rows:
    mark: Mark | None
    by_keys: dict[Keys, Json] = field(default_factory=dict)
    places: dict[Keys, Place] = field(default_factory=dict)
    """Where the formulas and labels were read, as the table may yet refuse them."""
    ranges: dict[SizeKey, set[Range]] = field(default_factory=dict)
    extras: set[Extra] = field(default_factory=set)
    """Those that the file has a column for."""


def read_rows(
    entries: list[Entry], sheets: list[Sheet], target: Target, context: ImportContext
) -> Rows:
    entries, groups = _with_choices(entries, target, context)
    sizes = [
        Sizes(entries, n, key, context)
        for n, key in enumerate(target.keys)
        if isinstance(key, SizeKey)
    ]
    prices = Prices(entries, target, context)
    context.stop_if_faulty()
    if all(entry.plan.block.cell(entry.row, entry.column) is None for entry in entries):
        raise refusal("no-prices", "The file has headings, but no prices under them.")
    rows = Rows(decimal_mark(prices, sizes, sheets, context))
    prices.mark = rows.mark or Mark.POINT
    ranges = [size.ranges(prices.mark) for size in sizes]
    context.stop_if_faulty()
    ranges = [with_bands(s, r, prices, context) for s, r in zip(sizes, ranges, strict=True)]
    breaks = [
        Breaks(entries, groups, r, s.index, s.key, context)
        for s, r in zip(sizes, ranges, strict=True)
    ]
    context.stop_if_faulty()
    by_index = {found.index: found.values for found in breaks}
    choices = iter(zip(*groups, strict=True))
    columns = [by_index[n] if n in by_index else next(choices) for n in range(len(target.keys))]
    keys: list[Keys] = list(zip(*columns, strict=True)) if columns else [()] * len(entries)
    _fill(rows, entries, keys, prices, target, context)
    for found in breaks:
        rows.ranges[found.key] = found.ranges
        for gap in list(_gaps(found, list(rows.by_keys), target)):
            rows.by_keys.setdefault(gap, {"cells": _cells(gap, target), "unavailable": True})
    note_odd_prices(list(rows.by_keys.values()), context)
    return rows


def _with_choices(
    entries: list[Entry], target: Target, context: ImportContext
) -> tuple[list[Entry], list[Group]]:
    columns = [
        read_choices(entries, n, k, context)
        for n, k in enumerate(target.keys)
        if isinstance(k, ChoiceKey)
    ]
    groups: list[Group] = list(zip(*columns, strict=True)) if columns else [()] * len(entries)
    kept = [n for n, group in enumerate(groups) if SKIP not in group]
    return [entries[n] for n in kept], [groups[n] for n in kept]


def _cells(keys: Keys, target: Target) -> Json:
    return {
        key.column_id: cell for key, cell in zip(target.keys, keys, strict=True) if cell is not None
    }


def _fill(
    rows: Rows,
    entries: list[Entry],
    keys: Sequence[Keys],
    prices: Prices,
    target: Target,
    context: ImportContext,
) -> None:
    repeats = []
    firsts: dict[Keys, Entry] = {}
    rows.extras = {extra for plan in {entry.plan for entry in entries} for extra in plan.extras}
    for entry, own in zip(context.tracked("pricing", entries), keys, strict=True):
        row = {"cells": _cells(own, target), **prices.fields(entry)}
        if target.price_id and "priceAdjustment" in row:
            row["cells"][target.price_id] = row["priceAdjustment"]
        for extra, value in prices.extras(entry) if entry.plan.extras else ():
            if value is not None:
                row.setdefault("periodPrices" if extra.kind == "period" else "cells", {})[
                    extra.id
                ] = value
        first = firsts.setdefault(own, entry)
        if first is entry:
            rows.by_keys[own] = row
            if "priceAdjustment" not in row:
                rows.places[own] = entry.place
        elif {**rows.by_keys[own], "cells": None} == {**row, "cells": None}:
            repeats.append(entry)
        else:
            here, there = (
                quoted(shown(e.plan.block.cell(e.row, e.column))) for e in (entry, first)
            )
            message = (
                f"{describe(own, target) or 'The table'} is priced twice: {here} here, and "
                f"{there} in {first.place}."
            )
            if entry.plan.ignored:
                message += f" The table has no key for {listed(entry.plan.ignored)}."
            context.refuse(entry.place, message, "duplicate")
    context.stop_if_faulty()
    if repeats:
        places = some(entry.place.reference for entry in repeats)
        context.warn("repeated", f"Left out {counted(len(repeats), 'exact repeat')}: {places}.")


def _gaps(breaks: Breaks, rows: list[Keys], target: Target) -> Iterator[Keys]:
    choices = [n for n, key in enumerate(target.keys) if isinstance(key, ChoiceKey)]
    index = breaks.index
    others = (
        dict.fromkeys((*keys[:index], None, *keys[index + 1 :]) for keys in rows)
        if breaks.gaps
        else {}
    )
    count = len(rows)
    for keys in others:
        group = tuple(None if keys[n] is None else str(keys[n]) for n in choices)
        for gap in breaks.gaps.get(group, ()):
            count += 1
            if count > MAX_ROWS:
                raise refusal(
                    "too-large", f"With its gaps, the table would pass {MAX_ROWS:,} rows."
                )
            yield (*keys[:index], gap, *keys[index + 1 :])


def key_texts(keys: Keys, target: Target) -> list[str]:
    texts = []
    for key, cell in zip(target.keys, keys, strict=True):
        if isinstance(key, SizeKey) and isinstance(cell, Decimal):
            texts.append(key.show(cell))
        else:
            texts.append(
                key.labels.get(cell, cell)
                if isinstance(key, ChoiceKey) and isinstance(cell, str)
                else "any"
            )
    return texts


def describe(keys: Keys, target: Target) -> str:
    return ", ".join(
        f"{key.name} {text}" for key, text in zip(target.keys, key_texts(keys, target), strict=True)
    )
