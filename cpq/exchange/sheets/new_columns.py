"""Names the lines of a new table's file, and tells sizes, options and notes apart."""

import re
from collections import Counter

from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import Broken
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import fit, is_wildcard
from cpq.exchange.sheets.price_columns import list_columns
from cpq.exchange.sheets.qualifiers import is_currency_column, qualifying
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import BOUNDS, CODES, NOTES, Bound, heading, squashed

_ROLES = {"size": "A size or number", "option": "An option", "note": "A note", "ignore": "Nothing"}
_TRIMMINGS = re.compile(r"[(\[].{0,200}?[)\]]|[↓→⬇➡▼►<>≤≥:*]")
_AXES = {
    "Drop": ("Drop", "Width"),
    "Width": ("Width", "Drop"),
    "Rows": ("Rows", "Columns"),
}


def _is_sizes(line: Line) -> bool:
    cells = [cell for cell in line.sample if not is_wildcard(cell)]
    sizes = [cell for cell in cells if band_in(cell) or isinstance(cell, Broken)]
    return bool(sizes) and len(sizes) * 4 >= len(cells) * 3


def tidy_name(text: str) -> str:
    """A heading without its unit and its bound."""
    found = heading(text)
    words = _TRIMMINGS.sub(" ", text).replace("_", " ").split()
    dropped = {squashed(found.unit), "in", "up", *BOUNDS} - {""}
    name = " ".join(word for word in words if squashed(word) not in dropped)[:80]
    name = name.capitalize() if name.isupper() or name.islower() else name
    return name if found.name else ""


def grid_names(
    block: Block, lines: list[Line], headers: Headers, context: ImportContext
) -> dict[Line, tuple[str, str]]:
    names = {line: "" if headers.is_price(line.name) else tidy_name(line.name) for line in lines}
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
            names.update(zip(sizes, _AXES[context.insist(asked, block.start)], strict=True))
        other = "Drop" if fit(known, ["Width"]) else "Width"
        names.update({line: other for line in sizes if not names[line]})
    unnamed = Counter[str]()
    for line in [line for line in lines if not names[line]]:
        noun = "Size" if line in sizes else "Type"
        unnamed[noun] += 1
        names[line] = noun if unnamed[noun] == 1 else f"{noun} {unnamed[noun]}"
    roles = dict.fromkeys(
        sorted(lines, key=lambda line: (line in sizes, not line.is_across)), "option"
    )
    roles |= dict.fromkeys(sizes, "size")
    if len(lines) > 2:
        roles |= {line: "ignore" for line in lines if heading(line.name).name in CODES | NOTES}
    return {line: (names[line], role) for line, role in roles.items()}


def list_names(
    block: Block, lines: list[Line], target: Target, context: ImportContext
) -> dict[Line, tuple[str, str]]:
    """The columns before the price are keys, and so are any others that tell rows apart."""
    qualifiers = qualifying(lines, target)
    plain = [line for line in lines if line not in qualifiers]
    price, periods = list_columns(block, plain, target, context)
    target.price_heading = price.name
    others = [n for n in plain if n is not price and n.sample and n.index not in periods.values()]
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

    keys = [n for n in others if not is_incidental(n) and n.index < price.index]
    for line in sorted(others, key=is_incidental):
        is_wanted = not heading(line.name).is_price and (not is_incidental(line) or not keys)
        if line not in keys and is_wanted and distinct([*keys, line]) > distinct(keys):
            keys.append(line)
    for line in qualifiers:  # a price per day and one per week make an option
        if not is_currency_column(line) and distinct([*keys, line]) > distinct(keys):
            keys.append(line)
            others.append(line)
    named = {}
    for line in others:
        if line in keys:
            likely = "size" if _is_sizes(line) and not is_incidental(line) else "option"
        else:
            likely = "ignore" if NOTES.isdisjoint(heading(line.name).words) else "note"
        name = tidy_name(line.name) or ("Size" if heading(line.name).bound is Bound.LOWER else "")
        if name or not heading(line.name).bound:  # a bare "to" belongs to the column before it
            role = context.assume(question("role", f"What is {line}?", _ROLES, line.id), likely)
            named[line] = name or f"Column {line.id}", role
    return named
