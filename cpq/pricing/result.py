"""What a calculation gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from cpq.errors import Fault, InvalidInputError
from cpq.pricing.configuration import Availability, ConfigurationJson
from cpq.pricing.customers.selection import PriceSelection
from cpq.pricing.explain.breakdown import Adjustment
from cpq.pricing.money.amounts import Amounts
from cpq.pricing.money.billing import Billing
from cpq.pricing.money.tax import TaxMode


@dataclass(frozen=True, slots=True, kw_only=True)
class Price:
    """A priced configuration. On request, every amount is None and `formatted` is the label."""

    price_status: Literal["priced", "on-request"]
    formatted: str
    currency: str
    tax_enabled: bool
    tax_rate: Decimal
    tax_mode: TaxMode
    tax_label: str
    tax_region: str | None
    configuration: ConfigurationJson
    availability: Availability
    warnings: Sequence[Fault]
    tax_exempt: bool = False
    base_price: Decimal | None = None
    adjustments: Sequence[Adjustment] = ()
    total_price: Decimal | None = None
    subtotal: Decimal | None = None
    tax: Decimal | None = None
    total_with_tax: Decimal | None = None
    amounts: Amounts | None = None
    """`subtotal`, `tax` and `total_with_tax` are these before rounding."""
    amounts_due: Amounts | None = None
    """What is charged: `amounts`, or those for all the months of a billing period."""
    billing: Billing | None = None
    price_selection: PriceSelection | None = None
    formatted_subtotal: str | None = None
    formatted_tax: str | None = None
    formatted_base_price: str | None = None
    formatted_adjustments: Sequence[str] = ()
    list_note: Mapping[str, str] | None = None
    """Why the total is not the sum of the chosen cards. The storefront fills it in."""

    def to_json(self, with_breakdown: bool = True, with_candidates: bool = True) -> dict[str, Any]:
        selection = self.price_selection
        breakdown = {
            "basePrice": self.base_price,
            "adjustments": [line.to_json() for line in self.adjustments],
            "formattedBasePrice": self.formatted_base_price,
            "formattedAdjustments": list(self.formatted_adjustments),
        }
        return {
            "priceStatus": self.price_status,
            **(breakdown if with_breakdown else {}),
            "totalPrice": self.total_price,
            "currency": self.currency,
            "subtotal": self.subtotal,
            "tax": self.tax,
            "totalWithTax": self.total_with_tax,
            "taxRate": self.tax_rate,
            "taxMode": self.tax_mode.value,
            "taxLabel": self.tax_label,
            "taxEnabled": self.tax_enabled,
            "taxRegion": self.tax_region,
            "taxExempt": self.tax_exempt,
            "formatted": self.formatted,
            "formattedSubtotal": self.formatted_subtotal,
            "formattedTax": self.formatted_tax,
            "amounts": self.amounts and self.amounts.to_json(),
            "amountsDue": self.amounts_due and self.amounts_due.to_json(),
            "billing": self.billing and self.billing.to_json(),
            "priceSelection": selection and selection.to_json(with_candidates),
            **({"listNote": self.list_note} if self.list_note else {}),
            "configuration": self.configuration,
            "availability": self.availability,
            "warnings": [warning.to_json() for warning in self.warnings],
        }


class ConfigurationError(InvalidInputError):
    """A configuration that has no price. It still says what was resolved and what is on offer."""

    def __init__(
        self,
        faults: Sequence[Fault],
        configuration: ConfigurationJson,
        availability: Availability,
    ) -> None:
        super().__init__(*faults)
        self.configuration = configuration
        self.availability = availability
