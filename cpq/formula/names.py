"""Resolves the names in a project's formulas: blocks by id, by name and by key."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from cpq.errors import closest, listed, quoted
from cpq.formula.errors import FormulaError
from cpq.formula.scope import Kind, Symbol
from cpq.formula.tokens import Token, TokenType, quote


def fold(name: str) -> str:
    """Normalize a name, so that letter case and the way of spacing do not matter."""
    return re.sub(r"\s", "_", unicodedata.normalize("NFC", name).casefold())


def mention(name: str) -> str:
    """Write a name as a formula refers to it: `@Base_Price`, or `@"Größe (cm)"` where it must."""
    bare = name.replace(" ", "_")
    return f"@{bare}" if re.fullmatch(r"\w+", bare) else f"@{quote(name)}"


class Names:
    def __init__(self, symbols: Iterable[Symbol]) -> None:
        self._by_id = {symbol.id: symbol for symbol in symbols}
        self._by_key = {fold(s.key): s for s in self._by_id.values() if s.key}
        self._by_name: dict[str, list[Symbol]] = defaultdict(list)
        for symbol in self._by_id.values():
            self._by_name[fold(symbol.name)].append(symbol)

    def bind(self, reference: Token, wanted: Kind) -> tuple[Symbol, Token]:
        spelling = reference.spelling
        if reference.type is TokenType.BLOCK:
            symbol = self._by_id.get(reference.value)
        elif reference.type is TokenType.NAME:
            symbol = self._by_key.get(fold(reference.value))
            spelling = f"{(spelling or '').removesuffix(reference.value)}key"
        else:
            symbol, spelling = self._named(reference.value, wanted), None
        if symbol is None:
            raise self._unknown(reference)
        if spelling != "id" and not symbol.key:
            spelling = None
        if spelling == "id" and self._is_ambiguous(symbol):
            spelling = None  # by id is then its usual spelling
        return symbol, replace(reference, type=TokenType.BLOCK, value=symbol.id, spelling=spelling)

    def spell(self, block: Token) -> str:
        symbol = self._by_id.get(block.value)
        if symbol and symbol.key and block.spelling and block.spelling.endswith("key"):
            return block.spelling.removesuffix("key") + symbol.key
        if not symbol or block.spelling == "id" or self._is_ambiguous(symbol):
            return f"@{{{block.value}}}"
        return mention(symbol.name)

    def _fitting(self, name: str, wanted: Kind) -> list[Symbol]:
        named = self._by_name.get(fold(name), [])
        # A block of the wrong kind is still found, for the binder to say how to use it.
        return [symbol for symbol in named if symbol.kind.is_option == wanted.is_option] or named

    def _is_ambiguous(self, symbol: Symbol) -> bool:
        return len(self._fitting(symbol.name, symbol.kind)) > 1

    def _named(self, name: str, wanted: Kind) -> Symbol | None:
        fitting = self._fitting(name, wanted)
        if len(fitting) > 1:
            both = listed(f"{quoted(symbol.name)} (@{{{symbol.id}}})" for symbol in fitting)
            message = f"{mention(name)} fits {both}. Rename one, or write the form in brackets."
            raise FormulaError("ambiguous-name", message)
        return fitting[0] if fitting else None

    def _unknown(self, reference: Token) -> FormulaError:
        if reference.type is TokenType.BLOCK:
            message = f"There is no block with the id {quoted(reference.value)}."
            return FormulaError("unknown-name", message)
        mentions = {fold(s.name): mention(s.name) for s in self._by_id.values()}
        keys = {folded: str(symbol.key) for folded, symbol in self._by_key.items()}
        is_key = reference.type is TokenType.NAME
        spellings = mentions | keys if is_key else keys | mentions
        near = closest(fold(reference.value), spellings)
        message = f"There is no {'variable' if is_key else 'block'} {quoted(reference.value)}."
        return FormulaError("unknown-name", message, suggestion=near and spellings[near])
