"""A parsed formula. Trees can be thousands of levels deep, so nothing walks them by recursion."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from cpq.formula.errors import FormulaError
from cpq.formula.operations import Operation
from cpq.formula.scope import Symbol
from cpq.formula.tokens import Token


@dataclass(slots=True, eq=False)
class Node:
    index: int
    token: Token
    operation: Operation | None = None
    """None for a number, a text or a reference."""
    arguments: tuple["Node", ...] = field(default=(), repr=False)
    symbol: Symbol | None = None
    """What a reference refers to, once it is bound."""

    def error(self, code: str, message: str, suggestion: str | None = None) -> FormulaError:
        return FormulaError(code, message, self.index, self.token.position, suggestion)

    def walk(
        self, children: Callable[["Node"], Sequence["Node"]] = lambda node: node.arguments
    ) -> Iterator["Node"]:
        """This node and those below it, from left to right."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(children(node)))


@dataclass(frozen=True, slots=True)
class Tree:
    nodes: list[Node]
    """In postfix order: each node after its arguments."""
    brackets: dict[int, Node]
    """By the index of its "(", what each pair of brackets, or the call it belongs to, is worth."""

    @property
    def root(self) -> Node:
        return self.nodes[-1]
