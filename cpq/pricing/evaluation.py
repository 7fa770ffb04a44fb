"""Holds the values of one calculation, and works out each block's when it is first needed."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from cpq.errors import CpqError, Fault, quoted
from cpq.formula.errors import FormulaError
from cpq.formula.numbers import MAX_EXPONENT, ZERO
from cpq.formula.program import Program
from cpq.pricing.model.options import Choice
from cpq.pricing.outcomes import WITHHELD, RefusedError

if TYPE_CHECKING:
    from cpq.pricing.blocks.block import Block


class Evaluation(dict[Any, Any]):
    """By id, each option's choice and each block's value, worked out when first asked for."""

    def __init__(
        self,
        blocks: Mapping[str, "Block"],
        secret_ids: frozenset[str],
        undeclared: Mapping[str, Choice],
        for_shopper: bool,
        period_key: str = "",
    ) -> None:
        self.blocks = blocks
        self.secret_ids = secret_ids
        self.undeclared = undeclared
        """What a keyed call chose in options that the project does not declare."""
        self.for_shopper = for_shopper
        self.period_key = period_key
        self.failures: dict[str, CpqError] = {}
        self.matched_rows: dict[str, list[Any]] = {}
        """By table id, the rows that were looked up."""
        self.misses: list[Any] = []
        """The lookups that found no row."""

    def __missing__(self, block_id: str) -> Decimal:
        if block_id in self.failures:
            raise self.failures[block_id].with_traceback(None)
        block = self.blocks[block_id]
        try:
            value = block.evaluate(self) if block.enabled else ZERO
            if value and value.adjusted() > MAX_EXPONENT:
                message = f"{quoted(block.name)} is too large: it must be under 1e30."
                raise self.refusal(Fault("number-out-of-range", "selections", message))
        except CpqError as error:
            self.failures[block_id] = error
            raise
        self[block_id] = value
        return value

    def refusal(self, fault: Fault, for_shoppers: Fault = WITHHELD) -> RefusedError:
        """The error to raise. Shoppers get the second fault, which gives no price away."""
        return RefusedError(for_shoppers if self.for_shopper else fault)


@dataclass(frozen=True, slots=True)
class PlacedFormula:
    """A formula that knows where in the project it stands, for its errors to say so."""

    program: Program
    place: str
    """Such as: the formula of "Area"."""

    def evaluate(self, values: Evaluation) -> Decimal:
        try:
            return self.program.run(values)
        except FormulaError as error:
            raise values.refusal(error.as_fault("formula", f"In {self.place}: ")) from None
