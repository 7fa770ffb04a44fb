"""The errors that cpq raises, their JSON, and helpers that word their messages."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from typing import Annotated, TypedDict

from msgspec import Meta

from cpq.records import named


class AnswerChoice(TypedDict):
    value: str
    label: str


@named("Question")
class QuestionJson(TypedDict):
    """What must be answered before a price list can be imported."""

    id: str
    text: str
    choices: list[AnswerChoice]


class Facts(TypedDict, total=False):
    """Every extra field that a fault can have, for programs to act on."""

    blockId: str
    nearest: Annotated[list[Decimal], Meta(description="The closest allowed values.")]
    minimum: Decimal
    maximum: Decimal | int
    label: Annotated[str, Meta(description="Of the value that was refused.")]
    ruleMessage: Annotated[str | None, Meta(description="Of the rule that refused.")]
    tokenIndex: Annotated[int, Meta(description="In a formula, counted from 0.")]
    position: Annotated[int, Meta(description="In a formula's text, counted from 0.")]
    suggestion: str
    sheet: Annotated[str | None, Meta(description="In an imported file, as are row and column.")]
    row: int
    column: int
    question: QuestionJson
    partId: Annotated[str, Meta(description="From a patch: the option, block or rule at fault.")]
    reason: Annotated[str, Meta(description="From a patch: the message, less where the fault is.")]


@named("Fault")
class FaultJson(Facts):
    code: str
    path: str
    message: str


class Problem(TypedDict):
    code: str
    message: str
    details: list[FaultJson]


@dataclass(frozen=True, slots=True)
class Fault:
    """One thing that is wrong, and where."""

    code: str
    path: str
    message: str
    facts: Facts = field(default_factory=Facts)
    place: str = field(default="", compare=False, repr=False)
    """The words at the start of the message that say where, such as 'In row 3 of "Grid": '."""

    def to_json(self) -> FaultJson:
        return {"code": self.code, "path": self.path, "message": self.message, **self.facts}


class CpqError(Exception):
    """The base of every error that cpq raises on purpose."""

    def __init__(self, code: str, message: str, faults: Iterable[Fault] = ()) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.faults = tuple(faults)

    def to_json(self) -> Problem:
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


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a slip for."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name[:100].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append to a message, or nothing where no name is near."""
    near = closest(name, known)
    return f" Did you mean {quoted(near)}?" if near else ""
