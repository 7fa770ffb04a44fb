"""The engine's entry point: compiles text or tokens into a program that can be run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from cpq.formula.binder import bind
from cpq.formula.closures import Run
from cpq.formula.compiler import Options, compile_tree
from cpq.formula.lexer import tokenize
from cpq.formula.operations import Form
from cpq.formula.parser import parse
from cpq.formula.printer import lay_out
from cpq.formula.scope import Scope
from cpq.formula.token_json import tokens_from_json
from cpq.formula.tokens import Token
from cpq.formula.tree import Node, Tree

Source = str | Sequence[object]
"""A formula as text, or as JSON tokens."""


@dataclass(frozen=True, slots=True)
class Program:
    tokens: tuple[Token, ...]
    text: str
    tree: Tree
    run: Run
    """Returns all working digits, for other formulas to go on with. See `as_result`."""
    reads: tuple[str, ...]
    """The ids of the symbols that it mentions, from left to right."""
    always_reads: tuple[str, ...]
    """Those that it needs whichever way its conditions turn out."""


def read_tokens(source: Source, scope: Scope) -> list[Token]:
    if isinstance(source, str):
        return tokenize(source)
    return lay_out(tokens_from_json(source), scope)[1]


def compile_formula(source: Source, scope: Scope, options: Options) -> Program:
    tokens = read_tokens(source, scope)
    tree = parse(tokens)
    bind(tree, scope)
    for node in tree.nodes:
        tokens[node.index] = node.token
    return Program(
        tokens=tuple(tokens),
        text=lay_out(tokens, scope)[0],
        tree=tree,
        run=compile_tree(tree, options),
        reads=symbol_ids(tree.root.walk()),
        always_reads=symbol_ids(tree.root.walk(_unconditional_arguments)),
    )


def symbol_ids(nodes: Iterable[Node]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(node.symbol.id for node in nodes if node.symbol))


def _unconditional_arguments(node: Node) -> Sequence[Node]:
    is_lazy = node.operation and node.operation.form in (Form.BRANCH, Form.ALL, Form.ANY)
    return node.arguments[:1] if is_lazy else node.arguments
