"""Turns the names in a file into labels for people and into keys for formulas."""

import re
import unicodedata
from collections.abc import Callable, Container, Iterable

from cpq.exchange.pricing2yaml.context import MAX_NAME
from cpq.formula.names import fold
from cpq.formula.tokens import CONSTANTS
from cpq.pricing.customers.codes import ORIG_PRICE_ID, STANDARD_CODES, code_id

PLAN, ADD_ONS, USERS = "plan", "addOns", "users"
PLAN_NAME, ADD_ONS_NAME = "Plan", "Add-ons"
SHORTEST_NAME = 3
"""In characters. Other tools refuse a file that has a shorter one."""

_WORD_BREAK = re.compile(
    r"[_\s]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[a-z]{2})(?=\d)|(?<=\d)(?=[A-Z])"
)
_RESERVED = {ORIG_PRICE_ID, *map(code_id, (*STANDARD_CODES, *CONSTANTS))}


def title(name: str) -> str:
    """BUSINESS_PLUS -> Business Plus, and extraSSOSeats -> Extra SSO Seats."""
    return _spaced(name, str.capitalize)


def phrase(name: str) -> str:
    """extraSSOSeats -> Extra SSO seats."""
    return _spaced(name, str.lower)


def _spaced(name: str, recase: Callable[[str], str]) -> str:
    if " " in name and not name.isupper():
        return name  # it is written for people already
    words = filter(None, _WORD_BREAK.split(name))
    text = " ".join(w if w[:2].isupper() and not name.isupper() else recase(w) for w in words)
    return (text[:1].upper() + text[1:])[:MAX_NAME] or name


def unused_name(name: str, taken: Container[str]) -> str:
    """The name, with as many underscores after it as make it long enough and unlike the others."""
    name = name.strip().ljust(SHORTEST_NAME, "_")
    while name in taken:
        name += "_"
    return name


def is_per_user(unit: str | None) -> bool:
    return re.match(r"user\s*/", unit or "", re.I) is not None


class Keys:
    """Gives out variable keys, each valid and unlike the others in more than letter case."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(map(fold, taken))

    def new(self, name: str) -> str:
        stem = re.sub(r"^(?=\d)", "n", re.sub(r"\W", "_", unicodedata.normalize("NFC", name)))[:80]
        key, number = stem, 1
        while fold(key) in self._taken or code_id(key) in _RESERVED:
            number += 1
            key = f"{stem}_{number}"
        self._taken.add(fold(key))
        return key
