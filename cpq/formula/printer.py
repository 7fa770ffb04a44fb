"""Prints a formula's tokens as text."""

from collections.abc import Iterable
from dataclasses import replace

from cpq.formula.names import mention
from cpq.formula.scope import Scope
from cpq.formula.tokens import Token, TokenType, quote, usual_space


def lay_out(tokens: Iterable[Token], scope: Scope) -> tuple[str, list[Token]]:
    """The formula's text, and its tokens with their positions in that text."""
    text = ""
    placed: list[Token] = []
    for token in tokens:
        text += usual_space(placed, token) if token.space is None else token.space
        placed.append(replace(token, position=len(text)))
        text += _spell(token, scope)
    return (text + placed[-1].space_after if placed else ""), placed


def _spell(token: Token, scope: Scope) -> str:
    if token.type is TokenType.BLOCK:
        return scope.spell(token)
    if token.spelling is not None:
        return token.spelling
    if token.type is TokenType.MENTION:
        return mention(token.value)
    return quote(token.value) if token.type is TokenType.STRING else token.value
