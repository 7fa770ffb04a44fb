"""Tells the main price from an extra's, by what the formula is left with without it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice, product

from cpq.audit.space.axes import Axis, thinned
from cpq.errors import CpqError
from cpq.formula.numbers import drop_guard_digits
from cpq.pricing.configuration import Configuration
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.options import Option

Changes = Mapping[str, object]
"""By id, the values that stand in for those of options, variables and blocks."""

_MOST_CHOICES = 60
_VALUES_TRIED = 4
_A_LITTLE = Decimal("0.000001")


class ShownComparison:
    """Compares a configuration with the same one, had the hidden options their cheapest choices."""

    def __init__(
        self, configuration: Configuration, hidden: Sequence[Option], axes: Sequence[Axis]
    ) -> None:
        self._configuration = configuration
        every = islice(product(*(option.variants for option in hidden)), _MOST_CHOICES)
        choices = [
            {option.id: {value: 1} for option, value in zip(hidden, values, strict=True)}
            for values in every
        ]
        self._sizes: dict[str, Sequence[Decimal]] = {
            axis.subject.id: thinned(axis.reach, _VALUES_TRIED)
            for axis in axes
            if axis.variable and axis.subject.id not in configuration.hidden
        }
        # The size that sets the rule off may be one that the grid has no price for.
        smallest = {key: values[0] for key, values in self._sizes.items()}
        self._start: Changes = {}
        self._shown: Changes = {}
        for start in ({}, smallest):
            priced = [(p, c) for c in choices if (p := self._price(start, c)) is not None]
            if priced:
                self._start, self._shown = start, min(priced, key=lambda each: each[0])[1]
                break
        largest = dict(self._start)
        for key, values in self._sizes.items():
            fitting = (v for v in reversed(values) if self._price(largest, self._shown, {key: v}))
            largest.update((key, value) for value in islice(fitting, 1))
        self._points = [self._start, largest]

    def shares(self) -> list[Decimal]:
        """Return the share of the price that is lost, at its own sizes and at the largest."""
        prices = ((self._price(point), self._price(point, self._shown)) for point in self._points)
        return [1 - left / whole for left, whole in prices if left is not None and whole]

    def leaves_only_a_minimum(self, block_id: str) -> bool:
        """Whether the rest is under a minimum charge at any size, so a little more is not felt."""
        return all(self._price(p) == self._price(p, {block_id: _A_LITTLE}) for p in self._points)

    def leaves_unpriced(self, block_id: str) -> bool:
        """Whether a size or a choice that shoppers still make stops counting."""
        return any(
            not self._moves_price(key, values, {}) and self._moves_price(key, values, self._shown)
            for key, values in self._inputs(block_id)
        )

    def _inputs(self, block_id: str) -> Iterator[tuple[str, Sequence[object]]]:
        model = self._configuration.model
        yield from self._sizes.items()
        for key in model.blocks[block_id].reads:
            if key in model.options and self._configuration.values.get(key):
                variants = islice(model.options[key].variants, _MOST_CHOICES)
                yield key, [{value: 1} for value in variants]

    def _moves_price(self, key: str, values: Sequence[object], shown: Changes) -> bool:
        return any(
            len({self._price(point, shown, {key: value}) for value in values} - {None}) > 1
            for point in self._points
        )

    def _price(self, *changes: Changes) -> Decimal | None:
        """Evaluate the formula, with the rules left as they were decided."""
        model, known = self._configuration.model, self._configuration.values
        values = Evaluation(model.blocks, frozenset(), {}, False, known.period_key)
        changed = {key: value for each in changes for key, value in each.items()}
        values.update(changed)
        for key in (step.subject.id for step in model.plan.steps):
            variable = model.variables_by_id.get(key)
            if key in changed or not (variable or key in model.options):
                continue
            formula = variable.formula if variable and variable.enabled else None
            is_fixed = key in self._configuration.hidden
            try:
                values[key] = formula.evaluate(values) if formula and not is_fixed else known[key]
            except CpqError as error:
                values.failures[key] = error
        with suppress(CpqError):
            return drop_guard_digits(model.formula.evaluate(values))
        return None
