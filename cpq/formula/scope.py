"""The interface by which a formula learns what its names stand for."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from cpq.formula.tokens import Token


class Kind(Enum):
    """The kind of value that a symbol has while a formula runs."""

    NUMBER = auto()
    """A Decimal."""
    CANDIDATES = auto()
    """One or more Decimals."""
    ONE_CHOICE = auto()
    """Like every option, a mapping from what is chosen to its count."""
    MANY_CHOICES = auto()
    TEXT = auto()

    @property
    def is_option(self) -> bool:
        return self not in (Kind.NUMBER, Kind.CANDIDATES)


@dataclass(frozen=True, slots=True)
class Symbol:
    id: str
    """The key of its value among the values that a formula runs on."""
    name: str
    kind: Kind = Kind.NUMBER
    key: str | None = None
    """A variable's bare name."""
    offers: Collection[str] | None = None
    """An option's values; None where any text will do."""


class Scope(Protocol):
    def bind(self, reference: Token, wanted: Kind) -> tuple[Symbol, Token]:
        """What `reference` means where a `wanted` is needed, and the token to store for it."""

    def spell(self, block: Token) -> str:
        """Text that `bind` reads as this block."""
