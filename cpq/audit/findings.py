"""What an audit has to say, one cause at a time."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from cpq.document.fields import Json
from cpq.formula.numbers import plain


class Code(StrEnum):
    """The gravest first."""

    FAILS = "fails"
    TABLE_HOLE = "table-hole"
    BELOW_COST = "below-cost"
    ZERO_PRICE = "zero-price"
    LARGER_COSTS_LESS = "larger-costs-less"
    DEAD_OPTION = "dead-option"
    UNUSED_BLOCK = "unused-block"


@dataclass(frozen=True, slots=True)
class Finding:
    code: Code
    causes: Sequence[object]
    """Ids and keys, but no name or price, so that it stays dismissed through other edits."""
    message: str
    example: Json
    block_ids: Iterable[str] = ()
    """The block to mend first, if there is one, then the options and variables that play a part."""
    suspect: Json | None = None
    """A calculate body for the price to mend, where the example is only its neighbour."""

    @property
    def id(self) -> str:
        causes = "\n".join(sorted(map(_spelled, self.causes)))
        return f"{self.code}-{hashlib.sha256(causes.encode()).hexdigest()[:12]}"

    def to_json(self) -> Json:
        return {
            "id": self.id,
            "code": self.code.value,
            "message": self.message,
            "example": self.example,
            "suspect": self.suspect or self.example,
            "blockIds": list(dict.fromkeys(self.block_ids)),
        }


def _spelled(cause: object) -> str:
    if isinstance(cause, tuple):
        return f"({','.join(map(_spelled, cause))})"
    return plain(cause) if isinstance(cause, Decimal) else repr(cause)
