"""Billing periods. A project's prices are for one month, and a period pays for several at once."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, TypedDict

from msgspec import Meta

from cpq.records import named


@dataclass(frozen=True, slots=True)
class BillingPeriod:
    key: str
    label: str
    factor: Decimal
    months: int


@named("Billing")
class BillingJson(TypedDict):
    key: str
    label: str
    months: int
    factor: Decimal
    formattedDue: Annotated[str | None, Meta(description="The gross for the term.")]
    saving: Decimal | None
    savingPercent: Decimal | None
    formattedSaving: str | None


@dataclass(frozen=True, slots=True)
class Billing:
    """The period that was priced, and what it saves over its term against the project's first."""

    period: BillingPeriod
    formatted_due: str | None = None
    saving: Decimal | None = None
    saving_percent: Decimal | None = None
    formatted_saving: str | None = None

    def to_json(self) -> BillingJson:
        return {
            "key": self.period.key,
            "label": self.period.label,
            "months": self.period.months,
            "factor": self.period.factor,
            "formattedDue": self.formatted_due,
            "saving": self.saving,
            "savingPercent": self.saving_percent,
            "formattedSaving": self.formatted_saving,
        }
