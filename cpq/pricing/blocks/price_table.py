"""The price table: a block that looks its price up by choices and sizes."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from itertools import product
from math import prod
from operator import mul
from typing import NamedTuple

from cpq.errors import CpqError, Facts, Fault, listed, quoted
from cpq.formula.numbers import ZERO, drop_guard_digits
from cpq.pricing.blocks.block import Block, Breaks
from cpq.pricing.blocks.table_index import Choices, Match, Row, Sizes, TableIndex
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.evaluation import Evaluation, PlacedFormula
from cpq.pricing.model.options import Choice, Option
from cpq.pricing.outcomes import WITHHELD, OnRequestError, evaluate_all

MAX_LOOKUPS = 10_000
_MATCH_WORDS = {Match.UP_TO: "up to", Match.FROM: "from", Match.EXACT: "exactly"}


class NoMatch(StrEnum):
    """What a table gives where no row matches."""

    ERROR = "error"
    ON_REQUEST = "on-request"
    ZERO = "zero"


@dataclass(frozen=True, slots=True)
class OptionColumn:
    """A key column whose cells are an option's values."""

    id: str
    label: str
    option: Option | None
    """None where the project declares no option for it."""
    cells: frozenset[str]

    def chosen(self, values: Evaluation) -> Choice:
        if self.option:
            choice: Choice = values[self.option.id]
            return choice
        fitting = {
            option_id: choice
            for option_id, choice in values.undeclared.items()
            if not self.cells.isdisjoint(choice)
        }
        if len(fitting) > 1:
            message = (
                f"The column {quoted(self.label)} names no option, and what was sent for "
                f"{listed(fitting)} fits it equally well. Declare the option that it belongs to."
            )
            raise values.refusal(Fault("ambiguous-column", "selections", message))
        return next(iter(fitting.values()), {"": 1})  # no cell is "", so only a wildcard fits

    def show(self, value: str | None) -> str:
        shown = self.option.label(value) if self.option and value else value
        return f"{self.label} {quoted(shown)}" if shown else f"the {self.label} that was sent"


@dataclass(frozen=True, slots=True)
class VariableColumn:
    """A key column whose cells are breaks in a variable, such as widths."""

    id: str
    variable_id: str
    match: Match


class Miss(NamedTuple):
    """A lookup that found no row: for want of a grid, of a break (`beyond`) or of a `cell`."""

    table_id: str
    chosen: Choices
    beyond: tuple[VariableColumn, list[Decimal]] | None = None
    """The column, and its nearest breaks."""
    cell: Sizes | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class PriceTable(Block):
    """Prices looked up by what is chosen and by size."""

    option_columns: tuple[OptionColumn, ...]
    variable_columns: tuple[VariableColumn, ...]
    index: TableIndex
    no_match: NoMatch
    formula_reads: tuple[str, ...]

    @property
    def reads(self) -> tuple[str, ...]:
        variables = [column.variable_id for column in self.variable_columns]
        return (*self.keys, *variables, *self.formula_reads)

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(column.option.id for column in self.option_columns if column.option)

    @property
    def formulas(self) -> list[PlacedFormula]:
        """Those of its rows, unless they are all mere numbers."""
        grids = self.index.grids.values() if self.formula_reads else ()
        prices = (row.price for grid in grids for row in grid.rows.values())
        return [price for price in prices if isinstance(price, PlacedFormula)]

    @property
    def breaks(self) -> list[Breaks]:
        grids = self.index.grids.values()
        return [
            Breaks(column.id, column.variable_id, {at for grid in grids for at in grid.breaks[n]})
            for n, column in enumerate(self.variable_columns)
        ]

    @property
    def column_counts(self) -> Counter[tuple[str, Match]]:
        """By variable id and match, how many columns read it that way. Two are a mistake."""
        return Counter((column.variable_id, column.match) for column in self.variable_columns)

    def evaluate(self, values: Evaluation) -> Decimal:
        choices = [column.chosen(values) for column in self.option_columns]
        if len(choices) == 1:
            return self._sum_over(choices[0], values)
        if prod(map(len, choices)) > MAX_LOOKUPS:
            message = f"{quoted(self.name)} would need more than {MAX_LOOKUPS:,} lookups."
            raise values.refusal(Fault("too-many-lookups", "selections", message))
        prices = evaluate_all(product(*choices), lambda chosen: self._look_up(chosen, values))
        counts = map(prod, product(*[choice.values() for choice in choices]))
        return sum(map(mul, prices, counts), ZERO)

    def _sum_over(self, choice: Choice, values: Evaluation) -> Decimal:
        """Add up one lookup for each chosen value, times its count."""
        chosen: Collection[str] = choice
        if self.no_match is NoMatch.ZERO and not self.index.has_wildcards:
            chosen = list(filter(self.option_columns[0].cells.__contains__, choice))
        prices = evaluate_all(chosen, lambda one: self._look_up((one,), values) * choice[one])
        return sum(prices, ZERO)

    def keys_of(self, row: Row, values: Evaluation) -> list[str]:
        """A row's keys in words, such as: Width up to 1200 mm."""
        keys = [
            column.show(cell) if cell else f"any {column.label}"
            for column, cell in zip(self.option_columns, row.choices, strict=True)
        ]
        for column, size in zip(self.variable_columns, row.sizes, strict=True):
            variable = values.blocks[column.variable_id]
            if size is not None and isinstance(variable, Variable):
                keys.append(f"{variable.name} {_MATCH_WORDS[column.match]} {variable.show(size)}")
        return keys

    def _look_up(self, chosen: Choices, values: Evaluation) -> Decimal:
        grid = self.index.grid_for(chosen)
        if grid is None:
            return self._without_row(Miss(self.id, chosen), values)
        picked: list[Decimal | None] = []
        for index, breaks in enumerate(grid.breaks):
            column = self.variable_columns[index]
            size = drop_guard_digits(values[column.variable_id]) if breaks else None
            picked.append(None if size is None else column.match.pick(breaks, size))
            if size is not None and picked[-1] is None:
                return self._without_row(
                    Miss(self.id, chosen, (column, _nearest(breaks, size))), values
                )
        row = grid.rows.get(tuple(picked))
        if row is None:
            return self._without_row(Miss(self.id, chosen, cell=tuple(picked)), values)
        values.matched_rows.setdefault(self.id, []).append(row)
        if row.price is None:
            raise self._refusal("unavailable", chosen, values)
        if row.period_prices and values.period_key in row.period_prices:
            return row.period_prices[values.period_key]
        if isinstance(row.price, str):
            raise OnRequestError(row.price)
        return row.price.evaluate(values) if isinstance(row.price, PlacedFormula) else row.price

    def _without_row(self, miss: Miss, values: Evaluation) -> Decimal:
        values.misses.append(miss)
        if self.no_match is NoMatch.ZERO:
            return ZERO
        if self.no_match is NoMatch.ON_REQUEST:
            raise OnRequestError
        raise self._refusal("no-price", miss.chosen, values, miss.beyond)

    def _refusal(
        self,
        code: str,
        chosen: Choices,
        values: Evaluation,
        beyond: tuple[VariableColumn, list[Decimal]] | None = None,
    ) -> CpqError:
        variables = {
            variable.id: variable
            for column in self.variable_columns
            if isinstance(variable := values.blocks[column.variable_id], Variable)
        }
        keys = [column.show(one) for column, one in zip(self.option_columns, chosen, strict=True)]
        keys += [f"{v.name} {v.show(values[v.id])}" for v in variables.values() if v.id in values]
        what = listed(keys) or "this product"
        is_unavailable = code == "unavailable"
        reason = f"{what} cannot be made." if is_unavailable else f"There is no price for {what}."
        options = [column.option for column in self.option_columns if column.option]
        inputs: list[Variable | Option] = [*variables.values(), *options]
        subject = inputs[0] if inputs else None
        facts: Facts = {}
        if beyond:
            subject = variables[beyond[0].variable_id]
            facts["nearest"] = beyond[1]
            reason += subject.advice(code, beyond[1])
        if subject:
            facts["blockId"] = subject.id
        path = subject.path if subject else "selections"
        for_merchant = Fault(code, path, f"In {quoted(self.name)}: {reason}", facts)
        is_secret = not values.secret_ids.isdisjoint(variables) or subject is None
        return values.refusal(
            for_merchant, WITHHELD if is_secret else Fault(code, path, reason, facts)
        )


def _nearest(breaks: Sequence[Decimal], size: Decimal) -> list[Decimal]:
    index = bisect_left(breaks, size)
    return list(breaks[max(index - 1, 0) : index + 1])
