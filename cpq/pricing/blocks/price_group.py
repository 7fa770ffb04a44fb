"""The price group: a block that adds up other blocks."""

from dataclasses import dataclass
from decimal import Decimal

from cpq.formula.numbers import ZERO
from cpq.pricing.blocks.block import Block
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.outcomes import evaluate_all


@dataclass(frozen=True, slots=True, kw_only=True)
class PriceGroup(Block):
    """A group, worth the sum of its members."""

    member_ids: tuple[str, ...]
    """Its direct members, variables aside."""

    @property
    def reads(self) -> tuple[str, ...]:
        return self.member_ids

    @property
    def members(self) -> tuple[str, ...]:
        return self.member_ids

    def evaluate(self, values: Evaluation) -> Decimal:
        return sum(evaluate_all(self.member_ids, values.__getitem__), ZERO)
