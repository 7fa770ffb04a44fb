"""What every refusal is made of, in the library and over HTTP alike."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing that is wrong, and where."""

    code: str
    path: str
    message: str
    facts: Mapping[str, Any] = field(default_factory=dict)
    """Extra fields for programs, such as `nearest` or `tokenIndex`."""

    def to_json(self) -> dict[str, Any]:
        return {"code": self.code, "path": self.path, "message": self.message, **self.facts}


class CpqError(Exception):
    """The base of every error that cpq raises on purpose."""

    def __init__(self, code: str, message: str, faults: Iterable[Fault] = ()) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.faults = tuple(faults)

    def to_json(self) -> dict[str, Any]:
        details = [fault.to_json() for fault in self.faults]
        return {"code": self.code, "message": self.message, "details": details}


class InvalidInputError(CpqError):
    """Input with one or more faults, which are all reported together."""

    def __init__(self, *faults: Fault) -> None:
        first, more = faults[0], len(faults) - 1
        message = f"{first.message} (and {more} more)" if more else first.message
        super().__init__(first.code, message, faults)


class ConflictError(CpqError):
    """A change that is sound in itself but clashes with what is already there."""


class NotFoundError(CpqError):
    def __init__(self, message: str) -> None:
        super().__init__("not-found", message)


class RateLimitError(CpqError):
    def __init__(self, what: str, seconds: int) -> None:
        super().__init__("rate-limited", f"Too many {what}. Try again in {seconds} seconds.")
        self.seconds = seconds


def quoted(text: object) -> str:
    """A user's text as a message shows it: in quotes, and short."""
    shown = str(text).encode(errors="replace").decode()
    return f'"{shown}"' if len(shown) <= 80 else f'"{shown[:77]}..."'


def listed(items: Iterable[str], last: str = "and", most: int = 8) -> str:
    names = list(items)
    if len(names) > most:
        return f"{', '.join(names[:most])} {last} {len(names) - most} more"
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a slip for."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name[:100].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, or nothing where no name is near."""
    near = closest(name, known)
    return f" Did you mean {quoted(near)}?" if near else ""
