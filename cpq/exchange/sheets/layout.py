"""Finds the lists and grids on a sheet, one under the other and side by side."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, pairwise

from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import SAMPLED_ROWS, Block, lone_text, mostly_amounts
from cpq.exchange.sheets.cells import Broken, Row, Sheet, shown
from cpq.exchange.sheets.formats.budget import Budget
from cpq.exchange.sheets.headers import Headers
from cpq.exchange.sheets.inquiry import refusal

MAX_BLOCKS = 5000
_LOOK_AHEAD = 4
_ROWS_OF_TITLES = 60
_MOST_PANELS = 200
_PAGE_MARK = re.compile(r"(?:page|seite) \d+(?: \w+ \d+)?|\(?cont(?:inued|\.|'d)\)?", re.I)


def find_blocks(sheet: Sheet, headers: Headers, budget: Budget) -> list[Block]:
    return [
        block
        for panel in _panels(sheet, headers)
        for block in _scan(_with_merged_cells_filled(panel, budget), headers)
    ]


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
        block = None
        if index + 1 < len(rows) and _may_be_header(number, row, current, headers):
            block = _block_at(
                sheet, number, rows[index + 1 : index + 1 + _LOOK_AHEAD], current, headers
            )
        if block:
            earlier = numbers[max(index - 2 * _LOOK_AHEAD, 0) : index]
            _take_rows_above(block, earlier, current, headers)
            blocks.append(current := block)
            if len(blocks) > MAX_BLOCKS:
                raise refusal("too-large", f"A sheet may hold {MAX_BLOCKS:,} tables at most.")
        elif current and not current.body and _extends_header(current, number, headers):
            current.below.append(number)
        elif current:
            current.body.append(number)
    return [_completed(block, headers) for block in blocks if block.body]


def _may_be_header(number: int, row: Row, current: Block | None, headers: Headers) -> bool:
    """A quick first look, as most rows are just more prices."""
    if current is None:
        return True
    if not current.body:
        return not current.run or any(map(headers.is_name, row.values()))
    if not current.run:
        is_words = all(type(cell) is str and not cell[0].isdigit() for cell in row.values())
        return is_words and any(map(headers.is_name, row.values()))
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


def _extends_header(block: Block, number: int, headers: Headers) -> bool:
    """Units under names, or "from" and "to" under one name."""
    header = block.sheet.rows[block.header]
    cells = [cell for c, cell in block.sheet.rows[number].items() if cell != header.get(c)]
    return all(
        headers.is_label(cell) or (not block.run and headers.is_price(cell)) for cell in cells
    )


def _take_rows_above(
    block: Block, earlier: list[int], former: Block | None, headers: Headers
) -> None:
    """What stands over a header is more of the header, or its captions."""
    columns = block.run or list(block.headings)
    for number in reversed(earlier):
        row = block.sheet.rows[number]
        text = lone_text(row)
        is_near = number == (block.above[-1] if block.above else block.header) - 1
        is_over = not row.keys().isdisjoint(columns) or any(map(headers.is_name, row.values()))
        is_title = bool(text and min(row) <= min(block.headings) and not headers.is_name(text))
        has_prices = former and former.body and not text and _has_prices(former, number)
        if has_prices or (text and band_in(text)):
            break
        if is_near and is_over and not is_title and len(block.above) < 3:
            block.above.append(number)
        words = [cell for cell in dict.fromkeys(row.values()) if isinstance(cell, str)]
        if len(words) <= 2 and not _PAGE_MARK.fullmatch(text or ""):
            block.captions += [
                w for w in reversed(words) if not headers.is_label(w) and not band_in(w)
            ]
        if former and former.body and former.body[-1] == number and number in block.above:
            former.body.pop()
        if former and former.body and number - 1 not in block.sheet.rows and block.captions:
            break  # anything higher is a footnote of the former block


def _has_prices(block: Block, number: int) -> bool:
    row = block.sheet.rows[number]
    return not row.keys().isdisjoint(block.headings) and any(map(is_amount, row.values()))


def _completed(block: Block, headers: Headers) -> Block:
    """With all its columns, and with headings made whole from the rows over and under them."""
    rows = [block.sheet.rows[number] for number in block.body[:SAMPLED_ROWS]]
    used = {column for row in rows if not lone_text(row) for column in row}
    if block.run:
        block.run = _whole_run(block, used, headers)
        stubs = sorted({c for c in used | block.headings.keys() if c < block.run[0]})
        block.headings = {column: block.headings.get(column, "") for column in stubs}
    else:
        block.headings = {
            c: _list_heading(block, c, headers) for c in sorted(used | block.headings.keys())
        }
    return block


def _whole_run(block: Block, used: set[int], headers: Headers) -> list[int]:
    """Prices under a missing size or an unknown choice belong to it, to be asked about."""
    is_choices = not any(band_in(block.cell(block.header, column)) for column in block.run)
    first, last = block.run[0], block.run[-1]
    stub = block.sample(max(block.headings))

    def belongs(column: int) -> bool:
        if first <= column <= last:
            return True
        top = block.cell(block.header, column)
        sample = block.sample(column)
        if not mostly_amounts(sample) or headers.is_label(top) or headers.is_price(top):
            return False
        if column < first:
            is_after_corner = any(
                headers.is_name(block.headings[c]) for c in block.headings if c < column
            )
            if top is None:
                return is_after_corner and not any(
                    block.cell(n, column) for n in (*block.above, *block.below)
                )
            return is_choices and column > min(block.headings)
        return sample != stub and (is_choices or (top is None and column == last + 1))

    return sorted({*block.run, *filter(belongs, used)})


def _list_heading(block: Block, column: int, headers: Headers) -> str:
    own = block.headings.get(column, "")
    below = [shown(block.cell(number, column)) for number in block.below]
    upper = ""
    if not own and any(below):  # the second of two columns under one name
        own = block.headings.get(column - 1, "")
    for number in block.above[:1]:
        over = block.cell(number, column) or (own and block.cell(number, column - 1)) or None
        if not own or (
            not headers.is_name(own) and (headers.is_label(own) or headers.is_price(over))
        ):
            upper = shown(over if not own or headers.is_label(own) else block.cell(number, column))
    return " ".join(dict.fromkeys(text for text in (upper, own, *below) if text))
