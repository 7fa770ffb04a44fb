"""Compiles a parsed formula: each node becomes a function from values to a Decimal."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter
from typing import Any, NamedTuple

from cpq.errors import CpqError
from cpq.formula import arithmetic, closures
from cpq.formula.binder import takes_candidates, text_comparison, written_number
from cpq.formula.closures import Operand, Recover, Run, Test, Values, as_run
from cpq.formula.numbers import ONE, WORKING, ZERO, drop_guard_digits
from cpq.formula.operations import Form, Operation
from cpq.formula.scope import Kind
from cpq.formula.tokens import TokenType
from cpq.formula.tree import Node, Tree

_MAX_CALL_DEPTH = 32


@dataclass(frozen=True, slots=True)
class Options:
    zero_on_division_by_zero: bool = False
    traced: bool = False
    """Whether a run leaves the value of every node that it reaches."""


class _Compiled(NamedTuple):
    operand: Operand
    test: Test | None = None
    """A comparison as Python's true or false, which saves a condition the trip through 1 or 0."""

    def as_test(self) -> Test:
        return self.test or closures.is_true(self.operand)


def compile_tree(tree: Tree, options: Options) -> Run:
    done: dict[Node, _Compiled] = {}
    depths: dict[Node, int] = {}
    ahead: list[tuple[Node, Run]] = []
    for node in tree.nodes:
        compiled = _compile_node(node, [done.pop(child) for child in node.arguments], options)
        depths[node] = 1 + max((depths[child] for child in node.arguments), default=0)
        if depths[node] == _MAX_CALL_DEPTH:
            ahead.append((node, as_run(compiled.operand)))
            compiled, depths[node] = _Compiled(_recall(node)), 1
        elif options.traced:
            compiled = _Compiled(_traced(node, as_run(compiled.operand)))
        done[node] = compiled
    root = as_run(done[tree.root].operand)
    return _run_ahead(ahead, root) if ahead else root


def _run_ahead(ahead: Sequence[tuple[Node, Run]], root: Run) -> Run:
    """Run deep parts first, so that no formula can exhaust Python's stack.

    A part's error is kept until its value is asked for: a branch not taken still cannot fail.
    """

    def run(values: Values) -> Decimal:
        for node, part in ahead:
            try:
                values[node] = part(values)
            except CpqError as error:
                values[node] = error
        return root(values)

    return run


def _recall(node: Node) -> Run:
    def run(values: Values) -> Decimal:
        outcome: Decimal | CpqError = values[node]
        if isinstance(outcome, CpqError):
            raise outcome.with_traceback(None)
        return outcome

    return run


def _traced(node: Node, inner: Run) -> Run:
    def run(values: Values) -> Decimal:
        values[node] = result = inner(values)
        return result

    return run


def _compile_node(node: Node, arguments: list[_Compiled], options: Options) -> _Compiled:
    operation, operands = node.operation, [argument.operand for argument in arguments]
    if operation is None:
        return _Compiled(_leaf(node))
    if comparison := text_comparison(node):
        compare = arithmetic.has if operation.name == "==" else arithmetic.lacks
        sides = [_leaf(side) for side in comparison]
        return _Compiled(closures.call(compare, sides, _recovery(node, options)))
    if operation.holds:
        test = closures.comparison(operation.holds, *operands)
        return _Compiled(closures.branch(test, ONE), test)
    if operation.form is Form.BRANCH:
        return _Compiled(closures.branch(arguments[0].as_test(), *operands[1:]))
    if operation.apply is None:
        tests = [argument.as_test() for argument in arguments]
        return _Compiled(closures.first_that_is(operation.form is Form.ANY, tests))
    apply, code = operation.apply, node.arguments[0].symbol
    if takes_candidates(node) and code and code.kind is Kind.CANDIDATES:
        return _Compiled(lambda values: apply(*values[code.id]))
    quickest = _shortcut(operation, operands) or apply
    return _Compiled(closures.call(quickest, operands, _recovery(node, options)))


def _leaf(node: Node) -> Operand:
    if symbol := node.symbol:
        key = symbol.id
        if symbol.kind is Kind.CANDIDATES:
            return lambda values: min(values[key])
        return itemgetter(key)
    if node.token.type is not TokenType.STRING:
        return written_number(node)
    text: Any = node.token.value
    return lambda _: text


def _shortcut(operation: Operation, operands: Sequence[Operand]) -> Callable[..., Decimal] | None:
    """A built-in that does the same for these operands, with no Python call around it."""
    last = operands[-1]
    if operation.name == "/" and isinstance(last, Decimal) and drop_guard_digits(last):
        return WORKING.divide
    if operation.name in ("MIN", "MAX") and len(operands) > 1:
        return min if operation.name == "MIN" else max
    return None


def _recovery(node: Node, options: Options) -> Recover:
    def recover(error: ArithmeticError) -> Decimal:
        if isinstance(error, arithmetic.UndefinedError):
            raise node.error("invalid-argument", str(error)) from None
        place = f'"{node.token.value}" at character {node.token.position + 1}'
        if not isinstance(error, ZeroDivisionError):
            message = f"The result of {place} is too large: it must be under 1e30."
            raise node.error("number-out-of-range", message) from None
        if not options.zero_on_division_by_zero:
            raise node.error("division-by-zero", f"Division by zero in {place}.") from None
        return ZERO

    return recover
