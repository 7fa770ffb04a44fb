"""XLS, through xlrd, which unlike calamine tells an error from an empty cell."""

import io
from itertools import pairwise

import xlrd
from xlrd.compdoc import CompDoc, CompDocError

from cpq.exchange.sheets.cells import DATE, Area, Cell, Sheet, error_cell, raised
from cpq.exchange.sheets.formats.budget import Budget
from cpq.exchange.sheets.formats.number_formats import Look, look_of, number_cell

_SUPERSCRIPT = 1


def read_xls(data: bytes, budget: Budget) -> list[Sheet]:
    _check_chains(CompDoc(data, logfile=io.StringIO()))
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True}
    with xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options) as book:
        codes = {key: entry.format_str or "" for key, entry in book.format_map.items()}
        looks = [look_of(codes.get(style.format_key, "")) for style in book.xf_list]
        sheets = []
        for index in range(book.nsheets):
            source = book.sheet_by_index(index)
            sheets.append(Sheet(source.name, is_hidden=source.visibility != 0))
            if not sheets[-1].is_hidden:
                _fill(sheets[-1], source, looks, budget, index / book.nsheets)
            book.unload_sheet(index)
        return sheets


def _check_chains(file: CompDoc) -> None:
    """xlrd would follow a small workbook's sectors for ever, were they linked in a circle."""
    for entry in file.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < file.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise CompDocError("The sectors run in a circle.")
                seen.add(sector)
                sector = file.SSAT[sector]


def _fill(
    sheet: Sheet, source: xlrd.sheet.Sheet, looks: list[Look], budget: Budget, done: float
) -> None:
    for index in range(source.nrows):
        row = {
            column + 1: cell
            for column, kind in enumerate(source.row_types(index))
            if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
            if (cell := _cell(source.cell(index, column), looks))
        }
        budget.spend(source.row_len(index) // 16)  # xlrd pads each row out to its last cell
        budget.add(sheet, index + 1, row, done)
    _raise_superscripts(sheet, source)
    for top, bottom, left, right in source.merged_cells:
        sheet.merged.append(Area(top + 1, left + 1, bottom, right))
    sheet.hidden_rows = {n + 1 for n, info in source.rowinfo_map.items() if info.hidden}
    sheet.hidden_columns = {n + 1 for n, info in source.colinfo_map.items() if info.hidden}


def _raise_superscripts(sheet: Sheet, source: xlrd.sheet.Sheet) -> None:
    for (row, column), runs in source.rich_text_runlist_map.items():
        text = str(source.cell_value(row, column))
        for (start, font), (end, _) in pairwise([*runs, (len(text), 0)]):
            if source.book.font_list[font].escapement == _SUPERSCRIPT:
                text = text[:start] + raised(text[start:end]) + text[end:]
                if text.strip():
                    sheet.rows[row + 1][column + 1] = text.strip()


def _cell(cell: xlrd.sheet.Cell, looks: list[Look]) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return number_cell(float(cell.value), looks[cell.xf_index or 0])
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(int(cell.value), ""))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    return DATE if cell.ctype == xlrd.XL_CELL_DATE else str(cell.value).strip()
