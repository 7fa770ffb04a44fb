"""Splits a combination of options into small decisions: a single choice, or one tick."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import prod

from cpq.audit.space.outline import Outline
from cpq.formula.scope import Kind
from cpq.pricing.model.options import Option, OptionType
from cpq.pricing.model.rules import Action, Rule

Combination = tuple[tuple[str, ...], ...]
"""The chosen values of each option that is walked."""
Pins = Mapping[int, str | None]
"""By a decision's index, the answer that it must have."""


@dataclass(frozen=True, slots=True)
class Decision:
    option: Option
    tick: str | None
    """The checkbox value that it is about; None for a single choice."""
    answers: Sequence[str | None]
    """The usual one first. None chooses nothing."""


class Decisions:
    """All of a project's decisions. Variants that neither version tells apart count as one."""

    def __init__(self, outline: Outline, other_version: Outline | None) -> None:
        every = outline.model.options.values()
        singles = [option for option in every if option.type.kind is Kind.ONE_CHOICE]
        checkboxes = [option for option in every if option.type is OptionType.CHECKBOX]
        self.options = [*singles, *checkboxes]
        self.alike: dict[tuple[str, str], Sequence[str]] = {}
        """By option id and value, all the variants that it stands for."""
        self._free_combinations = 1
        self._named = _named_values(outline)
        if other_version:
            self._named |= _named_values(other_version)
            for option in self.options:
                twin = other_version.model.options.get(option.id, option)
                self._named |= {(option.id, v) for v in option.variants.keys() - twin.variants}
        self.hiding: dict[str | None, list[Rule]] = defaultdict(list)
        """By block id, the rules that hide all of it."""
        for rule in outline.model.rules:
            if rule.action is Action.HIDE and not rule.values:
                self.hiding[rule.block_id].append(rule)
        self.all = [
            *map(self._single, singles),
            *(tick for option in checkboxes for tick in self._ticks(option)),
        ]
        self._by_option: dict[str | None, list[tuple[int, Decision]]] = defaultdict(list)
        for index, decision in enumerate(self.all):
            self._by_option[decision.option.id].append((index, decision))
        positions = {option.id: position for position, option in enumerate(self.options)}
        self._weights = [(positions[key], (v,), len(al)) for (key, v), al in self.alike.items()]

    def of(self, option_id: str | None) -> Sequence[tuple[int, Decision]]:
        """An option's decisions, each with its index."""
        return self._by_option.get(option_id, ())

    def weight(self, combination: Combination) -> int:
        """Count the real combinations that this one stands for."""
        merged = (n for position, chosen, n in self._weights if combination[position] == chosen)
        return self._free_combinations * prod(merged)

    def pin(self, option_id: str, value: str) -> Pins:
        """Return the answers that choose a value: none where it is not walked or not on offer."""
        return {index: value for index, decision in self.of(option_id) if value in decision.answers}

    def answers(self, combination: Combination) -> list[str | None]:
        chosen = {o.id: set(values) for o, values in zip(self.options, combination, strict=True)}
        return [
            (d.tick if d.tick in chosen[d.option.id] else None)
            if d.tick
            else next(iter(chosen[d.option.id]), None)
            for d in self.all
        ]

    def _single(self, option: Option) -> Decision:
        values = list(dict.fromkeys([*(option.default or ()), *option.variants]))
        values.sort(key=lambda value: option.variants[value].private)
        if (option.id, None) not in self._named:
            unnamed = [value for value in values if (option.id, value) not in self._named]
            if unnamed[1:]:
                self.alike[option.id, unnamed[0]] = unnamed
                merged = set(unnamed[1:])
                values = [value for value in values if value not in merged]
        may_be_empty = self.hiding[option.id] or not values
        return Decision(option, None, [*values, None] if may_be_empty else values)

    def _ticks(self, option: Option) -> Iterator[Decision]:
        is_free = not (
            option.required or self.hiding[option.id] or (option.id, None) in self._named
        )
        for value in option.variants:
            if is_free and (option.id, value) not in self._named:
                self._free_combinations *= 2
            else:
                is_usual = value in (option.default or ())
                yield Decision(option, value, (value, None) if is_usual else (None, value))


def _named_values(outline: Outline) -> set[tuple[str, str | None]]:
    """List, by option id, the values that something tells apart. None stands for all."""
    named = set(outline.tests)
    named |= {(key, None) for block in outline.other_blocks for key in block.reads}
    named |= {(key, None) for table in outline.tables for key in table.keys}
    for rule in outline.model.rules:
        if rule.block_id:
            named |= {(rule.block_id, str(value)) for value in rule.values}
    return named
