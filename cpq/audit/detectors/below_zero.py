"""Follows a total below zero down the formulas, to the row, block or subtraction that makes it."""

from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from cpq.audit.detectors.zero_prices import carriers
from cpq.audit.wording import formula_part, row_in_words
from cpq.errors import CpqError, listed, quoted
from cpq.formula.compiler import Options, compile_tree
from cpq.formula.numbers import ZERO, drop_guard_digits, plain
from cpq.formula.program import symbol_ids
from cpq.formula.tree import Node
from cpq.pricing.blocks.block import Block
from cpq.pricing.configuration import Configuration
from cpq.pricing.evaluation import Evaluation


class Culprit(NamedTuple):
    sentence: str
    block_ids: tuple[str, ...]


def culprit(configuration: Configuration) -> Culprit:
    model, values = configuration.model, configuration.values
    traced = Options(model.settings.zero_on_division_by_zero, traced=True)
    program = model.formula.program
    while True:
        with suppress(CpqError):
            compile_tree(program.tree, traced)(values)  # notes each part's value
        node = _lowest_part(program.tree.root, values)
        block = model.blocks.get(node.symbol.id) if node.symbol else None
        if block is None:
            sentence = f"It goes below zero at {formula_part(model, program, node)}."
            return Culprit(sentence, symbol_ids(node.walk()))
        if block.is_amount or not block.formulas:
            return _of_block(block, configuration)
        program = block.formulas[0].program


def _lowest_part(node: Node, values: Evaluation) -> Node:
    """Find the part of a formula that is below zero though none of its own parts is."""
    while True:
        parts = carriers(node)
        if node.operation and node.operation.name == "-":
            parts = node.arguments[:-1]  # taking off a negative amount is no cause
        lowest = min(parts, key=lambda part: _value(values, part), default=None)
        if lowest is None or _value(values, lowest) >= 0 or not symbol_ids(lowest.walk()):
            return node
        node = lowest


def _of_block(block: Block, configuration: Configuration) -> Culprit:
    values = configuration.values
    while block.members:
        block = values.blocks[min(block.members, key=lambda key: _value(values, key))]
    sentence = f"{quoted(block.name)} is {plain(_value(values, block.id))}"
    if table := configuration.model.tables.get(block.id):
        rows = values.matched_rows.get(block.id, ())
        if keys := listed(filter(None, (row_in_words(table, row, values) for row in rows))):
            sentence += f" for {keys}"
    return Culprit(f"{sentence}.", (block.id,))


def _value(values: Evaluation, key: Node | str) -> Decimal:
    """Return the value of a block or a formula's part; 0 in a branch that was not taken."""
    value = values.get(key)
    return drop_guard_digits(value) if isinstance(value, Decimal) else ZERO
