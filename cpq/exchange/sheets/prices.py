"""Turns price cells into the price fields of a table's rows."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from babel.numbers import get_decimal_symbol

from cpq.errors import counted, listed, quoted
from cpq.exact_json import Json
from cpq.exchange.sheets.amounts import Amount, Formula, Label, Said, Word, read_price
from cpq.exchange.sheets.cells import BadCellError, Broken, Cell, Place, digits, shown
from cpq.exchange.sheets.currencies import currencies_named
from cpq.exchange.sheets.entries import Entry
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.numerals import Found, Mark, certain
from cpq.exchange.sheets.qualifiers import basis_in
from cpq.exchange.sheets.target import Extra, Target
from cpq.exchange.sheets.terms import note_tax
from cpq.exchange.sheets.words import heading
from cpq.formula.numbers import ONE, WIDE, ZERO
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES, round_to_places
from cpq.pricing.money.tax import TaxMode

_EXAMPLES = 1000
"""Of each way to write a number, this many are enough to decide the decimal mark by."""

_WHOLE_WITH_A_POINT = re.compile(r"(?:US|AU?|CA?|NZ)?[$£¥￥₹₩] ?[\d,]+|[\d,]+ ?[円元원]")
_LAST_PLACE = Decimal("1E-10")
_MEANINGS = {
    "on-request": "The price is on request",
    "unavailable": "It cannot be made",
    "zero": "It costs nothing",
}
_DECIMALS = {"stored": "With all their decimals", "shown": "Rounded, as the sheet shows them"}


class Prices:
    """Reads each distinct cell once. The amounts follow when the decimal mark is known."""

    def __init__(self, entries: list[Entry], target: Target, context: ImportContext) -> None:
        self.target = target
        self.context = context
        self.mark = Mark.POINT
        self.numerals: Found = {}
        self._said: dict[Cell | None, Said] = {None: None}
        self._currencies: dict[str, Place] = {}
        self._units: dict[str, Place] = {}
        self._kinds = Counter[Mark | bool]()
        self._pence: dict[Place, str] = {}
        self._taxes: dict[TaxMode, tuple[Place, str]] = {}
        self._rounds = False
        for entry in context.tracked("checking", entries):
            row = entry.plan.block.sheet.rows[entry.row]
            self._learn(row.get(entry.column), entry, entry.column)
            for extra, column in entry.plan.extras.items():
                if extra.kind != "text":
                    self._learn_extra(row.get(column), entry, column)
            self._learn_qualifiers(entry)
        self._check_currencies(entries)
        self._check_pence(entries)
        self._check_units()
        self._check_tax()
        self._check_decimals()

    def marks_by_currency(self) -> set[Mark]:
        """$390 and $1,081 are whole dollars, unless the project's locale has a decimal comma."""
        cells = (cell for cell, said in self._said.items() if isinstance(said, Amount))
        is_whole = all(_WHOLE_WITH_A_POINT.fullmatch(shown(cell)) for cell in cells)
        has_point = get_decimal_symbol(self.target.model.settings.locale) == "."
        return {Mark.POINT} if self.numerals and is_whole and has_point else set()

    def fields(self, entry: Entry) -> Json:
        said = self._said[entry.plan.block.sheet.rows[entry.row].get(entry.column)]
        if isinstance(said, Amount):
            return {"priceAdjustment": self._amount(said, entry.plan.scale, _divisor(entry))}
        if isinstance(said, Formula):
            return {"priceFormula": said.text}
        return {"priceLabel": said.text} if said else {"unavailable": True}

    def extras(self, entry: Entry) -> Iterator[tuple[Extra, str | Decimal | None]]:
        for extra, column in entry.plan.extras.items():
            cell = entry.plan.block.cell(entry.row, column)
            if extra.kind == "text":
                text = cell.text if isinstance(cell, Broken) else shown(cell)
                if cell and not text:
                    message = f"Dates under {quoted(extra.names[0])} were left out."
                    self.context.warn("left-out", message)
                yield extra, text.replace("\0", "") or None
            else:
                said = self._said[cell]
                is_price = extra.kind == "period"
                scale, by = (entry.plan.scale, _divisor(entry)) if is_price else (ONE, ONE)
                yield extra, self._amount(said, scale, by) if isinstance(said, Amount) else None

    def _amount(self, said: Amount, scale: Decimal, divisor: Decimal) -> Decimal:
        value = said.numeral.value(self.mark)
        if self._rounds and said.places is not None and said.places <= MAX_DECIMAL_PLACES:
            value = round_to_places(value, said.places)
        if scale != 1:
            value = WIDE.multiply(value, scale)
        if divisor != 1:
            value = WIDE.divide(value, divisor)
            if value != (rounded := WIDE.quantize(value, _LAST_PLACE)):
                self.context.warn("rounded", "Divided prices were rounded to ten decimals.")
                value = rounded
        return WIDE.minus(value) if said.is_negative else value

    def _learn(self, cell: Cell | None, entry: Entry, column: int) -> None:
        if cell in self._said:
            return
        place = partial(entry.plan.block.place, entry.row, column)
        try:
            said = read_price(cell)
            if isinstance(said, Word):
                said = (
                    Label(said.text)
                    if said.text in self.target.labels
                    else self._meaning(said, place())
                )
        except BadCellError as error:
            if not (isinstance(cell, str) and cell in self.target.labels):
                self.context.refuse(place(), str(error))
                return
            said = Label(cell)
        self._said[cell] = said
        if isinstance(said, Amount):
            kind = said.numeral.needs or said.numeral.is_ambiguous
            self._kinds[kind] += 1
            if self._kinds[kind] <= _EXAMPLES:
                self.numerals.setdefault(said.numeral, place)
            if said.currency and said.currency not in self._currencies:
                self._currencies[said.currency] = place()
            if said.tax and said.tax not in self._taxes:
                self._taxes[said.tax] = place(), shown(cell)
            if said.is_pence:
                self._pence[place()] = shown(cell)
            if said.per not in self._units:
                self._units[said.per] = place()

    def _learn_qualifiers(self, entry: Entry) -> None:
        block, qualifiers = entry.plan.block, entry.plan.qualifiers
        for column in qualifiers.currencies:
            sign = shown(block.cell(entry.row, column))
            if currencies_named(sign):
                self._currencies.setdefault(sign, block.place(entry.row, column))
            elif sign and isinstance(self._said.get(block.cell(entry.row, entry.column)), Amount):
                message = f"{quoted(sign)} is not a currency."
                self.context.refuse(block.place(entry.row, column), message)
        if qualifiers.divisor and not basis_in(block.cell(entry.row, qualifiers.divisor)):
            message = "It does not say how many the price is for."
            self.context.refuse(block.place(entry.row, qualifiers.divisor), message)

    def _learn_extra(self, cell: Cell | None, entry: Entry, column: int) -> None:
        self._learn(cell, entry, column)
        if isinstance(self._said.get(cell), Formula | Label):
            message = (
                f"{quoted(shown(cell))} is not an amount, which is all that this column can hold."
            )
            self.context.refuse(entry.plan.block.place(entry.row, column), message)

    def _meaning(self, word: Word, place: Place) -> Said:
        text = f"{quoted(word.text)} is not a price. What does it mean?"
        answer = self.context.ask(question("word", text, _MEANINGS, word.text.casefold()), place)
        if answer == "on-request":
            return Label(word.text)
        return Amount(certain(ZERO)) if answer == "zero" else None

    def _check_currencies(self, entries: list[Entry]) -> None:
        for plan in dict.fromkeys(entry.plan for entry in entries):
            if sign := heading(plan.price_heading).currency:
                self._currencies.setdefault(
                    sign, plan.block.place(plan.block.header, plan.prices[0])
                )
        if not self._currencies:
            return
        first = next(iter(self._currencies))
        possible = currencies_named(first)
        for sign, place in self._currencies.items():
            if possible.isdisjoint(currencies_named(sign)):
                message = f"It is in {sign}, but {self._currencies[first]} is in {first}."
                self.context.refuse(place, message, "mixed-currencies")
            else:
                possible &= currencies_named(sign)
        own = self.target.model.settings.currency
        if own not in possible:
            message = (
                f"The file's prices are in {first}, and the project's in {own}. They are not "
                "converted."
            )
            self.context.warn("other-currency", message)

    def _check_pence(self, entries: list[Entry]) -> None:
        """85p is read only among pounds, and where no bare 90 beside it may be pence too."""
        if not self._pence:
            return
        signs = list(self._currencies) or [self.target.model.settings.currency]
        is_safe = all("GBP" in currencies_named(sign) for sign in signs)
        is_safe &= all(entry.plan.scale == 1 for entry in entries)
        is_safe &= not any(
            said.numeral.value(Mark.POINT) >= 10
            for said in self._said.values()
            if isinstance(said, Amount) and not (said.currency or said.is_pence)
            if "." not in said.numeral.text
        )
        for place, text in () if is_safe else self._pence.items():
            message = f"{quoted(text)} is read as pence only where the other prices are clearly £."
            self.context.refuse(place, message)

    def _check_units(self) -> None:
        units = list(self._units)
        if len(units) > 1:
            kinds = listed(
                f"a price{unit.replace('/', ' per ') or ' for the whole'} in {self._units[unit]}"
                for unit in units
            )
            self.context.refuse(
                self._units[units[1]], f"The prices are of different kinds: {kinds}."
            )
        elif any(units):
            message = (
                f"The prices are per {units[0][1:]}. The price formula has to multiply by that."
            )
            self.context.warn("price-per-unit", message)

    def _check_tax(self) -> None:
        for _, text in self._taxes.values():
            note_tax(text, self.target, self.context)
        if len(self._taxes) > 1:
            (first, one), (place, other) = self._taxes.values()
            message = f"{quoted(other)} and {quoted(one)} in {first} differ on whether tax is in."
            self.context.refuse(place, message)

    def _check_decimals(self) -> None:
        """A marked-up price is often 43.8912 underneath, and 43.89 to whoever reads the sheet."""
        for said in self._said.values():
            if (
                isinstance(said, Amount)
                and said.places is not None
                and said.places <= MAX_DECIMAL_PLACES
            ):
                value = said.numeral.value(Mark.POINT)
                if (rounded := round_to_places(value, said.places)) != value:
                    text = (
                        f"The sheet shows {rounded} where it holds {digits(value)}. How are "
                        "such prices taken?"
                    )
                    self._rounds = (
                        self.context.assume(question("decimals", text, _DECIMALS), "stored")
                        == "shown"
                    )
                    return


def _divisor(entry: Entry) -> Decimal:
    column = entry.plan.qualifiers.divisor
    basis = basis_in(entry.plan.block.cell(entry.row, column)) if column else None
    return WIDE.multiply(basis.number if basis else ONE, entry.plan.lot)


def note_odd_prices(rows: list[Json], context: ImportContext) -> None:
    amounts = [row["priceAdjustment"] for row in rows if "priceAdjustment" in row]
    if zeros := amounts.count(ZERO):
        message = (
            f"The file has {counted(zeros, 'price')} of 0. That means free, not that it cannot "
            "be made."
        )
        context.warn("zero-price", message)
    if negatives := sum(amount < 0 for amount in amounts):
        context.warn("negative-price", f"The file has {counted(negatives, 'price')} below 0.")
