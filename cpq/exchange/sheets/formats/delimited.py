"""CSV, TSV and what a spreadsheet puts on the clipboard."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

from cpq.exact_json import UnreadableError
from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.cells import Cell, Sheet, error_cell
from cpq.exchange.sheets.formats.budget import (
    MAX_CELLS,
    MAX_COLUMNS,
    Budget,
    check_cells,
    check_lines,
)
from cpq.exchange.sheets.import_context import refusal
from cpq.exchange.sheets.text_guard import unguarded

_DELIMITERS = "\t;|,"
_NO_DELIMITERS = str.maketrans("\t;|", "   ")
_QUOTED = re.compile(r'(?<![^\n,;\t|])"(?:[^"]|"")*+"')
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*\n', re.I)
_ERROR = re.compile(
    r"#(?:(?:REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|BEZUG|WERT|ZAHL|VALEUR|ERROR)!|NAME\?|N/A|NV|##+)"
    r"|Err:\d{3}"
)
_FORCED_TEXT = re.compile(r'="([^"]*)"')
_TIGHT_DELIMITER = re.compile(r"\t|;(?! )")
_ONE_DIGIT = bytes.maketrans(b"123456789", b"000000000")
_SAMPLED_LINES = 200
_MOST_REMEMBERED = 100_000


def read_delimited(text: str, budget: Budget) -> tuple[Sheet, str]:
    for line_end in ("\r\r\n", "\r\n", "\r\r", "\r", "\x85", "\u2028"):
        text = text.replace(line_end, "\n")
    if declared := _DECLARATION.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        sample = _QUOTED.sub(lambda field: field[0].translate(_NO_DELIMITERS), text[:100_000])
        delimiter = max(_DELIMITERS, key=lambda candidate: _fitness(sample, candidate))
    sheet = Sheet()
    lines = text.count("\n") + 1
    check_lines(lines)
    check_cells(_fewest_filled_cells(text, delimiter))
    cells: dict[str, Cell] = {}  # sizes and choices repeat, and are then kept once
    for number, fields in enumerate(_records(text, delimiter), 2 if declared else 1):
        if len(cells) > _MOST_REMEMBERED:
            cells.clear()
        row = {
            column: cell
            for column, field in enumerate(fields, 1)
            if field and (cell := cells.get(field) or cells.setdefault(field, _cell(field)))
        }
        budget.add(sheet, number, row, number / lines)
        if row and delimiter == ",":
            sheet.field_counts[number] = len(fields)
    return sheet, delimiter


def _fewest_filled_cells(text: str, delimiter: str) -> int:
    """Counted without reading them, which for millions takes seconds."""
    if len(text) < MAX_CELLS:
        return 0
    marks = text.encode().translate(_ONE_DIGIT)
    unquoted = marks.partition(b'"')[0]  # from there on, a delimiter may be part of a cell
    return max(unquoted.count(f"0{delimiter}".encode()), marks.count(f'0"{delimiter}'.encode()))


def _cell(field: str) -> Cell:
    text = field.strip()
    if forced := _FORCED_TEXT.fullmatch(text):
        return forced[1].strip()
    return error_cell(text) if _ERROR.fullmatch(text) else unguarded(text)


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    """A quote that is never closed would swallow the rows after it, so it is refused."""
    lines = io.StringIO(text)
    narrow = map(partial(_unless_too_wide, delimiter), lines)
    reader = csv.reader(narrow, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
    while True:
        first_line, start = reader.line_num + 1, lines.tell()
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error:
            lines.seek(start)
            line = lines.readline()
            if line.count('"') % 2 or len(line) > csv.field_size_limit():
                raise UnreadableError(
                    f"Line {first_line} opens a quotation mark that is not closed, "
                    "or has a cell that is far too long."
                ) from None
            yield next(csv.reader([line], delimiter=delimiter))  # such as: "Oak" veneer


def _unless_too_wide(delimiter: str, line: str) -> str:
    if len(line) > MAX_CELLS and line.count(delimiter) > MAX_COLUMNS:
        raise refusal("too-large", f"A row has more than {MAX_COLUMNS:,} cells.")
    return line


def _fitness(sample: str, delimiter: str) -> int:
    """The right delimiter splits many lines into clean numbers, and leaves no other behind."""
    score = 0
    reader = csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True)
    for fields in islice(reader, _SAMPLED_LINES):
        if len(fields) > 1 and not (delimiter == "," and is_amount(",".join(fields))):
            score += 2 + sum(is_amount(field.strip()) for field in fields[:50])
            if delimiter == ",":
                score -= 3 * any(map(_TIGHT_DELIMITER.search, fields[:-1]))
    return score
