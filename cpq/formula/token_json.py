"""Converts tokens to and from the JSON that documents store."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from cpq.errors import listed, quoted
from cpq.formula.errors import FormulaError
from cpq.formula.lexer import KEY, SPACE, read_token
from cpq.formula.tokens import BLOCK_SPELLINGS, MAX_TOKENS, Token, TokenType, too_many_tokens

STORED_TYPES = [kind.value for kind in TokenType if kind is not TokenType.MENTION]


def tokens_to_json(tokens: Iterable[Token]) -> list[dict[str, str]]:
    return [_to_json(token) for token in tokens]


def _to_json(token: Token) -> dict[str, str]:
    item = {"type": token.type.value}
    if token.type is not TokenType.COMMA:
        item["blockId" if token.type is TokenType.BLOCK else "value"] = token.value
    if token.spelling is not None:
        item["spelling"] = token.spelling
    if token.space is not None:
        item["space"] = token.space
    if token.space_after:
        item["spaceAfter"] = token.space_after
    return item


def tokens_from_json(items: Sequence[object]) -> list[Token]:
    if len(items) > MAX_TOKENS:
        raise too_many_tokens()
    tokens = []
    for index, item in enumerate(items):
        try:
            tokens.append(_from_json(item))
        except FormulaError as error:
            raise error.at(index, 0) from None
    tokens = _split_signs(tokens)
    if len(tokens) > MAX_TOKENS:
        raise too_many_tokens()
    return tokens


def _from_json(item: object) -> Token:
    if not isinstance(item, Mapping) or item.get("type") not in list(TokenType):
        raise _invalid(f'A token is an object whose "type" is {listed(STORED_TYPES, "or")}.')
    kind = TokenType(item["type"])
    field = "blockId" if kind is TokenType.BLOCK else "value"
    value = "," if kind is TokenType.COMMA else item.get(field)
    if kind is TokenType.NUMBER and type(value) in (int, float, Decimal):
        value = str(value)
    if not isinstance(value, str):
        raise _invalid(f'A token of type "{kind}" needs "{field}", as text.')
    token = _checked(kind, value)
    space, space_after = _space(item.get("space")), _space(item.get("spaceAfter"))
    spelling = _spelling(token, item.get("spelling", token.spelling))
    return Token(kind, token.value, spelling, space, space_after or "")


def _checked(kind: TokenType, value: str) -> Token:
    if kind in (TokenType.BLOCK, TokenType.MENTION, TokenType.STRING):
        return Token(kind, value)
    if kind is TokenType.FUNCTION and re.fullmatch(KEY, value):
        return Token(kind, value.upper())
    sign = value[0] if kind is TokenType.NUMBER and value.startswith(("-", "+")) else ""
    token = read_token(value.removeprefix(sign))
    if token is None or token.type is not kind:
        has_decimal_comma = kind is TokenType.NUMBER and "," in value
        hint = " Write it with a decimal point." if has_decimal_comma else ""
        raise _invalid(f"{quoted(value)} is not a valid {kind}.{hint}")
    return replace(token, value=sign + token.value)


def _space(space: object) -> str | None:
    if space is None or (isinstance(space, str) and SPACE.fullmatch(space)):
        return space
    raise _invalid("A token's spacing may hold white space only.")


def _spelling(token: Token, spelling: object) -> str | None:
    """Keep a spelling only while it still spells the token: the text must never mislead."""
    if not isinstance(spelling, str):
        return None
    if token.type is TokenType.BLOCK:
        return spelling if spelling in BLOCK_SPELLINGS else None
    if token.type is TokenType.FUNCTION:
        return spelling if spelling != token.value == spelling.upper() else None
    spelled = read_token(spelling)
    is_same = spelled and (spelled.type, spelled.value) == (token.type, token.value)
    return spelled.spelling if spelled and is_same else None


def _split_signs(tokens: list[Token]) -> list[Token]:
    """Split -5 into two tokens, bracketed before a power, as text has no signed numbers."""
    split = []
    for index, token in enumerate(tokens):
        if token.type is not TokenType.NUMBER or token.value[0] not in "+-":
            split.append(token)
            continue
        parts = [Token(TokenType.OPERATOR, token.value[0]), Token(token.type, token.value[1:])]
        if [after.value for after in tokens[index + 1 : index + 2]] == ["^"]:
            parts = [Token(TokenType.PAREN, "("), *parts, Token(TokenType.PAREN, ")")]
        split += parts
    return split


def _invalid(message: str) -> FormulaError:
    return FormulaError("invalid-token", message)
