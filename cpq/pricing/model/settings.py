"""A project's compiled settings: currency, rounding, tax, billing periods and who may see it."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from babel import Locale

from cpq.pricing.money.amounts import round_to_increment, round_to_places
from cpq.pricing.money.billing import BillingPeriod
from cpq.pricing.money.tax import Tax


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    currency: str
    locale: Locale
    decimal_places: int
    rounding_increment: Decimal | None
    tax: Tax
    tax_regions: Mapping[str, Tax]
    """By the region's name in capitals."""
    allow_negative: bool
    zero_on_division_by_zero: bool
    billing_periods: Mapping[str, BillingPeriod]
    """By key. The first is the default."""
    public: bool
    show_breakdown: bool
    allowed_origins: tuple[str, ...] | None
    """None where any site may embed the project."""

    def round_price(self, amount: Decimal) -> Decimal:
        if self.rounding_increment:
            return round_to_increment(amount, self.rounding_increment, self.decimal_places)
        return round_to_places(amount, self.decimal_places)
