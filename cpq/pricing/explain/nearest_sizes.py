"""Adds to a refusal the nearest sizes that do have a price, which it finds by trying a few."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from decimal import Decimal

from cpq.errors import CpqError, Facts, Fault
from cpq.formula.numbers import as_result
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.variable import Variable, VariableType
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.explain.size_candidates import size_candidates

MOST_TRIES = 24
_MOST_TRIES_A_VARIABLE = 12
_MOST_VARIABLES = 4
_MOST_WORK = 10_000
"""In blocks, rules, steps of the formula and lookups, so that a large project gets fewer tries."""
_ABOUT_SIZE = ("no-price", "unavailable", "out-of-range", "off-step")

Total = Callable[[Configuration], Decimal]


def with_nearest_sizes(
    refused: Configuration, faults: Sequence[Fault], total: Total
) -> list[Fault]:
    """The same faults, where each `nearest` size prices with everything else left as it is.

    Where two sizes are wrong at once, neither can, so each keeps the limit or break that it missed.
    """
    search = _Search(refused, faults, total)
    return [search.amended(fault) if fault.code in _ABOUT_SIZE else fault for fault in faults]


class _Search:
    def __init__(self, refused: Configuration, faults: Sequence[Fault], total: Total) -> None:
        self._refused = refused
        self._wrong_ids = self._sizes_at_fault(faults)
        self._total = total
        model = refused.model
        self._work_a_try = sum(
            map(len, (model.options, model.blocks, model.rules, model.formula.program.tree.nodes))
        )
        self._work = self._tries = 0
        self._searched: set[str] = set()

    def amended(self, fault: Fault) -> Fault:
        subject = self._refused.model.variables_by_id.get(fault.facts.get("blockId", ""))
        if subject is None:
            return fault
        table = self._table_behind(fault)
        unchecked = fault.facts.get("nearest", [])
        reason = fault.message.removesuffix(subject.advice(fault.code, unchecked))
        # A cell may be left along any of its table's sizes, but a missing break only along its own.
        for variable in self._sizes_of(table) if table and not unchecked else [subject]:
            if sizes := self._nearest(variable, table):
                is_named = fault.code == "out-of-range" and sizes == unchecked
                message = reason if is_named else reason + variable.advice(fault.code, sizes)
                facts: Facts = {**fault.facts, "blockId": variable.id, "nearest": sizes}
                return Fault(fault.code, variable.path, message, facts)
        if not unchecked or subject.formula:  # nobody can set a computed value, so it is no offer
            return fault
        if self._is_one_of_several(subject, unchecked[0]):
            return fault
        return replace(fault, message=reason, facts={**fault.facts, "nearest": []})

    def _is_one_of_several(self, variable: Variable, size: Decimal) -> bool:
        """Whether another size is wrong too. A table names only the first, so this tries one."""
        wrong_ids = self._wrong_ids
        if len(wrong_ids) == 1 and self._tries < MOST_TRIES and self._work < _MOST_WORK:
            wrong_ids = self._sizes_at_fault(self._tried(variable, size))
        return bool(wrong_ids - {variable.id})

    def _sizes_at_fault(self, faults: Sequence[Fault]) -> set[str]:
        by_id = self._refused.model.variables_by_id
        named = (by_id.get(f.facts.get("blockId", "")) for f in faults if f.facts.get("nearest"))
        return {variable.id for variable in named if variable and not variable.formula}

    def _table_behind(self, fault: Fault) -> PriceTable | None:
        # A failure is noted first where it arises, and then by each block that reads it.
        for block_id, failure in self._refused.values.failures.items():
            table = self._refused.model.tables.get(block_id)
            if table and fault in failure.faults:
                return table
        return None

    def _sizes_of(self, table: PriceTable) -> list[Variable]:
        variables = self._refused.model.variables_by_id
        return [variables[column.variable_id] for column in table.variable_columns]

    def _nearest(self, variable: Variable, table: PriceTable | None) -> list[Decimal]:
        """The nearest priced size on each side. Only the first fault about a variable gets them."""
        if not self._is_worth_searching(variable):
            return []
        self._searched.add(variable.id)
        current = self._refused.values[variable.id]
        last_try = min(self._tries + _MOST_TRIES_A_VARIABLE, MOST_TRIES)
        by_side: dict[bool, Decimal] = {}
        for size in size_candidates(self._refused, variable, table):
            if len(by_side) == 2 or self._tries >= last_try or self._work >= _MOST_WORK:
                break
            if (size > current) not in by_side and not self._tried(variable, size):
                by_side[size > current] = as_result(size)
        return sorted(by_side.values())

    def _is_worth_searching(self, variable: Variable) -> bool:
        refused = self._refused
        return (
            variable.enabled
            and not variable.formula
            and variable.type is not VariableType.BOOLEAN
            and variable.id in refused.values
            and variable.id not in refused.hidden
            and variable.id not in self._searched
            and len(self._searched) < _MOST_VARIABLES
            and not refused.request.faults
        )

    def _tried(self, variable: Variable, size: Decimal) -> Sequence[Fault]:
        """Price the configuration at another size, and return the faults that remain."""
        request = copy(self._refused.request)
        request.sent = request.sent | {variable.id: size}
        trial = resolve(request)
        try:
            self._total(trial)
        except CpqError as error:
            return error.faults or [Fault(error.code, "", error.message)]
        finally:
            values = trial.values
            lookups = len(values.misses) + sum(map(len, values.matched_rows.values()))
            self._work += self._work_a_try + lookups
            self._tries += 1
        # A new warning means that the size, or another choice, was dropped.
        return [warning for warning in trial.warnings if warning not in self._refused.warnings]
