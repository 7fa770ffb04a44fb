"""Splits a price into net, tax and gross."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from cpq.formula.numbers import ZERO
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES, Amounts, round_to_places


class TaxMode(StrEnum):
    EXCLUSIVE = "exclusive"
    INCLUSIVE = "inclusive"


@dataclass(frozen=True, slots=True)
class Tax:
    enabled: bool
    rate: Decimal
    """In percent."""
    mode: TaxMode
    label: str
    exempt: bool = False
    """The buyer pays the net, also where prices include tax."""

    @property
    def charged_rate(self) -> Decimal:
        return ZERO if self.exempt else self.rate

    def split(self, price: Decimal, places: int) -> Amounts:
        """Split a price. One part is rounded and the other follows, so the parts always add up."""
        rate = self.rate if self.enabled else ZERO
        if self.mode is TaxMode.INCLUSIVE:
            net = round_to_places(price * 100 / (100 + rate), places)
            amounts = Amounts(net, price - net, price)
        else:
            tax = round_to_places(price * rate / 100, places)
            amounts = Amounts(price, tax, price + tax)
        if self.exempt:
            return Amounts(amounts.net, round_to_places(ZERO, places), amounts.net)
        return amounts

    def split_finely(self, price: Decimal, places: int) -> Amounts:
        """Split a price without rounding the tax. An exempt buyer's figures are those charged."""
        return self.split(price, places if self.exempt else MAX_DECIMAL_PLACES)
