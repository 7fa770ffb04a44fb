"""Lists a block's lines, and finds what a grid calls its rows and its columns."""

from dataclasses import dataclass

from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.cells import Cell, shown
from cpq.exchange.sheets.headers import CORNER_DIVIDER, Headers
from cpq.exchange.sheets.joined_sizes import count_of_sizes
from cpq.exchange.sheets.keys import Fit

_DOWN_ARROWS, _ACROSS_ARROWS = frozenset("↓⬇▼"), frozenset("→➡►>")


@dataclass(frozen=True, slots=True)
class Axes:
    down: str = ""
    across: str = ""
    doubt: str = ""
    """"slash" for Width/Drop, which is mostly rows first. "order" where nothing says which."""


def lines_of(block: Block, headers: Headers) -> tuple[list[Line], Axes]:
    if not block.run:
        lines = [Line(False, c, name, block.sample(c)) for c, name in block.headings.items()]
        return [line for line in lines if line.name or line.sample], Axes()
    samples = {column: block.sample(column) for column in block.headings}
    labels = {c: cells[0] for c, cells in samples.items() if _is_one_label(cells, headers)}
    stubs = [column for column, cells in samples.items() if cells and column not in labels]
    side = next((shown(cell) for cell in labels.values() if headers.is_name(cell)), "")
    axes = _axes(block, headers, side, stubs)
    lines = [
        Line(
            False,
            c,
            axes.down if c == _named_stub(block, stubs) else _stub_name(block, c),
            samples[c],
        )
        for c in stubs
    ]
    lines.append(Line(True, block.header, axes.across, _cells_over(block, block.header)))
    for number in block.above:
        cells = _cells_over(block, number)
        if len(set(cells)) > 1 and not any(map(headers.is_label, cells)):
            lines.append(Line(True, number, shown(block.cell(number, max(block.headings))), cells))
    return lines, axes


def _is_one_label(cells: list[Cell], headers: Headers) -> bool:
    """As when "Drop" is written up the side of a grid, or "Price" stands before its one row."""
    return bool(cells) and all(headers.is_label(c) or headers.is_price(c) for c in set(cells))


def _named_stub(block: Block, stubs: list[int]) -> int | None:
    return next((c for c in reversed(stubs) if block.headings[c]), stubs[-1] if stubs else None)


def _stub_name(block: Block, column: int) -> str:
    texts = [
        shown(block.cell(row, column)) for row in (*block.above[:1], block.header, *block.below)
    ]
    return " ".join(dict.fromkeys(text for text in texts if text))


def _cells_over(block: Block, number: int) -> list[Cell]:
    return [cell for column in block.run if (cell := block.cell(number, column))]


def _axes(block: Block, headers: Headers, side: str, stubs: list[int]) -> Axes:
    column = _named_stub(block, stubs)
    corner = (column and block.headings[column]) or block.corner
    if column and count_of_sizes(Line(False, column, corner, block.sample(column))):
        return Axes(corner)  # "W x H" over cells such as 600 x 1000
    if (axes := _divided(corner, headers)) is not None:
        return axes
    over = [shown(block.cell(number, column or 0)) for number in block.above]
    under = [shown(block.cell(number, column or 0)) for number in block.below]
    for text in over:
        if (
            not headers.is_name(corner)
            and headers.is_name(text)
            and (axes := _divided(text, headers))
        ):
            return axes
    across = _name_over_run(block, headers)
    if not stubs or not _ACROSS_ARROWS.isdisjoint(corner):
        return Axes(_joined([side, *under, *over], headers), corner)
    if headers.is_name(corner) and (side or any(map(headers.is_name, under))) and not across:
        return Axes(_joined([side, *under], headers), corner)
    over = [text for text in over if text != across]
    if headers.is_name(corner) and any(headers.is_name(text) and text != corner for text in over):
        return Axes(corner, across or _joined(over, headers))
    is_unit = headers.is_label(corner) and not headers.is_name(corner)
    down = _joined([side, *over, corner, *under], headers) or ("" if is_unit else corner)
    is_sure = across or side or len(stubs) > 1 or not _DOWN_ARROWS.isdisjoint(down)
    units = _joined([shown(c) for n in block.below for c in _cells_over(block, n)], headers)
    return Axes(down, f"{across} {units}".strip(), "" if is_sure else "order")


def _joined(texts: list[str], headers: Headers) -> str:
    return " ".join(dict.fromkeys(text for text in texts if text and headers.is_label(text)))


def _divided(corner: str, headers: Headers) -> Axes | None:
    parts = CORNER_DIVIDER.split(corner[:200].strip())
    names = [part for part in parts[::2] if part]
    if len(names) != 2 or any(headers.is_label(n) and not headers.is_name(n) for n in names):
        return None
    first, second = names
    if not _ACROSS_ARROWS.isdisjoint(first) or not _DOWN_ARROWS.isdisjoint(second):
        return Axes(second, first)
    if "\\" in parts or not _DOWN_ARROWS.isdisjoint(first):
        return Axes(first, second)
    if any(map(headers.is_price, names)):
        return None  # Price / m
    return Axes(first, second, "slash" if "/" in parts else "order")


def _name_over_run(block: Block, headers: Headers) -> str:
    """Over the sizes, or in each of them: "Width 600"."""
    for number in block.above:
        texts = {shown(cell) for cell in _cells_over(block, number)}
        names = [
            text
            for text in texts
            if headers.is_name(text) or headers.target.named_by(text, Fit.MENTIONS)
        ]
        is_only_text = headers.is_lenient and number == block.above[0] and len(texts) == 1
        if len(names) == 1 or (is_only_text and not any(map(headers.is_price, texts))):
            return (names or list(texts))[0]
    first = block.cell(block.header, block.run[0])
    if isinstance(first, str) and band_in(first):
        words = "".join(character if character.isalpha() else " " for character in first).split()
        return next((word for word in words if len(word) > 1 and headers.is_name(word)), "")
    return ""
