"""What a calculation needs to know of the buyer. None of it is part of a project's document."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from typing import Generic, Literal, TypeVar

Value = TypeVar("Value")
Source = Literal["customer", "group", "project"]


class Strategy(StrEnum):
    LOWEST = "lowest"
    HIGHEST = "highest"
    SORT_ORDER = "sort-order"
    ORIGINAL = "original"
    FORMULA = "formula"


@dataclass(frozen=True, slots=True)
class Override(Generic[Value]):
    """A setting, and whether the customer, its group or the project set it."""

    value: Value
    source: Source


@dataclass(frozen=True, slots=True)
class Entry:
    """A stored price that is meant for this buyer and this day. Formulas are JSON, as stored."""

    id: str
    code: str
    price: Decimal | None
    formula: str | None
    when: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Buyer:
    """A customer's terms for one project. With no `customer_id`, the terms for anyone."""

    customer_id: str | None = None
    tax_exempt: bool = False
    strategy: Override[Strategy] | None = None
    formula: Override[str] | None = None
    """As JSON: text or tokens."""
    entries: Sequence[Entry] = ()
    selections: Mapping[str, object] = field(default_factory=dict)
    variables: Mapping[str, object] = field(default_factory=dict)
    """With `selections`, what stands in for whatever a request leaves out."""


ANYONE = Buyer()
