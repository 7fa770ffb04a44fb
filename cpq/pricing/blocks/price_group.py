from dataclasses import dataclass
from decimal import Decimal

from cpq.formula.numbers import ZERO
from cpq.pricing.evaluation import Block, Evaluation
from cpq.pricing.outcomes import all_worths


@dataclass(frozen=True, slots=True, kw_only=True)
class PriceGroup(Block):
    """A folder, worth the sum of its members."""

    member_ids: tuple[str, ...]
    """Its direct members, variables aside."""

    @property
    def reads(self) -> tuple[str, ...]:
        return self.member_ids

    def worth(self, values: Evaluation) -> Decimal:
        return sum(all_worths(self.member_ids, values.__getitem__), ZERO)
