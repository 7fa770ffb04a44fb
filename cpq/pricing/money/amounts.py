"""Rounds amounts of money, and holds the net, tax and gross that a buyer is charged."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import TypedDict

from iso4217 import Currency

from cpq.formula.numbers import WIDE, ZERO, drop_guard_digits
from cpq.records import named

MAX_DECIMAL_PLACES = 6
_UNITS = [Decimal(f"1e-{places}") for places in range(MAX_DECIMAL_PLACES + 1)]


def minor_unit_places(currency: str) -> int | None:
    """A currency's number of decimals, or None where ISO 4217 names no minor unit."""
    try:
        return Currency(currency).exponent
    except ValueError:
        return None


def round_to_places(amount: Decimal, places: int) -> Decimal:
    """Round an amount. Ties go away from zero, and there is no -0."""
    return WIDE.add(drop_guard_digits(amount).quantize(_UNITS[places], ROUND_HALF_UP, WIDE), ZERO)


def round_to_increment(amount: Decimal, increment: Decimal, places: int) -> Decimal:
    steps = drop_guard_digits(WIDE.divide(amount, increment)).to_integral_value(ROUND_HALF_UP)
    return round_to_places(WIDE.multiply(steps, increment), places)


@named("Amounts")
class AmountsJson(TypedDict):
    """Amounts as text, which no JSON parser can round."""

    net: str
    tax: str
    gross: str


@dataclass(frozen=True, slots=True)
class Amounts:
    """A net, its tax and the gross, which are checked to add up."""

    net: Decimal
    tax: Decimal
    gross: Decimal

    def __post_init__(self) -> None:
        if WIDE.add(self.net, self.tax) != self.gross:
            raise ValueError(f"net {self.net} plus tax {self.tax} is not gross {self.gross}")

    def to_json(self) -> AmountsJson:
        return {"net": f"{self.net:f}", "tax": f"{self.tax:f}", "gross": f"{self.gross:f}"}
