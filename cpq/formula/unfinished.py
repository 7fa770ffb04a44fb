"""Tokens for a formula that is still being written, and so may not parse."""

from contextlib import suppress

from cpq.formula.errors import FormulaError
from cpq.formula.functions import FUNCTIONS
from cpq.formula.lexer import tokenize
from cpq.formula.operations import Form
from cpq.formula.scope import Kind, Scope
from cpq.formula.tokens import CONSTANTS, Token, TokenType

_TAKE_OPTIONS = {name for name, function in FUNCTIONS.items() if function.form is Form.OPTION}


def draft_tokens(text: str, scope: Scope) -> list[Token]:
    """Names that can be found become blocks, and the others stay as typed."""
    tokens = tokenize(text)
    for index, token in enumerate(tokens):
        is_name = token.type is TokenType.NAME and token.value not in CONSTANTS
        if is_name or token.type is TokenType.MENTION:
            with suppress(FormulaError):
                tokens[index] = scope.bind(token, _wanted(tokens, index))[1]
    return tokens


def _wanted(tokens: list[Token], index: int) -> Kind:
    """Tell from a reference's neighbours whether an option is meant, as there is no tree yet."""
    for step in (-1, 1):
        if 0 <= index + 2 * step < len(tokens):
            near, far = tokens[index + step], tokens[index + 2 * step]
            is_compared = far.type is TokenType.STRING and near.value in ("==", "=", "!=", "<>")
            if is_compared or (step < 0 and far.value in _TAKE_OPTIONS):
                return Kind.ONE_CHOICE
    return Kind.NUMBER
