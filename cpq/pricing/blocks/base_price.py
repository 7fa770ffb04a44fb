"""The base price: a block that is one fixed amount."""

from dataclasses import dataclass
from decimal import Decimal

from cpq.pricing.blocks.block import Block
from cpq.pricing.evaluation import Evaluation


@dataclass(frozen=True, slots=True, kw_only=True)
class BasePrice(Block):
    """The fixed price that a product starts from."""

    amount: Decimal

    def evaluate(self, values: Evaluation) -> Decimal:
        return self.amount
