"""Tree -> closures. Each node becomes a function from the symbols' values to a Decimal."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from cpq.errors import CpqError
from cpq.formula import arithmetic
from cpq.formula.binder import takes_candidates, text_comparison, written_number
from cpq.formula.numbers import ONE, ZERO, settle
from cpq.formula.operations import Form
from cpq.formula.scope import Kind
from cpq.formula.tokens import TokenType
from cpq.formula.tree import Node, Tree

Values = dict[Any, Any]
"""By symbol id, each symbol's value. A run also leaves values here, by node."""
Run = Callable[[Values], Decimal]
_Recover = Callable[[ArithmeticError], Decimal]

_MAX_CALL_DEPTH = 32


@dataclass(frozen=True, slots=True)
class Options:
    zero_on_division_by_zero: bool = False
    traced: bool = False
    """Whether a run leaves the value of every node that it reaches."""


def compile_tree(tree: Tree, options: Options) -> Run:
    runs: dict[Node, Run] = {}
    depths: dict[Node, int] = {}
    ahead: list[tuple[Node, Run]] = []
    for node in tree.nodes:
        run = _compile_node(node, [runs.pop(child) for child in node.arguments], options)
        depths[node] = 1 + max((depths[child] for child in node.arguments), default=0)
        if depths[node] == _MAX_CALL_DEPTH:
            ahead.append((node, run))
            run, depths[node] = _recall(node), 1
        elif options.traced:
            run = _traced(node, run)
        runs[node] = run
    return _run_ahead(ahead, runs[tree.root]) if ahead else runs[tree.root]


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


def _compile_node(node: Node, arguments: list[Run], options: Options) -> Run:
    operation = node.operation
    if operation is None:
        return _leaf(node)
    if comparison := text_comparison(node):
        option, text = map(_leaf, comparison)
        compare = arithmetic.has if operation.name == "==" else arithmetic.lacks
        return _call(compare, [option, text], _recovery(node, options))
    if operation.apply is None:
        if operation.form is Form.BRANCH:
            return _branch(*arguments)
        return _first_that_is(operation.form is Form.ANY, arguments)
    apply, code = operation.apply, node.arguments[0].symbol
    if takes_candidates(node) and code and code.kind is Kind.CANDIDATES:
        return lambda values: apply(*values[code.id])
    return _call(apply, arguments, _recovery(node, options))


def _leaf(node: Node) -> Run:
    if symbol := node.symbol:
        key = symbol.id
        if symbol.kind is Kind.CANDIDATES:
            return lambda values: min(values[key])
        return lambda values: values[key]
    constant: Any = (
        node.token.value if node.token.type is TokenType.STRING else written_number(node)
    )
    return lambda _: constant


def _call(apply: Callable[..., Decimal], arguments: Sequence[Run], recover: _Recover) -> Run:
    if len(arguments) == 2:
        left, right = arguments

        def run_binary(values: Values) -> Decimal:
            try:
                return apply(left(values), right(values))
            except ArithmeticError as error:
                return recover(error)

        return run_binary

    def run(values: Values) -> Decimal:
        try:
            return apply(*[argument(values) for argument in arguments])
        except ArithmeticError as error:
            return recover(error)

    return run


def _branch(condition: Run, then: Run, otherwise: Run = lambda _: ZERO) -> Run:
    return lambda values: then(values) if settle(condition(values)) else otherwise(values)


def _first_that_is(decisive: bool, conditions: Sequence[Run]) -> Run:
    found, not_found = (ONE, ZERO) if decisive else (ZERO, ONE)

    def run(values: Values) -> Decimal:
        for condition in conditions:
            if bool(settle(condition(values))) is decisive:
                return found
        return not_found

    return run


def _recovery(node: Node, options: Options) -> _Recover:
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
