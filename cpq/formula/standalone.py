"""A formula on its own, with no project: its names are whatever `evaluate` is given."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal, DecimalException
from typing import Literal

from cpq.errors import closest, quoted
from cpq.formula.arithmetic import truth
from cpq.formula.closures import Values
from cpq.formula.compiler import Options
from cpq.formula.names import fold, mention
from cpq.formula.numbers import as_result, if_ordinary, read_number
from cpq.formula.program import Source, compile_formula
from cpq.formula.scope import Kind, Symbol
from cpq.formula.token_json import tokens_to_json
from cpq.formula.tokens import Token, TokenType, quote
from cpq.formula.tree import Node


class Formula:
    """A formula, compiled once and evaluated any number of times, from any thread.

    >>> Formula("base * qty").evaluate({"base": Decimal("9.99"), "qty": 3})
    Decimal('29.97')
    """

    def __init__(
        self, source: Source, *, division_by_zero: Literal["error", "zero"] = "error"
    ) -> None:
        if division_by_zero not in ("error", "zero"):
            raise ValueError('division_by_zero must be "error" or "zero"')
        options = Options(zero_on_division_by_zero=division_by_zero == "zero")
        self._program = compile_formula(source, _OpenScope(), options)
        inputs: dict[str, tuple[Symbol, Callable[[object], object], Node]] = {}
        for node in self._program.tree.root.walk():
            if symbol := node.symbol:
                inputs.setdefault(symbol.id, (symbol, _READERS[symbol.kind], node))
        self._inputs = tuple(inputs.values())
        self._run = self._program.run
        is_plain = all(symbol.kind is Kind.NUMBER for symbol, _, _ in self._inputs)
        self._numbers = [(s.id, s.name) for s, _, _ in self._inputs] if is_plain else None

    @property
    def text(self) -> str:
        return self._program.text

    @property
    def tokens(self) -> list[dict[str, str]]:
        return tokens_to_json(self._program.tokens)

    @property
    def names(self) -> tuple[str, ...]:
        """The names that `evaluate` needs a value for."""
        return tuple(dict.fromkeys(symbol.name for symbol, _, _ in self._inputs))

    def evaluate(self, values: Mapping[str, object] | None = None) -> Decimal:
        """The formula's value, or a FormulaError.

        A price code's value may be a list of candidates. An option's is the chosen text,
        a list of them, or a mapping from each to its count.
        """
        given = values or {}
        if self._numbers is None:
            return as_result(self._run(self._read(given)))
        known: Values = {}
        try:  # as nearly always, Decimals or ints under the names as they are written
            for key, name in self._numbers:
                known[key] = number = if_ordinary(given.get(name))
                if not number.is_finite():
                    raise TypeError
        except (TypeError, DecimalException):
            known = self._read(given)
        return as_result(self._run(known))

    def _read(self, given: Mapping[str, object]) -> Values:
        known: Values = {}
        for symbol, read, node in self._inputs:
            name = symbol.name if symbol.name in given else _find(symbol.name, given, node)
            try:
                known[symbol.id] = read(given[name])
            except ValueError as error:
                raise node.error("invalid-value", f"{symbol.name}: {error}") from None
        return known

    def __repr__(self) -> str:
        return f"Formula({self.text!r})"


class _OpenScope:
    """A scope that accepts any name, as whatever its place in the formula calls for."""

    def bind(self, reference: Token, wanted: Kind) -> tuple[Symbol, Token]:
        symbol = Symbol(f"{wanted.name}:{reference.value}", reference.value, wanted)
        if reference.type is TokenType.MENTION:
            return symbol, replace(reference, type=TokenType.BLOCK, spelling=None)
        return symbol, reference

    def spell(self, block: Token) -> str:
        if block.spelling == "id":
            return f"@{{{block.value}}}"
        return f"@{quote(block.value)}" if " " in block.value else mention(block.value)


def _find(name: str, given: Mapping[str, object], node: Node) -> str:
    fitting = [key for key in given if fold(key) == fold(name)]
    if len(fitting) > 1:
        raise node.error("ambiguous-name", f"{quoted(name)} fits {' and '.join(fitting)}.")
    if not fitting:
        message = f"No value was given for {quoted(name)}."
        raise node.error("unknown-name", message, closest(name, given))
    return fitting[0]


def _read_number(value: object) -> Decimal:
    if isinstance(value, list | tuple):
        return min(_read_candidates(value))
    return truth(value) if isinstance(value, bool) else read_number(value)


def _read_candidates(value: object) -> list[Decimal]:
    candidates = value if isinstance(value, list | tuple) else [value]
    if not candidates:
        raise ValueError("Expected at least one candidate.")
    return [read_number(candidate) for candidate in candidates]


def _read_text(value: object) -> Mapping[str, int]:
    if value is not None and not isinstance(value, str):
        raise ValueError("Expected text.")
    return {unicodedata.normalize("NFC", value): 1} if value else {}


def _read_choices(value: object) -> Mapping[str, int]:
    if isinstance(value, list | tuple | set) and all(isinstance(item, str) for item in value):
        return dict.fromkeys(value, 1)
    if isinstance(value, Mapping) and all(type(n) is int and n >= 0 for n in value.values()):
        return +Counter(value)
    return _read_text(value)


_READERS: dict[Kind, Callable[[object], object]] = {
    Kind.NUMBER: _read_number,
    Kind.CANDIDATES: _read_candidates,
    Kind.ONE_CHOICE: _read_text,
    Kind.MANY_CHOICES: _read_choices,
    Kind.TEXT: _read_text,
}
