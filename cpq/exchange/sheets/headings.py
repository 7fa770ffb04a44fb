"""Makes a block whole: the rows over its header, its last columns, and its headings."""

import re

from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import SAMPLED_ROWS, Block, lone_text, mostly_amounts
from cpq.exchange.sheets.cells import shown
from cpq.exchange.sheets.headers import Headers

PAGE_MARK = re.compile(r"(?:page|seite) \d+(?: \w+ \d+)?|\(?cont(?:inued|\.|'d)\)?", re.I)


def take_rows_above(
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
        if len(words) <= 2 and not PAGE_MARK.fullmatch(text or ""):
            block.captions += [
                w for w in reversed(words) if not headers.is_label(w) and not band_in(w)
            ]
        is_attached = all(n in block.sheet.rows for n in range(number, block.header))
        is_taken = number in block.above or (is_attached and text in block.captions)
        if former and former.body and former.body[-1] == number and is_taken:
            former.body.pop()
        if former and former.body and number - 1 not in block.sheet.rows and block.captions:
            break  # anything higher is a footnote of the former block


def _has_prices(block: Block, number: int) -> bool:
    row = block.sheet.rows[number]
    return not row.keys().isdisjoint(block.headings) and any(map(is_amount, row.values()))


def completed(block: Block, headers: Headers) -> Block:
    """With all its columns, and with headings made whole from the rows over and under them."""
    rows = [block.sheet.rows[number] for number in block.body[:SAMPLED_ROWS]]
    used = {column for row in rows if not lone_text(row) for column in row}
    if block.run:
        block.run = _whole_run(block, used, headers)
        stubs = sorted({c for c in used if c < block.run[0]} | (block.headings.keys() - block.run))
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
