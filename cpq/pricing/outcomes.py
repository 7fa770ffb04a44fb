"""The ways in which working out a value can end without one."""

from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import TypeVar

from cpq.errors import CpqError, Fault, InvalidInputError

Item = TypeVar("Item")

ON_REQUEST_LABEL = "Price on request"
WITHHELD = Fault(
    "cannot-be-priced",
    "",
    "This configuration cannot be priced. Try another, or contact the seller.",
)
"""What shoppers are told where the cause would reveal a formula, a table or a private value."""


class RefusedError(InvalidInputError):
    """The configuration has no price, for these reasons."""


class OnRequestError(CpqError):
    """The configuration is fine, but the seller names its price. `message` is the label."""

    def __init__(self, label: str | None = None) -> None:
        super().__init__("on-request", label or ON_REQUEST_LABEL)


class UndecidedError(CpqError):
    """The value depends on another whose fault is reported already."""

    def __init__(self) -> None:
        super().__init__("undecided", "This depends on a value that is at fault.")


def evaluate_all(items: Iterable[Item], evaluate: Callable[[Item], Decimal]) -> list[Decimal]:
    """Try every item, so that what cannot be made is never offered as "on request"."""
    values = []
    faults: dict[tuple[str, str], Fault] = {}
    label = None  # not the error, whose traceback would tie this frame into a cycle
    for item in items:
        try:
            values.append(evaluate(item))
        except RefusedError as error:
            faults |= {(fault.path, fault.message): fault for fault in error.faults}
        except OnRequestError as error:
            label = label or error.message
    if faults:
        raise RefusedError(*faults.values())
    if label:
        raise OnRequestError(label)
    return values
