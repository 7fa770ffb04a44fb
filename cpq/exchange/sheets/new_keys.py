"""Finds the keys of a table that is to be made from a file alone."""

from cpq.errors import listed, quoted
from cpq.exchange.sheets.axes import lines_of
from cpq.exchange.sheets.blocks import Block, Line, mostly_amounts
from cpq.exchange.sheets.cells import shown
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import (
    ChoiceKey,
    Fit,
    Key,
    SizeKey,
    choice_key,
    fit,
    is_wildcard,
    size_key,
)
from cpq.exchange.sheets.new_columns import grid_names, list_names, tidy_name
from cpq.exchange.sheets.target import Extra, Target
from cpq.exchange.sheets.titles import from_titles, titles_of
from cpq.exchange.sheets.words import SYNONYMS, heading
from cpq.pricing.model.options import Option


def find_keys(blocks: list[Block], headers: Headers, context: ImportContext) -> None:
    """Give the target its keys. The project's own options and variables are used where they fit."""
    target = headers.target
    block = max(blocks, key=lambda block: len(block.body) * max(len(block.run), 1))
    if not block.run and _has_a_column_for_each_choice(block, headers, context):
        for other in [other for other in blocks if other.headings == block.headings]:
            _turn_into_grid(other)
    lines, _ = lines_of(block, headers)
    if block.run:
        named = grid_names(block, lines, headers, context)
    else:
        named = list_names(block, lines, target, context)
    for line, (name, role) in named.items():
        if role == "note":
            target.extras.append(Extra("text", f"note_{line.id}", (name,)))
        elif role != "ignore" and not target.named_by(name, Fit.SAME_NAME):
            target.keys.append(_key(f"col_{len(target.keys) + 1}", name, role, line, target))
    parts = _parts_like(block, blocks, target)
    titled = [p for p in parts if p.captions or p.sheet.name or p.corner != block.corner]
    if len(set(titles_of(titled).values())) > 1:
        target.keys.insert(0, _key_of_titles(parts, target))


def _parts_like(block: Block, blocks: list[Block], target: Target) -> list[Block]:
    headings = set(block.headings.values())
    alike = [b for b in blocks if (b.run if block.run else set(b.headings.values()) == headings)]
    if any(isinstance(key, ChoiceKey) for key in target.keys):
        return alike  # a line of words in the body is then a heading over that option's rows
    return [part for other in alike for part in other.sections()]


def _has_a_column_for_each_choice(block: Block, headers: Headers, context: ImportContext) -> bool:
    """Such as: Width, Oak, Ash, Walnut."""
    columns = _choice_columns(block)
    names = [block.headings[column] for column in columns]
    is_plain_list = any(map(headers.is_price, block.headings.values()))
    if len(columns) < 2 or is_plain_list or any(map(headers.is_name, names)):
        return False
    if "\\" in block.headings[min(block.headings)]:
        return True
    text = f"Are {listed(map(quoted, names), most=3)} each a choice, with its prices beneath?"
    choices = {"yes": "Yes, each column holds prices", "no": "No, only one column holds prices"}
    return context.insist(question("columns", text, choices), block.start) == "yes"


def _choice_columns(block: Block) -> list[int]:
    columns: list[int] = []
    for column in reversed(list(block.headings)[1:]):
        name = heading(block.headings[column]).name
        is_size = any(name in group for group in SYNONYMS)
        if not name or is_size or not mostly_amounts(block.sample(column)):
            break
        columns.insert(0, column)
    return columns


def _turn_into_grid(block: Block) -> None:
    block.run = _choice_columns(block)
    block.headings = {c: name for c, name in block.headings.items() if c not in block.run}


def _free_options(target: Target) -> list[Option]:
    taken = {key.option.id for key in target.keys if isinstance(key, ChoiceKey) and key.option}
    return [option for option in target.model.options.values() if option.id not in taken]


def _key(column_id: str, name: str, role: str, line: Line, target: Target) -> Key:
    options = [choice_key(column_id, option, name) for option in _free_options(target)]
    variables = [size_key(column_id, v, name) for v in target.model.variables if role == "size"]
    for known in (*options, *variables):
        if fit(name, known.names[1:]) >= Fit.SAME_NAME:
            return known
    if role == "size":
        return SizeKey(column_id, (name,))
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
    for option in _free_options(target):
        key = choice_key("col_0", option)
        if sum(bool(from_titles(part, key)) for part in parts) * 2 > len(parts):
            return key
    prefixes = {
        part.captions[0].rpartition(":")[0].strip() if part.captions else "" for part in parts
    }
    name = (len(prefixes) == 1 and tidy_name(prefixes.pop())) or "Type"
    return ChoiceKey("col_0", (name if not target.named_by(name) else "Range",))
