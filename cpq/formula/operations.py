"""The record that describes an operator or a function to the parser and the compiler."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto


class Form(Enum):
    """How an operation takes its arguments, which is all the compiler needs to know of it."""

    NUMBERS = auto()
    BRANCH = auto()
    """A condition, then only the branch that it picks."""
    ALL = auto()
    """Conditions, up to the first false one."""
    ANY = auto()
    """Conditions, up to the first true one."""
    CANDIDATES = auto()
    """Every candidate of one price code."""
    OPTION = auto()
    """What is chosen in an option, and perhaps one of its values."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Operation:
    name: str
    summary: str
    example: str
    apply: Callable[..., Decimal] | None = None
    """None for a comparison, and where the form says it all."""
    holds: Callable[[Decimal, Decimal], bool] | None = None
    """What a comparison asks of its operands, once their guard digits are dropped."""
    form: Form = Form.NUMBERS
    carries: int | None = None
    """How many leading arguments pass their amount into the result; None for all.

    The others are conditions, divisors or settings.
    """
