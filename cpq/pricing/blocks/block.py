"""The base class of pricing blocks: the questions that the rest of cpq asks of any block."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar, NamedTuple

from cpq.pricing.evaluation import Evaluation, PlacedFormula


class Breaks(NamedTuple):
    """The values of one input at which a block's value jumps or changes its slope."""

    name: str
    """Tells it from the block's other breaks."""
    input_id: str
    """A variable, another block or a modular option."""
    values: Collection[Decimal]
    module: str | None = None
    """In a modular option, the variant that is counted."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Block:
    """A named value that formulas can use.

    A new type needs `evaluate` and, if it has inputs, `reads`. With the other defaults the audit
    tries all that the block reads, and says what it could not know.
    """

    is_amount: ClassVar[bool] = True
    """Whether it is money that adds to a price, and not a plain number such as a size."""

    id: str
    name: str
    enabled: bool = True
    group_id: str | None = None
    private: bool = False
    """Whether shoppers may not see its value, nor any that is computed from it."""

    def evaluate(self, values: Evaluation) -> Decimal:
        raise NotImplementedError

    @property
    def reads(self) -> tuple[str, ...]:
        """The ids of the options and blocks that its value can depend on."""
        return tuple(key for formula in self.formulas for key in formula.program.reads)

    @property
    def formulas(self) -> Sequence[PlacedFormula]:
        """The formulas that it evaluates. The audit finds their thresholds by itself."""
        return ()

    @property
    def breaks(self) -> Sequence[Breaks] | None:
        """Its thresholds outside any formula, or None if it does not say."""
        return None

    @property
    def keys(self) -> tuple[str, ...]:
        """Those of its `reads` that pick its price, so that it is worth 0 with nothing chosen."""
        return self.reads

    @property
    def members(self) -> tuple[str, ...] | None:
        """The ids of the blocks that it adds up, or None unless it is a group."""
        return None

    @property
    def is_input(self) -> bool:
        """Whether a request sets its value."""
        return False
