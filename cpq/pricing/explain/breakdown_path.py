"""Finds the order of a breakdown's lines, by walking a formula from its base price to its root.

It notes each added term, factor or enclosing function. The path depends on no amount, only on which
branches were taken, so it is found once for each way that they go.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from operator import add, mul, sub
from typing import NamedTuple

from cpq.formula.numbers import drop_guard_digits
from cpq.formula.operations import Form
from cpq.formula.program import symbol_ids
from cpq.formula.tree import Node
from cpq.pricing.evaluation import Evaluation
from cpq.pricing.model.model import Model

_ROUNDINGS = ("ROUND", "ROUNDUP", "ROUNDDOWN", "CEIL", "FLOOR", "MROUND", "INT")
_KINDS = {"MAX": "minimum", "MIN": "cap", **dict.fromkeys(_ROUNDINGS, "rounding")}
_TAKE_QUANTITIES = ("SEGMENT", "TIER", "SQRT", "POWER", "^", "MOD", "%")
_MOST_KEPT = 16


class Move(NamedTuple):
    combine: Callable[[Decimal, Decimal], Decimal] | None
    """How the value joins the running total. With None, it is the running total."""
    key: Node | str
    """Of that value, among those that a traced run leaves."""
    block_ids: Sequence[str]
    kind: str | None = None


BreakdownPath = tuple[str | None, Sequence[Move]]
"""The id of the base price, if one is reached, and the moves from there."""


def breakdown_path(model: Model, values: Evaluation) -> BreakdownPath:
    verdicts = tuple([_verdict(values.get(condition)) for condition in model.conditions])
    route: BreakdownPath | None = model.routes.get(verdicts)
    if route is None:
        route = _PathFinder(model, dict(zip(model.conditions, verdicts, strict=True))).run()
        if len(model.routes) < _MOST_KEPT:
            model.routes[verdicts] = route
    return route


def _verdict(value: object) -> bool | None:
    """Whether a condition held, or None if it was not reached."""
    return bool(drop_guard_digits(value)) if isinstance(value, Decimal) else None


def _name(node: Node) -> str:
    return node.operation.name if node.operation else ""


def _is_sum(node: Node) -> bool:
    return _name(node) == "SUM" or (_name(node) in ("+", "-") and len(node.arguments) == 2)


class _PathFinder:
    def __init__(self, model: Model, verdicts: dict[Node, bool | None]) -> None:
        self.model = model
        self.verdicts = verdicts
        self.root = model.formula.program.tree.root

    def run(self) -> BreakdownPath:
        if path := self.path_to_base():
            base_id, moves = self.model.base_lineage[0], list(self.out_of_groups(path[-1]))
        else:
            path = self.path_to_leftmost_term()
            base_id, moves = None, [Move(None, path[-1], self.blocks_in(path[-1]), "price")]
        for child, parent in pairwise(reversed(path)):
            moves += self.up(child, parent)
        return base_id, moves

    def reached(self, node: Node) -> Sequence[Node]:
        """The arguments of a node, less the branch that was not taken."""
        if not node.operation or node.operation.form is not Form.BRANCH:
            return node.arguments
        condition, *branches = node.arguments
        if (verdict := self.verdicts[condition]) is None:
            return ()
        return [condition, *(branches[:1] if verdict else branches[1:])]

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
        if symbol and self.model.blocks[symbol.id].is_amount:
            return path
        # A variable or a number is not yet an amount of money: the whole term around it is.
        while len(path) > 1 and not _is_sum(path[-2]):
            path.pop()
        return path

    def out_of_groups(self, start: Node) -> Iterator[Move]:
        """The moves that add the other members of each group that the base price is in."""
        for inner, group in pairwise(self.model.base_lineage):
            if start.symbol and inner == start.symbol.id:
                return
            for member in self.model.blocks[group].reads:
                if member != inner:
                    yield Move(add, member, (member,))

    def up(self, child: Node, parent: Node) -> list[Move]:
        others = [node for node in self.reached(parent) if node is not child]
        moves = []
        if _is_sum(parent) and (_name(parent) != "-" or child is parent.arguments[0]):
            for term, sign in self.terms(others, -1 if _name(parent) == "-" else 1):
                moves.append(Move(add if sign > 0 else sub, term, self.blocks_in(term)))
        elif _name(parent) == "*":
            for factor in others[0].walk(lambda node: node.arguments if _name(node) == "*" else ()):
                if _name(factor) != "*":
                    moves.append(Move(mul, factor, self.blocks_in(factor)))
        if not moves:
            return [Move(None, parent, self.blocks_in(*others), _KINDS.get(_name(parent)))]
        return [*moves[:-1], moves[-1]._replace(combine=None, key=parent)]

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
