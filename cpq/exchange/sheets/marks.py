"""Decides, from the whole file, whether 1.250 is about one or over a thousand."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from cpq.errors import quoted
from cpq.exchange.sheets.amounts import Amount, is_amount, read_price
from cpq.exchange.sheets.cells import Place, Sheet, digits
from cpq.exchange.sheets.inquiry import Inquiry, question
from cpq.exchange.sheets.numerals import Mark, Numeral

Found = dict[Numeral, Callable[[], Place]]
"""Each distinct numeral, and a way to tell where it first stands."""

_CENTS = re.compile(r"[.,]\d\d$")


def decimal_mark(
    prices: Found, sizes: Sequence[Found], sheets: Iterable[Sheet], inquiry: Inquiry
) -> Mark | None:
    """None where the file has no number that a mark matters to."""
    votes = Counter(numeral.needs for numeral in prices if numeral.needs)
    if len(votes) > 1:
        _refuse_minority(prices, votes.most_common(1)[0][0], inquiry)
    every = list(chain(prices.items(), *(found.items() for found in sizes)))
    marks = {numeral.needs for numeral, _ in every if numeral.needs}
    doubtful = next(((numeral, place) for numeral, place in every if numeral.is_ambiguous), None)
    if doubtful is None:
        return min(votes or marks, default=None)
    marks |= {mark for found in sizes if (mark := _implied_by_sizes(found))}
    marks = marks or _marks_elsewhere(sheets)
    numeral, place = doubtful
    readings = {mark.value: digits(numeral.value(mark)) for mark in Mark}
    choices = {mark: f"{value} (a decimal {mark})" for mark, value in readings.items()}
    text = f"{quoted(numeral.text)} may be {' or '.join(readings.values())}. Which is meant?"
    asked = question("decimal", text, choices)
    return Mark(
        inquiry.assume(asked, marks.pop()) if len(marks) == 1 else inquiry.insist(asked, place())
    )


def _refuse_minority(prices: Found, usual: Mark, inquiry: Inquiry) -> None:
    example = next(numeral for numeral in prices if numeral.needs is usual)
    for numeral, place in prices.items():
        if numeral.needs not in (None, usual):
            message = (
                f"{quoted(numeral.text)} is not written as the other prices are, with a decimal "
                f"{usual}: {quoted(example.text)} in {prices[example]()}."
            )
            inquiry.refuse(place(), message, "mixed-numbers")
    inquiry.settle()


def _implied_by_sizes(sizes: Found) -> Mark | None:
    """After 600 and 900, a size of 1.200 is not 1.2."""
    doubtful = [numeral for numeral in sizes if numeral.is_ambiguous]
    plain = [value for n in sizes if not n.is_ambiguous and (value := n.value(Mark.POINT)) > 1]
    if not doubtful or not plain or min(plain) < 100:
        return None
    marks = {max(Mark, key=numeral.value) for numeral in doubtful}
    is_small = all(min(map(numeral.value, Mark)) < 20 for numeral in doubtful)
    return marks.pop() if len(marks) == 1 and is_small else None


def _marks_elsewhere(sheets: Iterable[Sheet]) -> set[Mark]:
    """Only what looks like money counts, as 1.2 may be an item's number."""
    cells = {cell for sheet in sheets for row in sheet.rows.values() for cell in row.values()}
    amounts = [read_price(cell) for cell in cells if isinstance(cell, str) and is_amount(cell)]
    return {
        amount.numeral.needs
        for amount in amounts
        if isinstance(amount, Amount) and amount.numeral.needs
        if amount.currency or _CENTS.search(amount.numeral.text)
    }
