"""Reads a project without pricing it: its formulas, and what depends on what."""

from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP
from graphlib import TopologicalSorter

from cpq.formula.binder import text_comparison
from cpq.formula.operations import Form
from cpq.formula.scope import Kind
from cpq.formula.tree import Node
from cpq.pricing.blocks.block import Block
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option, OptionType

Input = tuple[str, str | None]
"""Something that a shopper sets: a block's id and, in a modular option, the module."""

TO_MULTIPLES = {
    **dict.fromkeys(("%", "MOD", "FLOOR", "INT"), ROUND_FLOOR),
    **dict.fromkeys(("CEIL", "CEILING"), ROUND_CEILING),
    "MROUND": ROUND_HALF_UP,
}
ROUNDINGS = {**TO_MULTIPLES, "ROUND": ROUND_HALF_UP, "ROUNDUP": ROUND_UP, "ROUNDDOWN": ROUND_DOWN}
"""The operations that go in steps, and which way each one rounds."""


def is_set_by_shoppers(block: Block) -> bool:
    return block.is_input and not block.private


def option_test(node: Node) -> tuple[str, str | None] | None:
    """The option that a node asks about, and the value if it names one."""
    if not node.operation:
        return None
    arguments = node.arguments if node.operation.form is Form.OPTION else text_comparison(node)
    if not arguments or not arguments[0].symbol:
        return None
    return arguments[0].symbol.id, arguments[1].token.value if arguments[1:] else None


def spelled(node: Node) -> str:
    """Names a part of a formula by what it says, wherever it stands."""
    return " ".join(below.token.value for below in node.walk())


class Outline:
    def __init__(self, model: Model) -> None:
        self.model = model
        enabled = [block for block in model.blocks.values() if block.enabled]
        self.tables = [table for table in model.tables.values() if table.enabled]
        known = {*model.tables, *model.variables_by_id}
        self.other_blocks = [b for b in enabled if b.id not in known and b.members is None]
        """Those of any type but tables, variables and groups, which the audit knows in depth."""
        self.programs = [
            model.formula.program,
            *filter(None, [model.policy.formula]),
            *(
                f.program
                for block in (*model.variables, *self.other_blocks)
                for f in block.formulas
            ),
        ]
        self.rule_programs = [rule.when.program for rule in model.rules]
        in_rows = (formula.program for table in self.tables for formula in table.formulas)
        self.row_programs = list({id(program): program for program in in_rows}.values())
        self.limited = [
            variable
            for variable in model.variables
            if variable.formula and (variable.minimum, variable.maximum) != (None, None)
        ]
        """The computed variables whose limits refuse a configuration, as a rule would."""

        programs = [*self.programs, *self.rule_programs, *self.row_programs]
        self.tests = {
            test for p in programs for node in p.tree.nodes if (test := option_test(node))
        }
        self.read_ids = {key for program in programs for key in program.reads}
        self.read_ids |= {key for block in enabled for key in block.reads}
        self._inputs = {key: self._inputs_of_option(key) for key in model.options}
        self.rounded_ids: set[str] = set()
        """The blocks that are computed from a rounding, however indirectly."""
        reads = {key: block.reads for key, block in model.blocks.items()}
        for key in TopologicalSorter(reads).static_order():
            if block := model.blocks.get(key):
                own = [(key, None)] if is_set_by_shoppers(block) else []
                self._inputs[key] = self.inputs(block.reads).union(own)
                formulas = () if key in model.tables else block.formulas
                roots = (formula.program.tree.root for formula in formulas)
                if self.rounded_ids.intersection(block.reads) or self.is_rounded(roots):
                    self.rounded_ids.add(key)
        self.with_unknown_breaks = [
            block
            for block in self.other_blocks
            if block.breaks is None
            if any(module or key in model.blocks for key, module in self._inputs[block.id])
        ]
        """The blocks that depend on a number, but do not say where their thresholds are."""

    def single_choices_of(self, block: Block) -> list[Option]:
        """The options with a single choice that a block reads."""
        options = filter(None, map(self.model.options.get, dict.fromkeys(block.reads)))
        return [option for option in options if option.type.kind is Kind.ONE_CHOICE]

    def is_rounded(self, roots: Iterable[Node]) -> bool:
        return any(
            (node.operation and node.operation.name in ROUNDINGS)
            or (node.symbol and node.symbol.id in self.rounded_ids)
            for root in roots
            for node in root.walk()
        )

    def has(self, block_id: str) -> bool:
        return block_id in self._inputs

    def inputs(self, block_ids: Iterable[str]) -> frozenset[Input]:
        return frozenset[Input]().union(*(self._inputs.get(key, ()) for key in block_ids))

    def inputs_below(self, roots: Iterable[Node]) -> frozenset[Input]:
        """Like `inputs`, but `COUNT(@Walls, "glass")` depends on that one module."""
        found: set[Input] = set()
        for root in roots:
            for node in root.walk(lambda node: () if option_test(node) else node.arguments):
                if test := option_test(node):
                    whole = self._inputs[test[0]]
                    found |= {test} if test in whole else whole
                elif node.symbol:
                    found |= self._inputs.get(node.symbol.id, frozenset())
        return frozenset(found)

    def _inputs_of_option(self, option_id: str) -> frozenset[Input]:
        option = self.model.options[option_id]
        modules = option.variants if option.type is OptionType.MODULAR else [None]
        return frozenset((option_id, module) for module in modules)
