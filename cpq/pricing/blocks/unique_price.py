"""The unique price: a block with a price for each count of one module."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from cpq.errors import Facts, Fault, quoted
from cpq.formula.numbers import ZERO
from cpq.pricing.blocks.block import Block, Breaks
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.options import Choice


@dataclass(frozen=True, slots=True, kw_only=True)
class UniquePrice(Block):
    """The price of one kind of module, by how many are chosen and by the choice in one option."""

    modular_id: str
    variant: str
    column_option_id: str
    cells: Mapping[tuple[int, str], Decimal]
    defaults: Mapping[str, Decimal]
    default_per_unit: bool
    declared_ids: tuple[str, ...]
    """Those of its two options that the project declares."""

    @property
    def reads(self) -> tuple[str, ...]:
        return self.declared_ids

    @property
    def keys(self) -> tuple[str, ...]:
        return (self.modular_id,)

    @property
    def breaks(self) -> list[Breaks]:
        counts = {Decimal(count) for count, _ in self.cells}
        return [Breaks("count", self.modular_id, counts, self.variant)]

    def evaluate(self, values: Evaluation) -> Decimal:
        count = self._choice(self.modular_id, values).get(self.variant, 0)
        if not count:
            return ZERO
        columns = list(self._choice(self.column_option_id, values))
        column = columns[0] if len(columns) == 1 else ""
        if (count, column) in self.cells:
            return self.cells[count, column]
        if column in self.defaults:
            return self.defaults[column] * (count if self.default_per_unit else 1)
        chosen = quoted(column) if column else f"no single choice in {self.column_option_id}"
        message = f"{quoted(self.name)} has no price for {count} of {self.variant} with {chosen}."
        path = f"selections.modularSelections.{self.modular_id}"
        facts: Facts = {"blockId": self.modular_id}
        raise values.refusal(
            Fault("no-price", path, message, facts),
            Fault("no-price", path, "This combination is not available.", facts),
        )

    def _choice(self, option_id: str, values: Evaluation) -> Choice:
        if option_id not in self.declared_ids:
            return values.undeclared.get(option_id, {})
        choice: Choice = values[option_id]
        return choice
