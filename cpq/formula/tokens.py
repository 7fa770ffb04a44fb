"""Tokens: the numbers, names, operators and brackets that a formula is made of."""

from dataclasses import dataclass, field
from enum import StrEnum

from cpq.formula.errors import FormulaError

MAX_TOKENS = 5000
CONSTANTS = ("true", "false")


class TokenType(StrEnum):
    BLOCK = "block"
    NUMBER = "number"
    OPERATOR = "operator"
    PAREN = "paren"
    FUNCTION = "function"
    COMMA = "comma"
    STRING = "string"
    NAME = "name"
    MENTION = "mention"
    """`@Name` as typed. It becomes a BLOCK once its name is looked up, so it is never stored."""


@dataclass(frozen=True, slots=True)
class Token:
    type: TokenType
    value: str
    """For a block, its id."""
    spelling: str | None = None
    """How the author wrote it, where that is not the usual way: `max`, `'oak'`.

    For a block it is one of `BLOCK_SPELLINGS`, so that it outlives a rename.
    """
    space: str | None = None
    """The white space before it, where that is not the usual."""
    space_after: str = ""
    position: int = field(default=0, compare=False)


BLOCK_SPELLINGS = ("key", "$key", "#key", "id")


def too_many_tokens(position: int = 0) -> FormulaError:
    message = f"The formula is too long: it may have {MAX_TOKENS:,} tokens at most."
    return FormulaError("too-long", message, MAX_TOKENS, position)


def ends_value(token: Token | None) -> bool:
    """Whether an operator after this token has something on its left."""
    return (
        token is not None
        and token.type not in (TokenType.OPERATOR, TokenType.FUNCTION, TokenType.COMMA)
        and not (token.type is TokenType.PAREN and token.value == "(")
    )


def usual_space(before: list[Token], token: Token) -> str:
    """The space before `token` in the house style: `MAX(a, -b) * (c + 1)`."""
    if not before or token.type is TokenType.COMMA:
        return ""
    previous = before[-1]
    if previous.type is TokenType.FUNCTION:
        return ""
    if previous.type is TokenType.PAREN and previous.value == "(":
        return ""
    if token.type is TokenType.PAREN and token.value == ")":
        return ""
    is_sign = previous.type is TokenType.OPERATOR and not ends_value(
        before[-2] if len(before) > 1 else None
    )
    return "" if is_sign else " "


def quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
