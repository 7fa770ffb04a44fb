from dataclasses import dataclass
from decimal import Decimal

from cpq.pricing.evaluation import Block, Evaluation


@dataclass(frozen=True, slots=True, kw_only=True)
class BasePrice(Block):
    """The fixed price that a product starts from."""

    amount: Decimal

    def evaluate(self, values: Evaluation) -> Decimal:
        return self.amount
