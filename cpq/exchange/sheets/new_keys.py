"""Finds the keys of a table that is to be made from a file alone."""

import re
from collections import Counter

from cpq.errors import quoted
from cpq.exchange.sheets import sources
from cpq.exchange.sheets.axes import lines_of
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line, mostly_amounts
from cpq.exchange.sheets.cells import Broken, shown
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.inquiry import Inquiry, question
from cpq.exchange.sheets.plans import extra_columns, price_line
from cpq.exchange.sheets.target import (
    ChoiceKey,
    Extra,
    Fit,
    Key,
    SizeKey,
    Target,
    choice_key,
    fit,
    is_wildcard,
    size_key,
)
from cpq.exchange.sheets.words import BOUNDS, CODES, NOTES, SYNONYMS, heading, squashed

_ROLES = {"size": "A size or number", "option": "An option", "note": "A note", "ignore": "Nothing"}
_TRIMMINGS = re.compile(r"[(\[].*?[)\]]|[↓→⬇➡▼►<>≤≥:*]")
_AXES = {
    "Drop": ("Drop", "Width"),
    "Width": ("Width", "Drop"),
    "Rows": ("Rows", "Columns"),
}


def find_keys(blocks: list[Block], headers: Headers, inquiry: Inquiry) -> None:
    """Give the target its keys. The project's own options and variables are used where they fit."""
    target = headers.target
    block = max(blocks, key=lambda block: len(block.body) * max(len(block.run), 1))
    if not block.run and _has_a_column_for_each_choice(block, headers, inquiry):
        for other in [other for other in blocks if other.headings == block.headings]:
            _turn_into_grid(other)
    lines, _ = lines_of(block, headers)
    named = (
        _grid_names(block, lines, headers, inquiry)
        if block.run
        else _list_names(block, lines, target, inquiry)
    )
    for line, (name, role) in named.items():
        if role == "note":
            target.extras.append(Extra("text", f"note_{line.id}", (name,)))
        elif role != "ignore" and not target.named_by(name, Fit.SAME_NAME):
            target.keys.append(_key(f"col_{len(target.keys) + 1}", name, role, line, target))
    alike = [
        b
        for b in blocks
        if b.run
        or (
            not block.run
            and b.headings.values()
            and set(b.headings.values()) == set(block.headings.values())
        )
    ]
    has_options = any(isinstance(key, ChoiceKey) for key in target.keys)
    parts = [part for b in alike for part in ([b] if has_options else b.sections())]
    if (
        len(
            {
                sources.title_of(part, parts)
                for part in parts
                if part.captions or part.sheet.name or part.corner != block.corner
            }
        )
        > 1
    ):
        target.keys.insert(0, _key_of_titles(parts, target))


def _is_sizes(line: Line) -> bool:
    cells = [cell for cell in line.sample if not is_wildcard(cell)]
    return (
        sum(bool(band_in(cell)) or isinstance(cell, Broken) for cell in cells) * 4
        >= len(cells) * 3
        > 0
    )


def _title(text: str) -> str:
    """A heading without its unit and its bound."""
    found = heading(text)
    words = _TRIMMINGS.sub(" ", text).replace("_", " ").split()
    dropped = {squashed(found.unit), "in", "up", *BOUNDS} - {""}
    name = " ".join(word for word in words if squashed(word) not in dropped)[:80]
    name = name.capitalize() if name.isupper() or name.islower() else name
    return name if found.name else ""


def _grid_names(
    block: Block, lines: list[Line], headers: Headers, inquiry: Inquiry
) -> dict[Line, tuple[str, str]]:
    names = {line: "" if headers.is_price(line.name) else _title(line.name) for line in lines}
    sizes = [line for line in lines if _is_sizes(line)]
    if len(sizes) == 2 and not all(names[line] for line in sizes):
        known = next((names[line] for line in sizes if headers.is_name(names[line])), "")
        if not known:
            choices = {
                k: f"{down} down the side, {across} along the top"
                for k, (down, across) in _AXES.items()
            }
            asked = question(
                "rows", "The grid does not name its rows and columns. What are they?", choices
            )
            names.update(zip(sizes, _AXES[inquiry.insist(asked, block.start)], strict=True))
        other = "Drop" if fit(known, ["Width"]) else "Width"
        names.update({line: other for line in sizes if not names[line]})
    unnamed = Counter[str]()
    for line in [line for line in lines if not names[line]]:
        noun = "Size" if line in sizes else "Type"
        unnamed[noun] += 1
        names[line] = noun if unnamed[noun] == 1 else f"{noun} {unnamed[noun]}"
    ordered = sorted(lines, key=lambda line: (line in sizes, not line.is_across))
    return {
        line: (
            names[line],
            "ignore"
            if heading(line.name).name in CODES | NOTES and len(lines) > 2
            else "size"
            if line in sizes
            else "option",
        )
        for line in ordered
    }


def _list_names(
    block: Block, lines: list[Line], target: Target, inquiry: Inquiry
) -> dict[Line, tuple[str, str]]:
    """Columns become keys until they tell all the rows apart: those before the price first."""
    periods = dict(extra_columns(lines, target)).values()
    lines = [line for line in lines if line.index not in periods]
    price = price_line(lines, target, inquiry)
    others = [line for line in lines if line is not price and line.sample]
    rows = [block.sheet.rows[number] for number in block.body]

    def distinct(keys: list[Line]) -> int:
        return len({tuple(row.get(line.index) for line in keys) for row in rows})

    def is_incidental(line: Line) -> bool:
        found = heading(line.name)
        return (
            not line.name
            or found.is_price
            or not (CODES | NOTES).isdisjoint((found.name, *found.words))
        )

    keys = [n for n in others if not is_incidental(n) and price and n.index < price.index]
    for line in sorted(others, key=is_incidental):
        is_wanted = not heading(line.name).is_price and (not is_incidental(line) or not keys)
        if line not in keys and is_wanted and distinct([*keys, line]) > distinct(keys):
            keys.append(line)
    named = {}
    for line in others:
        is_note = not NOTES.isdisjoint(heading(line.name).words)
        is_size = _is_sizes(line) and not is_incidental(line)
        likely = (
            ("size" if is_size else "option") if line in keys else "note" if is_note else "ignore"
        )
        asked = question("role", f"What is {line}?", _ROLES, line.id)
        named[line] = (
            _title(line.name) or ("" if heading(line.name).bound else f"Column {line.id}"),
            inquiry.assume(asked, likely),
        )
    return {line: (name, role) for line, (name, role) in named.items() if name}


def _has_a_column_for_each_choice(block: Block, headers: Headers, inquiry: Inquiry) -> bool:
    """Such as: Width, Oak, Ash, Walnut."""
    columns = _choice_columns(block)
    names = [block.headings[column] for column in columns]
    if (
        len(columns) < 2
        or any(map(headers.is_price, block.headings.values()))
        or any(map(headers.is_name, names))
    ):
        return False
    text = f"Are {quoted(names[0])}, {quoted(names[1])} and so on each a choice, with its prices beneath?"
    choices = {"yes": "Yes, each column holds prices", "no": "No, only one column holds prices"}
    return inquiry.insist(question("columns", text, choices), block.start) == "yes"


def _choice_columns(block: Block) -> list[int]:
    columns: list[int] = []
    for column in reversed(list(block.headings)[1:]):
        name = heading(block.headings[column]).name
        if (
            not name
            or not mostly_amounts(block.sample(column))
            or any(name in group for group in SYNONYMS)
        ):
            break
        columns.insert(0, column)
    return columns


def _turn_into_grid(block: Block) -> None:
    block.run = _choice_columns(block)
    block.headings = {c: name for c, name in block.headings.items() if c not in block.run}


def _key(column_id: str, name: str, role: str, line: Line, target: Target) -> Key:
    model = target.model
    taken = {key.option.id for key in target.keys if isinstance(key, ChoiceKey) and key.option}
    options = [choice_key(column_id, o, name) for o in model.options.values() if o.id not in taken]
    for key in options:
        if fit(name, key.names[1:]) >= Fit.SAME_NAME:
            return key
    if role == "size":
        variables = [size_key(column_id, variable, name) for variable in model.variables]
        best = max(variables, key=lambda key: fit(name, key.names[1:]), default=None)
        return (
            best
            if best and fit(name, best.names[1:]) >= Fit.SAME_NAME
            else SizeKey(column_id, (name,))
        )
    cells = [shown(cell) for cell in line.sample if not is_wildcard(cell)]
    fitting = [key for key in options if not line.name and all(map(key.recognises, cells))]
    if len(fitting) == 1:
        return fitting[0]
    key = ChoiceKey(column_id, (name,))
    for text in cells if not fit(line.name, [name]) else ():
        key.taken_in(text)  # with no heading, its line is found by its choices
    return key


def _key_of_titles(parts: list[Block], target: Target) -> ChoiceKey:
    """The option that has a sheet, or a titled block, for each of its choices."""
    taken = {key.option.id for key in target.keys if isinstance(key, ChoiceKey) and key.option}
    for option in target.model.options.values():
        key = choice_key("col_0", option)
        if option.id not in taken and sum(
            bool(sources.from_titles(p, key)) for p in parts
        ) * 2 > len(parts):
            return key
    prefixes = {
        part.captions[0].rpartition(":")[0].strip() if part.captions else "" for part in parts
    }
    name = (len(prefixes) == 1 and _title(prefixes.pop())) or "Type"
    return ChoiceKey("col_0", (name if not target.named_by(name) else "Range",))
