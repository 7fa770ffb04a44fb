"""A project's rule for choosing among the prices that a buyer could be given."""

from collections.abc import Mapping
from dataclasses import dataclass

from cpq.formula.program import Program
from cpq.pricing.customers.buyer import Strategy


@dataclass(frozen=True, slots=True, kw_only=True)
class Policy:
    """A project's `priceSelection` setting."""

    strategy: Strategy
    formula: Program | None
    sort_order: tuple[str, ...]
    """Ids of codes."""
    missing_is_zero: bool
    skip_zero_price: bool
    fallback_strategy: Strategy
    codes: Mapping[str, str]
    """The standard codes and the project's own, by id."""
