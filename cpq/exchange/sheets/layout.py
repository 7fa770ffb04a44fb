"""Finds the lists and grids on a sheet, one under the other and side by side."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, lone_text
from cpq.exchange.sheets.cells import Broken, Row, Sheet, shown
from cpq.exchange.sheets.formats.budget import Budget
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.headings import completed, take_rows_above
from cpq.exchange.sheets.import_context import refusal
from cpq.exchange.sheets.words import PRICE, heading

MAX_BLOCKS = 2000
_LOOK_AHEAD = 4
_ROWS_OF_TITLES = 60
_ROWS_BEFORE_A_HEADER = 1000
_MOST_PANELS = 50


def find_blocks(sheets: list[Sheet], headers: Headers, budget: Budget) -> list[Block]:
    blocks = []
    for panel in (panel for sheet in sheets for panel in _panels(sheet, headers)):
        blocks += _scan(_with_merged_cells_filled(panel, budget), headers)
        if len(blocks) > MAX_BLOCKS:
            raise refusal("too-large", f"A file may hold {MAX_BLOCKS:,} lists and grids at most.")
    return blocks


def _panels(sheet: Sheet, headers: Headers) -> list[Sheet]:
    """Cut the sheet after empty columns and at repeated corners, where whole tables stand apart."""
    top = replace(sheet, rows=dict(islice(sheet.rows.items(), _ROWS_OF_TITLES)))
    used = sorted({column for row in top.rows.values() if len(row) > 1 for column in row})
    cuts = {right for left, right in pairwise(used) if right > left + 1}
    for row in top.rows.values():
        first = row[min(row)]
        if headers.is_name(first):
            cuts |= {column for column, cell in row.items() if cell == first} - {min(row)}
    edges = [0, *sorted(cuts)[:_MOST_PANELS], 1 << 62]
    starts = [
        left
        for left, right in pairwise(edges)
        if cuts and any(_is_whole(b, headers) for b in _scan(_part(top, left, right), headers))
    ]
    if len(starts) < 2:
        return [sheet]
    return [_part(sheet, left, right) for left, right in pairwise([0, *starts[1:], edges[-1]])]


def _is_whole(block: Block, headers: Headers) -> bool:
    texts = block.headings.values()
    return bool(block.run) or (
        any(map(headers.is_name, texts)) and any(map(headers.is_price, texts))
    )


def _part(sheet: Sheet, left: int, right: int) -> Sheet:
    rows = {n: {c: v for c, v in row.items() if left <= c < right} for n, row in sheet.rows.items()}
    return replace(
        sheet,
        rows={number: row for number, row in rows.items() if row},
        merged=[a._replace(right=min(a.right, right - 1)) for a in sheet.merged],
        field_counts={},
    )


def _with_merged_cells_filled(sheet: Sheet, budget: Budget) -> Sheet:
    """Only where there are rows and columns anyway, as a merge may span the whole sheet."""
    if not sheet.merged:
        return sheet
    numbers = sorted(sheet.rows)
    used = sorted({column for row in sheet.rows.values() for column in row})
    for area in sheet.merged:
        if cell := sheet.rows.get(area.top, {}).get(area.left):
            columns = used[bisect_left(used, area.left) : bisect_right(used, area.right)]
            for number in numbers[
                bisect_left(numbers, area.top) : bisect_right(numbers, area.bottom)
            ]:
                budget.spend(len(columns))
                sheet.rows[number].update(dict.fromkeys(columns, cell))
    return replace(sheet, merged=[])


def _scan(sheet: Sheet, headers: Headers) -> list[Block]:
    numbers = sorted(sheet.rows)
    rows = [sheet.rows[number] for number in numbers]
    blocks: list[Block] = []
    current = None
    for index, (number, row) in enumerate(zip(numbers, rows, strict=True)):
        if not blocks and index > _ROWS_BEFORE_A_HEADER:
            break
        block = None
        if current and not current.body and _only_adds_units(row, headers):
            current.below.append(number)
            continue
        if current and not current.body and lone_text(row) and _is_only_names(current, headers):
            current = None  # what passed for a header was among the titles
        if index + 1 < len(rows) and _may_be_header(number, row, current, headers):
            block = _block_at(
                sheet, number, rows[index + 1 : index + 1 + _LOOK_AHEAD], current, headers
            )
        if block:
            earlier = numbers[max(index - 2 * _LOOK_AHEAD, 0) : index]
            take_rows_above(block, earlier, current, headers)
            blocks.append(current := block)
        elif current and not current.body and _extends_header(current, number, headers):
            current.below.append(number)
        elif current:
            current.body.append(number)
    return [completed(block, headers) for block in blocks if block.body]


def _may_be_header(number: int, row: Row, current: Block | None, headers: Headers) -> bool:
    """A quick first look, as most rows are just more prices."""
    if current is None:
        return True
    if not current.body:
        return not current.run or any(map(headers.is_name, row.values()))
    if not current.run:
        is_words = all(type(cell) is str and not cell[0].isdigit() for cell in row.values())
        is_words = is_words and not any(map(headers.is_choice, row.values()))
        is_under_titles = len(current.body) < _LOOK_AHEAD and not _is_priced(current)
        tells = headers.is_price if is_under_titles else headers.is_name
        return is_words and any(headers.is_name(cell) or tells(cell) for cell in row.values())
    stub = row.get(max(current.headings))
    if isinstance(stub, Broken) or shown(stub)[:1].isdigit() or band_in(stub):
        return False
    before = current.sheet.rows.get(number - 1)
    header = current.sheet.rows[current.header]
    is_repeat = all(row.get(column) == header.get(column) for column in current.run)
    is_after_break = (
        before is None or max(current.headings) not in before or bool(lone_text(before))
    )
    return is_repeat or is_after_break or any(map(headers.is_name, row.values()))


def _block_at(
    sheet: Sheet, number: int, following: Sequence[Row], current: Block | None, headers: Headers
) -> Block | None:
    row = sheet.rows[number]
    *sizes, last = sorted(row)
    is_corner = "\\" in shown(row[last]) and headers.is_name(row[last])
    if is_corner and sizes and all(band_in(row[column]) for column in sizes):
        return Block(sheet, number, {last: shown(row[last])}, sizes)  # from right to left
    keys = {headers.target.named_by(cell) for cell in row.values()} - {None}
    has_every_key = len(keys) == len(headers.target.keys) > 0
    is_turned_list = headers.is_price(following[0][min(following[0])])
    run = [] if has_every_key and not is_turned_list else headers.run_in(row, following)
    above = [sheet.rows[n] for n in (number - 1, number - 2) if n in sheet.rows]
    if run and headers.is_grid(row, run, above, current):
        left = sorted({column for r in (row, *following) for column in r if column < run[0]})
        return Block(sheet, number, {column: shown(row.get(column)) for column in left}, run)
    if headers.is_list(row, following, current):
        return Block(sheet, number, {column: shown(row[column]) for column in sorted(row)})
    return None


def _is_priced(block: Block) -> bool:
    """Unlike a title such as "Price list", a heading over prices is made of their words alone."""
    return any(heading(text).name in PRICE for text in block.headings.values())


def _is_only_names(block: Block, headers: Headers) -> bool:
    return not block.run and all(map(headers.is_name, block.headings.values()))


def _only_adds_units(row: Row, headers: Headers) -> bool:
    cells = [cell for cell in row.values() if cell != "-"]
    return bool(cells) and all(headers.is_label(c) and not headers.is_name(c) for c in cells)


def _extends_header(block: Block, number: int, headers: Headers) -> bool:
    """Units under names, or "from" and "to" under one name."""
    header = block.sheet.rows[block.header]
    cells = [cell for c, cell in block.sheet.rows[number].items() if cell != header.get(c)]
    return all(
        headers.is_label(cell) or (not block.run and headers.is_price(cell)) for cell in cells
    )
