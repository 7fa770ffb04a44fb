from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from cpq.formula.numbers import ZERO
from cpq.pricing.money import MAX_DECIMAL_PLACES, Amounts, round_to_places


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

    def split(self, price: Decimal, places: int) -> Amounts:
        """Only one part is rounded and the other follows from it, so the parts always add up."""
        rate = self.rate if self.enabled else ZERO
        if self.mode is TaxMode.INCLUSIVE:
            net = round_to_places(price * 100 / (100 + rate), places)
            return Amounts(net, price - net, price)
        tax = round_to_places(price * rate / 100, places)
        return Amounts(price, tax, price + tax)

    def split_finely(self, price: Decimal) -> Amounts:
        return self.split(price, MAX_DECIMAL_PLACES)
