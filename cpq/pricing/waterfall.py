"""Explains a price as a base and lines that add up to it exactly, whatever the formula's shape.

It starts at the base price and climbs to the top of the formula, noting the running total
after each added term, factor or enclosing function.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from cpq.formula.numbers import ZERO, settle
from cpq.formula.operations import Form
from cpq.formula.program import symbol_ids
from cpq.formula.tree import Node
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model import Model
from cpq.pricing.money import round_to_places

LINE_NAMES = {
    "price": "Price",
    "surcharge": "Surcharge",
    "discount": "Discount",
    "minimum": "Minimum charge",
    "cap": "Price cap",
    "rounding": "Rounding",
    "customer-price": "Your price",
    "billing-period": "Billing period",
}
"""By kind, what a line with no block is called."""

_ROUNDINGS = ("ROUND", "ROUNDUP", "ROUNDDOWN", "CEIL", "FLOOR", "MROUND", "INT")
_KINDS = {"MAX": "minimum", "MIN": "cap", **dict.fromkeys(_ROUNDINGS, "rounding")}
_TAKE_QUANTITIES = ("SEGMENT", "TIER", "SQRT", "POWER", "^", "MOD", "%")


@dataclass(frozen=True, slots=True)
class Adjustment:
    block_id: str | None
    block_name: str
    amount: Decimal
    kind: str | None = None
    """Only where there is no block: a key of `LINE_NAMES`."""

    def to_json(self) -> dict[str, object]:
        line = {"blockId": self.block_id, "blockName": self.block_name, "amount": self.amount}
        return {**line, "kind": self.kind} if self.kind else {**line}


class Step(NamedTuple):
    running_total: Decimal
    block_ids: Sequence[str]
    kind: str | None = None
    name: str | None = None


def waterfall(
    model: Model, values: Evaluation, after_formula: Sequence[Step], total: Decimal
) -> tuple[Decimal, list[Adjustment]]:
    """The base price and the lines, from the values that a traced run of the formula left."""
    base, steps = _Climb(model, values).run()
    steps += after_formula
    if values.for_shopper:
        base, steps = _without_secrets(base, steps, values)
    places = model.settings.decimal_places
    base = previous = round_to_places(base, places)
    lines = []
    for step in [*steps, Step(total, (), "rounding")]:
        rounded = round_to_places(step.running_total, places)
        if rounded != previous:
            lines.append(_line(model, step, rounded - previous))
        previous = rounded
    return base, lines


def _without_secrets(
    base: Decimal, steps: list[Step], values: Evaluation
) -> tuple[Decimal, list[Step]]:
    """Fold the last line that uses a private variable, and all before it, into the base."""
    secrets = [values.secret_ids.intersection(step.block_ids) for step in steps]
    last = max((index for index, ids in enumerate(secrets) if ids), default=None)
    if last is None:
        return base, steps
    if any(values.get(block_id) == steps[last].running_total for block_id in secrets[last]):
        last = len(steps) - 1  # that base would be the private value itself
    return steps[last].running_total, steps[last + 1 :]


def _line(model: Model, step: Step, amount: Decimal) -> Adjustment:
    def rank(block_id: str) -> int:
        if block_id in model.options:
            return 1
        return 2 if isinstance(model.blocks[block_id], Variable) else 0

    if step.kind != "customer-price" and (block_id := min(step.block_ids, key=rank, default=None)):
        return Adjustment(block_id, model.name_of(block_id), amount)
    kind = step.kind or ("surcharge" if amount > 0 else "discount")
    return Adjustment(None, step.name or LINE_NAMES[kind], amount, kind)


def _name(node: Node) -> str:
    return node.operation.name if node.operation else ""


def _is_sum(node: Node) -> bool:
    return _name(node) == "SUM" or (_name(node) in ("+", "-") and len(node.arguments) == 2)


class _Climb:
    def __init__(self, model: Model, values: Evaluation) -> None:
        self.model = model
        self.values = values
        self.root = model.formula.program.tree.root

    def run(self) -> tuple[Decimal, list[Step]]:
        if path := self.path_to_base():
            base = self.values[self.model.base_lineage[0]]
            steps = list(self.out_of_groups(path[-1]))
        else:
            path, base = self.path_to_leftmost_term(), ZERO
            steps = [Step(self.values[path[-1]], self.blocks_in(path[-1]), "price")]
        for child, parent in pairwise(reversed(path)):
            steps += self.up(child, parent)
        return base, steps

    def reached(self, node: Node) -> Sequence[Node]:
        """The arguments of a node, less the branch that was not taken."""
        if not node.operation or node.operation.form is not Form.BRANCH:
            return node.arguments
        condition, *branches = node.arguments
        if not isinstance(verdict := self.values.get(condition), Decimal):
            return ()
        return [condition, *(branches[:1] if settle(verdict) else branches[1:])]

    def carriers(self, node: Node) -> Sequence[Node]:
        """The arguments whose amounts flow into a node: no condition and no divisor."""
        if not node.operation:
            return ()
        if node.operation.form is Form.BRANCH:
            return self.reached(node)[1:]
        return node.arguments[: node.operation.carries]

    def blocks_in(self, *nodes: Node) -> tuple[str, ...]:
        return symbol_ids(below for node in nodes for below in node.walk(self.reached))

    def path_to_base(self) -> list[Node]:
        parents: dict[Node, Node] = {}
        for node in self.root.walk(self.carriers) if self.model.base_lineage else ():
            if node.symbol and node.symbol.id in self.model.base_lineage:
                path = [node]
                while path[-1] in parents:
                    path.append(parents[path[-1]])
                return path[::-1]
            parents |= dict.fromkeys(node.arguments, node)
        return []

    def path_to_leftmost_term(self) -> list[Node]:
        path = [self.root]
        while _name(path[-1]) not in _TAKE_QUANTITIES and (below := self.carriers(path[-1])):
            path.append(below[0])
        symbol = path[-1].symbol
        if symbol and not isinstance(self.model.blocks[symbol.id], Variable):
            return path
        # A variable or a number is not yet an amount of money: the whole term around it is.
        while len(path) > 1 and not _is_sum(path[-2]):
            path.pop()
        return path

    def out_of_groups(self, start: Node) -> Iterator[Step]:
        """Where the base price is in a group, the group's other members are added terms."""
        lineage = self.model.base_lineage
        running = self.values[lineage[0]]
        for inner, group in pairwise(lineage):
            if start.symbol and inner == start.symbol.id:
                return
            for member in self.model.blocks[group].reads:
                if member != inner:
                    running += self.values[member]
                    yield Step(running, (member,))

    def up(self, child: Node, parent: Node) -> list[Step]:
        others = [node for node in self.reached(parent) if node is not child]
        running, steps = self.values[child], []
        if _is_sum(parent) and (_name(parent) != "-" or child is parent.arguments[0]):
            for term, sign in self.terms(others, -1 if _name(parent) == "-" else 1):
                running += sign * self.values[term]
                steps.append(Step(running, self.blocks_in(term)))
        elif _name(parent) == "*":
            for factor in others[0].walk(lambda node: node.arguments if _name(node) == "*" else ()):
                if _name(factor) != "*":
                    running *= self.values[factor]
                    steps.append(Step(running, self.blocks_in(factor)))
        if not steps:
            return [Step(self.values[parent], self.blocks_in(*others), _KINDS.get(_name(parent)))]
        return [*steps[:-1], steps[-1]._replace(running_total=self.values[parent])]

    @staticmethod
    def terms(nodes: Sequence[Node], sign: int) -> Iterator[tuple[Node, int]]:
        pending = [(node, sign) for node in reversed(nodes)]
        while pending:
            node, sign = pending.pop()
            if _is_sum(node):
                first, *rest = node.arguments
                rest_sign = -sign if _name(node) == "-" else sign
                pending += [*((term, rest_sign) for term in reversed(rest)), (first, sign)]
            else:
                yield node, sign
