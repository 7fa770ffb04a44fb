"""Option blocks: what a shopper picks, ticks, counts or types."""

import unicodedata
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Unpack

from cpq.errors import Facts, Fault, did_you_mean, listed, quoted
from cpq.formula.numbers import NumberError, read_number
from cpq.formula.scope import Kind
from cpq.pricing.outcomes import RefusedError

Choice = Mapping[str, int]
"""How many of each value are chosen. Typed text is one value; nothing chosen is empty."""

DEFAULT_MAX_LENGTH = 1000


class OptionType(StrEnum):
    DROPDOWN = "dropdown"
    SELECT_MATERIAL = "select-material"
    TOGGLE_SWITCH = "toggle-switch"
    CAROUSEL = "carousel"
    CHECKBOX = "checkbox"
    MODULAR = "modular"
    TEXT_INPUT = "text-input"

    @property
    def kind(self) -> Kind:
        return _KINDS.get(self, Kind.ONE_CHOICE)


_KINDS = {
    OptionType.CHECKBOX: Kind.MANY_CHOICES,
    OptionType.MODULAR: Kind.MANY_CHOICES,
    OptionType.TEXT_INPUT: Kind.TEXT,
}
_MEASURED = (OptionType.MODULAR, OptionType.TEXT_INPUT)
SELECTION_MAPS = {
    OptionType.DROPDOWN: "dropdownSelections",
    OptionType.SELECT_MATERIAL: "selectMaterialSelections",
    OptionType.TOGGLE_SWITCH: "toggleSwitchSelections",
    OptionType.CAROUSEL: "carouselSelections",
    OptionType.CHECKBOX: "checkboxSelections",
    OptionType.MODULAR: "modularSelections",
    OptionType.TEXT_INPUT: "textSelections",
}
TYPES_BY_MAP = {name: option_type for option_type, name in SELECTION_MAPS.items()}


@dataclass(frozen=True, slots=True, kw_only=True)
class Variant:
    value: str
    label: str
    description: str | None = None
    color: str | None = None
    image_url: str | None = None
    max_count: int | None = None
    private: bool = False


@dataclass(frozen=True, kw_only=True)
class Option:
    id: str
    type: OptionType
    name: str
    description: str | None = None
    required: bool = False
    variants: Mapping[str, Variant]
    default: Choice | None = None
    max_length: int = DEFAULT_MAX_LENGTH

    @property
    def path(self) -> str:
        return f"selections.{SELECTION_MAPS[self.type]}.{self.id}"

    def fault(self, code: str, message: str, **facts: Unpack[Facts]) -> Fault:
        return Fault(code, self.path, message, {"blockId": self.id, **facts})

    @cached_property
    def private_values(self) -> frozenset[str]:
        return frozenset(value for value, variant in self.variants.items() if variant.private)

    @cached_property
    def for_shoppers(self) -> "Option":
        """As if its private variants were not there."""
        public = {value: variant for value, variant in self.variants.items() if not variant.private}
        default = {v: n for v, n in (self.default or {}).items() if v not in self.private_values}
        return replace(self, variants=public, default=default or None)

    def label(self, value: str) -> str:
        return self.variants[value].label if value in self.variants else value

    def read(self, sent: object, hidden: Container[object] = ()) -> Choice:
        """Check what was sent. Hidden values pass unchecked, as they are about to be dropped."""
        try:
            choice = read_choice(self.type, sent)
        except ValueError as error:
            raise RefusedError(self.fault("invalid-value", f"{self.name}: {error}")) from None
        if self.type not in _MEASURED and choice.keys() <= self.variants.keys():
            return choice
        checked = (self._check(value, n) for value, n in choice.items() if value not in hidden)
        if faults := [fault for fault in checked if fault]:
            raise RefusedError(*faults)
        return choice

    def _check(self, value: str, count: int) -> Fault | None:
        if self.type is OptionType.TEXT_INPUT:
            is_too_long = len(value) > self.max_length
            message = f"{self.name} may have {self.max_length} characters at most."
            return self.fault("too-long", message, maximum=self.max_length) if is_too_long else None
        variant = self.variants.get(value)
        if variant is None:
            offer = listed(map(quoted, self.variants), "or") or "nothing"
            hint = did_you_mean(value, self.variants) or f" It offers {offer}."
            return self.fault("not-offered", f"{self.name} does not offer {quoted(value)}.{hint}")
        if variant.max_count is not None and count > variant.max_count:
            message = f"{self.name}: at most {variant.max_count} of {variant.label} can be chosen."
            return self.fault(
                "out-of-range", message, label=variant.label, maximum=variant.max_count
            )
        return None

    def fallback(self, unavailable: Container[object]) -> Choice:
        """What is chosen when nothing usable was sent."""
        if self.default:
            default = {value: n for value, n in self.default.items() if value not in unavailable}
            if default:
                return default
        elif self.required:
            return {}
        for value in self.variants if self.type.kind is Kind.ONE_CHOICE else ():
            if value not in unavailable:
                return {value: 1}
        return {}

    def as_sent(self, choice: Choice) -> object:
        """The choice in the shape that a request gives it."""
        if self.type is OptionType.MODULAR:
            return dict(choice)
        if self.type is OptionType.CHECKBOX:
            return list(choice)
        return next(iter(choice), "" if self.type is OptionType.TEXT_INPUT else None)


def read_choice(option_type: OptionType, sent: object) -> Choice:
    """Read the shape that a type of option is sent in, or raise ValueError."""
    if option_type is OptionType.CHECKBOX:
        if not isinstance(sent, list | tuple | set | frozenset):
            raise ValueError("Expected a list of the ticked values.")
        return dict.fromkeys(map(read_value, sent), 1)
    if option_type is OptionType.MODULAR:
        if not isinstance(sent, Mapping):
            raise ValueError("Expected an object with a count for each value.")
        counts = {read_value(value): _read_count(count) for value, count in sent.items()}
        return {value: count for value, count in counts.items() if count}
    if option_type is OptionType.TEXT_INPUT:
        if not isinstance(sent, str):
            raise ValueError("Expected text.")
        # One letter counts once, however the keyboard composed it.
        return {unicodedata.normalize("NFC", sent): 1} if sent.strip() else {}
    return {read_value(sent): 1}


def read_value(value: object) -> str:
    """A variant's value. It is text, though 600 may stand for "600" and true for "true"."""
    if isinstance(value, str):
        if not value.isascii() and value.encode(errors="ignore").decode() != value:
            raise ValueError("Holds a character that is not text.")
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | Decimal | float):
        return str(read_number(value))
    raise ValueError("Expected one value, as text.")


def _read_count(sent: object) -> int:
    try:
        count = read_number(sent)
    except NumberError as error:
        raise ValueError(f"A count must be a whole number. {error}") from None
    if count < 0 or count != int(count):
        raise ValueError(f"A count must be a whole number, 0 or more, not {count}.")
    return int(count)
