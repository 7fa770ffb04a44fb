"""Finds the rules that leave an option with nothing to choose."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cpq.pricing.configuration import Configuration
from cpq.pricing.model.options import Option
from cpq.pricing.model.rules import Rule


class Hiding(NamedTuple):
    option: Option
    rule: Rule

    @property
    def in_words(self) -> str:
        what = f"every choice of {self.option.name}" if self.rule.values else self.option.name
        return f"A rule hides {what} when {self.rule.when.program.text.strip()}"


def hidings(configuration: Configuration, block_ids: Iterable[str]) -> Iterator[Hiding]:
    """Yield the options among these ids that are hidden, whole or choice by choice."""
    model, values = configuration.model, configuration.values
    empty = [
        model.options[key] for key in block_ids if key in model.options and not values.get(key)
    ]
    in_force = {each["ruleId"] for each in configuration.availability()["hidden"]} if empty else ()
    for option in empty if in_force else ():
        rules = [rule for rule in model.rules if rule.block_id == option.id and rule.id in in_force]
        hidden = {value for rule in rules for value in rule.values}
        if rules and (option.id in configuration.hidden or hidden >= option.variants.keys()):
            yield Hiding(option, min(rules, key=lambda rule: len(rule.values)))


def hiding_note(configuration: Configuration, block_id: str) -> str:
    """A sentence to append to a message, where a rule hides an option that keys the block."""
    reads = configuration.model.blocks[block_id].reads
    return "".join(f" {hiding.in_words}." for hiding in hidings(configuration, reads))
