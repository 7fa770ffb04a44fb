"""Finds what recurs along an axis: the steps of roundings, and rules for pack sizes."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache, partial
from itertools import islice, pairwise

from cpq.audit.budget import Budget
from cpq.audit.space.axes import Axis
from cpq.audit.space.crossings import Readings, flips
from cpq.audit.space.outline import Outline
from cpq.audit.space.switches import READING, Effect, Switch
from cpq.formula.arithmetic import truth
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.evaluation import Evaluation, PlacedFormula

_MOST_REFUSED = 400
"""How many sides of steps are looked at, for the nearest allowed value."""
_REMEMBERED = 1000

Cells = frozenset[tuple[str, str]]
"""Options' ids, each with a value."""


@dataclass(frozen=True, slots=True)
class Repeats:
    """The rounding steps and pack rules of one axis."""

    roundings: Sequence[Switch]
    followers: Sequence[Switch]
    """What may flip within each step, as `MOD(quantity, 12) > 3` does."""
    pack_rules: Sequence[Switch]
    """The whole conditions of the rules that read a rounding."""
    only_with: set[Cells] | None
    """If the roundings are all in rows of tables, the option cells of those rows."""

    @property
    def is_movable(self) -> bool:
        """Whether the steps lie elsewhere once something else is chosen."""
        return any(len(rounding.inputs) > 1 for rounding in self.roundings)

    def matter_with(self, chosen: Mapping[str, Sequence[str]]) -> bool:
        """Whether any applies to these choices, by option id. An option left out may be any."""
        return self.only_with is None or any(
            all(key not in chosen or value in chosen[key] for key, value in cells)
            for cells in self.only_with
        )


def find_repeats(outline: Outline, switches: Sequence[Switch], axis: Axis) -> Repeats | None:
    own = [switch for switch in switches if axis.input in switch.inputs]
    roundings = [switch for switch in own if switch.effect is Effect.REPEAT]
    if axis.is_list or not roundings:
        return None
    followers = [s for s in own if s.is_rounded and s.effect is not Effect.REPEAT]
    pack_rules = [rule for rule in _pack_rules(outline) if axis.input in rule.inputs]
    is_in_rows = all(rounding.row_program for rounding in roundings)
    only_with = set(_cells_of_rows(outline, roundings)) if is_in_rows else None
    return Repeats(_distinct(roundings), _distinct(followers), pack_rules, only_with)


def _distinct(switches: Sequence[Switch]) -> list[Switch]:
    """Drop repeated switches, as many rows may say the same. A TIER's breaks all stay."""
    first = {switch.name: switch.source for switch in reversed(switches)}
    return [switch for switch in switches if switch.source == first[switch.name]]


def _cells_of_rows(outline: Outline, roundings: Sequence[Switch]) -> Iterator[Cells]:
    programs = {id(rounding.row_program) for rounding in roundings}
    for table in outline.tables:
        for choices, grid in table.index.grids.items():
            prices = (row.price for row in grid.rows.values())
            if any(isinstance(p, PlacedFormula) and id(p.program) in programs for p in prices):
                cells = zip(table.option_columns, choices, strict=True)
                yield frozenset((c.option.id, value) for c, value in cells if c.option and value)


def _pack_rules(outline: Outline) -> Iterator[Switch]:
    for program in outline.rule_programs:
        if outline.is_rounded([program.tree.root]):
            inputs = outline.inputs_below([program.tree.root])
            yield Switch(program.text, program.run, inputs, Effect.RULE)
    for variable in outline.limited:
        if variable.id in outline.rounded_ids:
            inputs = outline.inputs([variable.id])
            yield Switch(variable.id, partial(_is_refused, variable), inputs, Effect.RULE)


def _is_refused(variable: Variable, values: Evaluation) -> Decimal:
    return truth(variable.check(values[variable.id]))


class StepsOnLine:
    """The repeats along one line, which is an axis with everything else held still."""

    def __init__(
        self,
        axis: Axis,
        repeats: Repeats,
        values_at: Callable[[Decimal], Evaluation],
        budget: Budget,
    ) -> None:
        self._axis = axis
        self._repeats = repeats
        self._budget = budget
        self._values_at = lru_cache(_REMEMBERED)(values_at)
        self._readings_at = lru_cache(_REMEMBERED)(self._read)

    def count(self) -> int:
        """About how many steps there are, without finding them."""
        return sum(
            abs(rounding.side(end) - rounding.side(start))
            for before, after in pairwise(map(self._readings_at, self._axis.span))
            for rounding in self._repeats.roundings
            if (start := before[rounding]) is not None and (end := after[rounding]) is not None
        )

    def sides(self, backwards: bool = False) -> Iterator[Decimal]:
        """Yield the values on both sides of each step in turn, and of whatever flips within it."""
        span = self._axis.span
        return flips(self._axis, span[::-1] if backwards else span, self._readings_at, endless=True)

    def nearest_allowed(
        self, values: Sequence[Decimal], has_price: Callable[[Decimal], bool] = lambda _: False
    ) -> set[Decimal]:
        """Find the allowed values on both sides of each value that a pack rule refuses."""

        def is_allowed(value: Decimal) -> bool:
            # Where no pack rule holds, a refusal has some other reason, and the search is over.
            rules = self._repeats.pack_rules
            return has_price(value) or not any(r.read(self._values_at(value)) for r in rules)

        found: set[Decimal] = set()
        for gap in (*pairwise(values), *pairwise(reversed(values))):
            if abs(gap[1] - gap[0]) > self._axis.step and not is_allowed(gap[0]):
                sides = islice(
                    flips(self._axis, gap, self._readings_at, endless=True), _MOST_REFUSED
                )
                found.update(islice(filter(is_allowed, sides), 1))
        return found

    def _read(self, value: Decimal) -> Readings:
        switches = [*self._repeats.roundings, *self._repeats.followers]
        self._budget.spend(READING * len(switches))
        values = self._values_at(value)
        return {switch: switch.read(values) for switch in switches}
