"""Parses a price cell: its amount, currency and unit."""

import re
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from cpq.errors import quoted
from cpq.exchange.sheets import words
from cpq.exchange.sheets.cells import BadCellError, Broken, Cell, Stored, shown
from cpq.exchange.sheets.currencies import currencies_named
from cpq.exchange.sheets.numerals import (
    LONGEST_CELL,
    NUMERAL,
    Mark,
    Numeral,
    certain,
    not_a,
    numeral,
    plain_form,
)
from cpq.pricing.money.tax import TaxMode
from cpq.units import unit_named

LABEL_PREFIX = "POA:"

_PLAIN = re.compile(r"[0-9]{1,12}(?:\.[0-9]{1,2})?")
_PENCE = re.compile(r"([0-9]{1,3}(?:\.[0-9]{1,2})?) ?(?:p|pence)")
_AMOUNT = re.compile(
    r"(?P<open>\()?\s*(?P<sign>[-+])?\s*(?P<before>[^\d\s()+\-.,]{1,4}\.?)?\s*"
    rf"(?P<inner>[-+(])?\s*(?P<numeral>{NUMERAL})(?:(?P<no_cents>[.,:]-{{1,2}})|\.(?!\S))?"
    r"(?P<minus>-)?(?P<shut>\))?\s*(?P<after>[^\d\s()*†¹²³/]+?)??\s*(?P<close>\))?"
    r"\s*(?P<per>(?:/|\b(?:per|pro|je)\s)\s*[^\W\d][\w. ]*|\b(?:each|ea\.?))?"
    r"\s*[*†]*(?:[¹²³][⁾)]?)?[*†]*"
)


class Amount(NamedTuple):
    numeral: Numeral
    is_negative: bool = False
    currency: str = ""
    per: str = ""
    """Such as /m²."""
    places: int | None = None
    is_pence: bool = False
    """Written as 85p. The numeral is in pounds all the same."""
    tax: TaxMode | None = None
    """Written as 39.90 ex VAT."""


_NOTHING = Amount(certain(Decimal(0)))


class Formula(NamedTuple):
    text: str


class Label(NamedTuple):
    """On request."""

    text: str


class Word(NamedTuple):
    """Text whose meaning has to be asked."""

    text: str


Said = Amount | Formula | Label | Word | None
"""None cannot be made."""


def read_price(cell: Cell | None) -> Said:
    if isinstance(cell, Broken):
        raise BadCellError(cell.reason)
    if isinstance(cell, Stored):
        return _stored(cell)
    if cell is None:
        return None
    if _PLAIN.fullmatch(cell):  # most prices, and so worth a short cut
        return Amount(Numeral(cell, value := Decimal(cell), None if "." in cell else value))
    if cell.startswith("="):
        return Formula(cell[1:])
    if cell.startswith(LABEL_PREFIX) and (label := cell.removeprefix(LABEL_PREFIX).strip()):
        return Label(label)
    text = plain_form(cell)
    if pence := _PENCE.fullmatch(text):
        return Amount(certain(Decimal(pence[1]).scaleb(-2)), is_pence=True)
    if len(text) <= LONGEST_CELL and (amount := _amount_in(text, cell)):
        return amount
    word = words.squashed(text)
    if word in words.NOT_MADE or word in ("", "/", "×") or currencies_named(text.strip("- ")):
        return None  # the last is how an accounting format shows nothing: "$ -"
    if word in words.ON_REQUEST:
        return Label(" ".join(cell.split()))
    if any(character.isdigit() for character in text) or len(text) > LONGEST_CELL:
        raise not_a("price", cell)
    return Word(" ".join(cell.split()))


@lru_cache(maxsize=4096)
def is_amount(cell: Cell | None) -> bool:
    try:
        return isinstance(cell, Stored) or isinstance(read_price(cell), Amount)
    except BadCellError:
        return False


def _stored(cell: Stored) -> Amount:
    if cell.unit == "%":
        raise _percentage(cell)
    size, is_negative = cell.value.copy_abs(), cell.value < 0
    if cell.unit in ("p", "pence") and not 0 < size < 1:  # 0.85p is as likely meant as £0.85
        return Amount(certain(size.scaleb(-2)), is_negative, is_pence=True)
    beside = _said_by_format(cell.unit) if cell.unit else _NOTHING
    if beside is None:
        raise not_a("price", shown(cell))
    return Amount(
        certain(size), is_negative, beside.currency, beside.per, cell.places, tax=beside.tax
    )


@lru_cache(maxsize=256)
def _said_by_format(unit: str) -> Amount | None:
    """None if it makes the number something other than a price, as "cm" and "per 100" do."""
    if currencies_named(unit):
        return _NOTHING._replace(currency=unit)
    with suppress(BadCellError):
        if amount := _amount_in(f"0 {unit[:LONGEST_CELL]}", unit):
            return amount
    return None if unit_named(unit) or words.SCALED.search(unit) else _NOTHING


def _amount_in(text: str, cell: str) -> Amount | None:
    tax = words.tax_said(text) if text[-1:].isalpha() or text.endswith((".", ")")) else None
    if tax and (said := words.TAX_WORDS[tax].search(text)) and not text[said.end() :].strip(".)"):
        text = text[: said.start()].rstrip(" (")
    match = _AMOUNT.fullmatch(text)
    return _written(cell, match)._replace(tax=tax) if match else None


def _written(cell: str, match: re.Match[str]) -> Amount:
    opening, sign, before, inner, digits, no_cents, minus, shut, after, close, per = match.groups()
    if after == "%":
        raise _percentage(cell)
    signs = [mark for mark in (opening, sign, inner, minus) if mark]
    currencies = [name for name in (before, after) if name]
    is_balanced = signs.count("(") == bool(shut) + bool(close)
    if len(signs) > 1 or not is_balanced or not all(map(currencies_named, currencies)):
        raise not_a("price", cell)
    per = re.sub(r"^(?:/|per|pro|je)\s*", "/", per.rstrip(" ¹")) if per else ""
    if unit := unit_named(per.removeprefix("/")):
        per = "" if unit.measures == "count" else f"/{unit.symbol}"
    is_negative = bool(signs) and signs[0] != "+"
    number = numeral(digits)
    if no_cents and number.is_ambiguous:  # the dash of 1.081,- stands where the decimals would
        number = certain(max(map(number.value, Mark)))
    return Amount(number, is_negative, currencies[-1] if currencies else "", per)


def _percentage(cell: Cell) -> BadCellError:
    return BadCellError(f"{quoted(shown(cell))} is a percentage, and a price is an amount.")
