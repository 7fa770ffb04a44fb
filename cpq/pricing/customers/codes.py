"""Price codes, and the scope of the formulas that may name them."""

import re
from collections.abc import Iterable, Mapping

from cpq.errors import closest, quoted
from cpq.formula.errors import FormulaError
from cpq.formula.lexer import KEY
from cpq.formula.names import Names, fold
from cpq.formula.scope import Kind, Symbol
from cpq.formula.tokens import CONSTANTS, Token, TokenType

ORIG_PRICE = "orig_price"
STANDARD_CODES = ("customer_price", "pricelist", "special_price", "tier_price")
CODE_RULE = (
    "{} cannot be a price code. Use letters, digits and _, and do not start with a digit. "
    "orig_price is the project's own price, and cannot be set."
)


def code_id(code: str) -> str:
    """A price code's id, the same for every spelling. Its slash keeps it apart from blocks' ids."""
    return "/" + fold(code).replace("_", "")


ORIG_PRICE_ID = code_id(ORIG_PRICE)


def is_code_id(key: str) -> bool:
    return key.startswith("/")


def can_be_code(name: str) -> bool:
    is_name = len(name) <= 100 and re.fullmatch(KEY, name) and fold(name) not in CONSTANTS
    return bool(is_name) and code_id(name) not in ("/", ORIG_PRICE_ID)


def by_id(codes: Iterable[str]) -> dict[str, str]:
    """Each code's first spelling, by its id."""
    spellings: dict[str, str] = {}
    for code in codes:
        spellings.setdefault(code_id(code), code)
    return spellings


class CodeScope:
    """A project's names and, for the bare names that are no variable's, price codes."""

    def __init__(
        self, names: Names, keys: Mapping[str, str], codes: Mapping[str, str] | None
    ) -> None:
        self._names = names
        self._keys = keys
        """Each variable's key, by each folded key that it answers to."""
        self._codes = codes
        """By id. None where any name may be a code."""

    def bind(self, reference: Token, wanted: Kind) -> tuple[Symbol, Token]:
        name = reference.value
        if reference.type is TokenType.NAME and (key := self._keys.get(fold(name))):
            if fold(key) != fold(name):
                reference = Token(TokenType.NAME, key, space=reference.space)
        elif reference.type is TokenType.NAME and reference.spelling is None:
            self._refuse_unknown(name)
            return Symbol(code_id(name), name, Kind.CANDIDATES), reference
        return self._names.bind(reference, wanted)

    def spell(self, block: Token) -> str:
        return self._names.spell(block)

    def _refuse_unknown(self, name: str) -> None:
        if self._codes is None or code_id(name) in (*self._codes, ORIG_PRICE_ID):
            return
        near = closest(name, [ORIG_PRICE, *self._codes.values(), *self._keys.values()])
        message = f"There is no variable or price code {quoted(name)} that can be used here."
        raise FormulaError("unknown-name", message, suggestion=near)
