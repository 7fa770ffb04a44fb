"""Tells a block's rows of prices from the footnotes, totals and strays among them."""

import re
from functools import cache
from itertools import pairwise

from cpq.errors import quoted
from cpq.exchange.sheets.amounts import Word, is_amount, read_price
from cpq.exchange.sheets.cells import BadCellError, Broken, Cell, Place, Row, shown
from cpq.exchange.sheets.headings import PAGE_MARK
from cpq.exchange.sheets.import_context import ImportContext, question, some
from cpq.exchange.sheets.joined_sizes import sizes_in
from cpq.exchange.sheets.keys import Key, SizeKey, is_wildcard
from cpq.exchange.sheets.plans import Plan
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import heading

_TOTAL = re.compile(r"(?:sub|grand )?totals?:?|summe:?|gesamt:?|sum|average", re.I)
_OF_EXTRAS = re.compile(
    r"\b(?:extras|options|add-?ons?)\b|surcharge|accessor|suppl[eé]ment|zubehör|aufpreis|zuschl",
    re.I,
)
_REMARKS_AT_EACH_END = 50
_LEAVE_OUT = {"leave-out": "Leave out"}


def price_rows(plan: Plan, target: Target, context: ImportContext) -> list[int]:
    """The body, less its remarks. A row that may be either is kept, to be refused by name."""
    block, cells = plan.block, plan.block.sheet.rows
    keys = {
        source.line.index: key
        for key, source in zip(target.keys, plan.sources, strict=True)
        if source.line and not source.line.is_across
    }
    is_key = cache(_is_key)

    def is_sound(number: int) -> bool:
        row = cells[number]
        found = [is_key(key, row[column]) for column, key in keys.items() if column in row]
        text = block.text_of(number)
        return bool(found) and all(found) and not (text and _is_footnote(text, keys))

    sound = {number for number in block.body if is_sound(number)}
    last = max(sound, default=block.body[-1])
    rows: list[int] = []
    is_apart = False
    for number in block.body:
        is_apart |= number > last and (not rows or rows[-1] != number - 1)
        if number in sound or _may_be_prices(number, plan, keys, number > last, is_apart):
            rows.append(number)
    beside = _side_lists(plan, rows, keys, context)
    rows = [number for number in rows if number not in beside]
    while rows and rows[-1] > last and _is_an_extra(plan, rows[-1], keys, context):
        rows.pop()
    remarks = {number: cells[number] for number in sorted(set(block.body).difference(rows, beside))}
    kept = list(remarks.values())
    del kept[_REMARKS_AT_EACH_END:-_REMARKS_AT_EACH_END]
    for row in kept:
        plan.remarks += map(shown, dict.fromkeys(row.values()))
    note_unread(block.sheet.name, remarks, context)
    return rows


def _side_lists(
    plan: Plan, rows: list[int], keys: dict[int, Key], context: ImportContext
) -> set[int]:
    """Under a heading of their own, a motor's prices by width look just like more of the list."""
    block, cells = plan.block, plan.block.sheet.rows
    sizes = sum(isinstance(key, SizeKey) for key in keys.values())
    if not rows or not sizes:
        return set()
    is_one_run = sizes == len(keys) and rows[0] == block.body[0]
    left_out, is_left_out = set(), False
    for before, number in pairwise(rows):
        titles = {n: block.text_of(n) or "" for n in range(before + 1, number) if n in cells}
        titles = {n: text for n, text in titles.items() if text and not PAGE_MARK.fullmatch(text)}
        if titles:
            at, text = titles.popitem()
            is_apart = is_one_run and at - 1 not in cells
            is_left_out = bool(is_apart or _OF_EXTRAS.search(text)) and _leaves_out(
                text, block.place(at, min(cells[at])), context
            )
        if is_left_out:
            left_out.add(number)
    return left_out


def _leaves_out(title: str, place: Place, context: ImportContext) -> bool:
    text = f"Are the rows under {quoted(title)} more of the same prices?"
    choices = {"keep": "Yes, read them", "leave-out": "No, leave them out"}
    return context.ask(question("section", text, choices, title[:60]), place) != "keep"


def _is_an_extra(plan: Plan, number: int, keys: dict[int, Key], context: ImportContext) -> bool:
    """Such as a row of motor surcharges that closes a grid. Only the user may leave it out."""
    for column, key in keys.items():
        text = shown(plan.block.cell(number, column))
        if isinstance(key, SizeKey) and text and not _is_key(key, text):
            said = f"{quoted(text)} is not a {key.name}. Is its row to be left out?"
            context.ask(question("row", said, _LEAVE_OUT, text), plan.block.place(number, column))
            return True
    return False


def _is_footnote(text: str, keys: dict[int, Key]) -> bool:
    """Unlike a choice or a size that has no price. "Prices 2027" only looks like a size."""
    if sizes_in(text) and any(isinstance(key, SizeKey) for key in keys.values()):
        return False
    known = [key for key in keys.values() if key.recognises(text)]
    return not known or (isinstance(known[0], SizeKey) and heading(text).is_price)


def _is_key(key: Key, cell: Cell) -> bool:
    """A slip in a number counts, so that it is refused rather than passed over."""
    is_slip = isinstance(cell, Broken) or shown(cell)[0].isdigit()
    return is_slip or key.recognises(cell) or is_wildcard(cell)


def _may_be_prices(
    number: int, plan: Plan, keys: dict[int, Key], is_after: bool, is_apart: bool
) -> bool:
    """For a row whose keys are missing or not understood."""
    row, text = plan.block.sheet.rows[number], plan.block.text_of(number)
    if (keys and text) or any(_TOTAL.fullmatch(shown(row.get(c))) for c in keys):
        return False
    priced = sum(_is_like_a_price(row.get(column)) for column in plan.prices)
    known = [key for column, key in keys.items() if column in row and _is_key(key, row[column])]
    if not is_after:
        return bool(priced or known or (row.keys() & keys.keys() and row.keys() & plan.prices))
    unknown = [key for column, key in keys.items() if column in row and key not in known]
    is_new_choice = bool(unknown) and not any(isinstance(key, SizeKey) for key in unknown)
    if is_new_choice and (priced or known):
        return True
    return not is_apart and (priced * 2 > len(plan.prices) or priced > 1)


def _is_like_a_price(cell: Cell | None) -> bool:
    try:
        return cell is not None and not isinstance(read_price(cell), Word)
    except BadCellError:
        return len(shown(cell).split()) < 3


def note_unread(sheet: str, rows: dict[int, Row], context: ImportContext) -> None:
    """No number is passed over without a word, and no table without a question."""
    counts = {number: sum(map(is_amount, row.values())) for number, row in rows.items()}
    numbers = [number for number, count in counts.items() if count]
    if not numbers:
        return
    first = rows[numbers[0]]
    where = f"row{'s' * (len(numbers) > 1)} {some(numbers)}"
    where += f" of sheet {quoted(sheet)}" if sheet else ""
    example = quoted(" | ".join(shown(first[column]) for column in sorted(first)[:6]))
    if sum(count > 1 for count in counts.values()) < 2:
        context.warn("left-out", f"Not read as prices: {where}, with {example}.")
    else:
        text = f"There are numbers in {where} that belong to no list or grid, such as {example}."
        asked = question("unread", text, _LEAVE_OUT, sheet, str(numbers[0]))
        context.ask(asked, Place(sheet, numbers[0], min(first)))
