"""A compiled rule, which hides, disables or forbids choices while its condition holds."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from cpq.pricing.evaluation import PlacedFormula


class Action(StrEnum):
    HIDE = "hide"
    DISABLE = "disable"
    FORBID = "forbid"
    ON_REQUEST = "on-request"


@dataclass(frozen=True, slots=True, kw_only=True)
class Rule:
    id: str
    when: PlacedFormula
    action: Action
    block_id: str | None
    values: tuple[str | Decimal, ...]
    """An option's values or a variable's. A hide rule with none hides the whole block."""
    message: str | None

    @property
    def reads(self) -> tuple[str, ...]:
        return self.when.program.reads
