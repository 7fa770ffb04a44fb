"""Decides, from the whole file, whether 1.250 is about one or over a thousand."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain

from cpq.errors import quoted
from cpq.exchange.sheets.amounts import Amount, is_amount, read_price
from cpq.exchange.sheets.cells import Sheet, digits
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.numerals import Found, Mark
from cpq.exchange.sheets.prices import Prices
from cpq.exchange.sheets.sizes import Sizes

_CENTS = re.compile(r"[.,]\d\d$")


def decimal_mark(
    cells: Prices, sizes: Sequence[Sizes], sheets: Iterable[Sheet], context: ImportContext
) -> Mark | None:
    """None where the file has no number that a mark matters to."""
    prices = cells.numerals
    votes = Counter(numeral.needs for numeral in prices if numeral.needs)
    if len(votes) > 1:
        _refuse_minority(prices, votes.most_common(1)[0][0], context)
    every = list(chain(prices.items(), *(size.numerals.items() for size in sizes)))
    marks = {numeral.needs for numeral, _ in every if numeral.needs}
    doubtful = next(((numeral, place) for numeral, place in every if numeral.is_ambiguous), None)
    if doubtful is None:
        return min(votes or marks, default=None)
    marks |= {mark for size in sizes if (mark := _implied_by(size, _plain_sizes(size)))}
    marks = marks or _marks_elsewhere(sheets) or cells.marks_by_currency()
    if not marks and not any(numeral.is_ambiguous for numeral in prices):
        marks = {mark for size in sizes if (mark := _implied_by(size, size.usual_sizes()))}
    numeral, place = doubtful
    readings = {mark.value: digits(numeral.value(mark)) for mark in Mark}
    choices = {mark: f"{value} (a decimal {mark})" for mark, value in readings.items()}
    text = f"{quoted(numeral.text)} may be {' or '.join(readings.values())}. Which is meant?"
    asked = question("decimal", text, choices)
    return Mark(
        context.assume(asked, marks.pop()) if len(marks) == 1 else context.insist(asked, place())
    )


def _refuse_minority(prices: Found, usual: Mark, context: ImportContext) -> None:
    example = next(numeral for numeral in prices if numeral.needs is usual)
    for numeral, place in prices.items():
        if numeral.needs not in (None, usual):
            message = (
                f"{quoted(numeral.text)} is not written as the other prices are, with a decimal "
                f"{usual}: {quoted(example.text)} in {prices[example]()}."
            )
            context.refuse(place(), message, "mixed-numbers")
    context.stop_if_faulty()


def _plain_sizes(sizes: Sizes) -> list[Decimal]:
    plain = (numeral.value(Mark.POINT) for numeral in sizes.numerals if not numeral.is_ambiguous)
    return [size for size in plain if size > 1]


def _implied_by(sizes: Sizes, others: list[Decimal]) -> Mark | None:
    """Beside 600 and 900, a size of 1.200 is not 1.2."""
    doubtful = [numeral for numeral in sizes.numerals if numeral.is_ambiguous]
    if not doubtful or not others or min(others) < 100:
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
