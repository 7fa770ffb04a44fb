"""Splits a formula's text into tokens."""

import re
from dataclasses import replace

from cpq.errors import quoted
from cpq.formula.errors import FormulaError
from cpq.formula.numbers import UNSIGNED_NUMBER
from cpq.formula.tokens import (
    CONSTANTS,
    MAX_TOKENS,
    Token,
    TokenType,
    quote,
    too_many_tokens,
    usual_space,
)

SPACE = re.compile(r"[\s\u200b\ufeff]*+")
KEY = r"[^\W\d]\w*+"

_PASTED = {"×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "≠": "!="}
_QUOTES = "\"'“”„‘’‚"
_STRING = r"""
    "(?:[^"\\]|\\.)*+" | '(?:[^'\\]|\\.)*+'
    | [“”„](?:[^“”"\\]|\\.)*+[“”"] | [‘’‚](?:[^‘’'\\]|\\.)*+[‘’']
"""
_TOKEN = re.compile(
    rf"""
    (?P<number>{UNSIGNED_NUMBER})
    | (?P<function>{KEY})(?={SPACE.pattern}\()
    | (?P<name>[$\#]?{KEY})
    | (?P<block>@\{{[^{{}}]++\}})
    | (?P<mention>@(?:\w++|{_STRING}))
    | (?P<string>{_STRING})
    | (?P<operator>\|\||&&|[=!<>]=|<>|[-+*/%^<>=!?:{"".join(_PASTED)}])
    | (?P<paren>[()])
    | (?P<comma>,)
    """,
    re.VERBOSE | re.DOTALL,
)
_LEADING_EQUALS = re.compile(rf"{SPACE.pattern}=(?!=){SPACE.pattern}")
_HINTS = {
    ";": "Separate a function's arguments with commas.",
    "&": 'Write && for "and".',
    "|": 'Write || for "or".',
    "@": "Write a block's name straight after it, as in @Base_Price.",
    **dict.fromkeys("[]{}", "Use round brackets."),
    **dict.fromkeys("$€£¥", "Write amounts without a currency sign."),
}


def tokenize(text: str) -> list[Token]:
    tokens: list[Token] = []
    equals = _LEADING_EQUALS.match(text)
    end = equals.end() if equals else 0
    while (start := _skip_space(text, end)) < len(text):
        if len(tokens) == MAX_TOKENS:
            raise too_many_tokens(start)
        match = _TOKEN.match(text, start)
        if not match:
            raise _unreadable(text, start).at(len(tokens), start)
        token = _read(TokenType(str(match.lastgroup)), match[0], start)
        space = text[end:start]
        tokens.append(token if space == usual_space(tokens, token) else replace(token, space=space))
        end = match.end()
    if tokens and end < len(text):
        tokens[-1] = replace(tokens[-1], space_after=text[end:])
    return tokens


def read_token(text: str) -> Token | None:
    """The one token that `text` spells, if it spells exactly one."""
    match = _TOKEN.fullmatch(text)
    return _read(TokenType(str(match.lastgroup)), text, 0) if match else None


def _skip_space(text: str, start: int) -> int:
    match = SPACE.match(text, start)
    return match.end() if match else start


def _read(kind: TokenType, written: str, position: int) -> Token:
    value = usual = written
    match kind:
        case TokenType.BLOCK:
            return Token(kind, written[2:-1], "id", position=position)
        case TokenType.MENTION:
            name = _unquote(written[1:]) if written[1] in _QUOTES else written[1:]
            return Token(kind, name, written, position=position)
        case TokenType.STRING:
            value = _unquote(written)
            usual = quote(value)
        case TokenType.FUNCTION:
            value = usual = written.upper()
        case TokenType.OPERATOR:
            value = usual = _PASTED.get(written, written)
        case TokenType.NAME:
            is_constant = written.lower() in CONSTANTS
            value = usual = written.lower() if is_constant else written.lstrip("$#")
    return Token(kind, value, None if written == usual else written, position=position)


def _unquote(written: str) -> str:
    return re.sub(rf"\\([\\{_QUOTES}])", r"\1", written[1:-1])


def _unreadable(text: str, start: int) -> FormulaError:
    character = text[start]
    if text[start : start + 2].removeprefix("@")[:1] in tuple(_QUOTES):
        return FormulaError("unclosed-quote", "This quote is never closed. Add the closing quote.")
    shown = quoted(character) if character.isprintable() else f"U+{ord(character):04X}"
    hint = _HINTS.get(character, "Remove it.")
    return FormulaError("unexpected-character", f"{shown} has no meaning here. {hint}")
