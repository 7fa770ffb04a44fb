"""Prints a formula as its author wrote it, with the variables' values in place of their names."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from cpq.formula.names import Names
from cpq.formula.numbers import plain
from cpq.formula.printer import lay_out
from cpq.formula.scope import Kind, Symbol
from cpq.formula.tokens import Token
from cpq.pricing.model.model import Model

Values = Mapping[str, Decimal | bool]
"""By key, as a reply's configuration has them."""


def with_values(model: Model, values: Values) -> str:
    by_id = {v.id: values[v.key] for v in model.variables if v.key in values}
    return lay_out(model.formula.program.tokens, _Spelled(model.names, by_id))[0]


def values_used(model: Model, values: Values) -> Values:
    read = set(model.formula.program.reads)
    read.update(*(block.reads for block in model.blocks.values()), *(r.reads for r in model.rules))
    return {v.key: values[v.key] for v in model.variables if v.id in read and v.key in values}


@dataclass(frozen=True, slots=True)
class _Spelled:
    names: Names
    values: Mapping[str, Decimal | bool]

    def bind(self, reference: Token, wanted: Kind) -> tuple[Symbol, Token]:
        return self.names.bind(reference, wanted)

    def spell(self, block: Token) -> str:
        value = self.values.get(block.value)
        if value is None:
            return self.names.spell(block)
        if isinstance(value, bool):
            return str(value).lower()
        return f"({plain(value)})" if value < 0 else plain(value)  # -2^2 would not be (-2)^2
