"""A finding: one thing that an audit found wrong, with an example that shows it."""

import hashlib
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, TypedDict, cast

from msgspec import Meta

from cpq.exact_json import Json
from cpq.formula.numbers import plain
from cpq.records import described_as, named

Example = Annotated[
    Json, described_as("CheckedConfiguration"), Meta(description="A calculate body.")
]


class Code(StrEnum):
    """The kinds of finding, the gravest first."""

    FAILS = "fails"
    TABLE_HOLE = "table-hole"
    TABLE_KEYS = "table-keys"
    HIDDEN_PRICE = "hidden-price"
    BELOW_COST = "below-cost"
    ZERO_PRICE = "zero-price"
    OUTLIER = "outlier"
    LARGER_COSTS_LESS = "larger-costs-less"
    DEAD_OPTION = "dead-option"
    UNUSED_BLOCK = "unused-block"


class TableCell(TypedDict):
    blockId: str
    rowId: Annotated[str | None, Meta(description="Null where the row is missing.")]
    keys: Annotated[dict[str, str], Meta(description="Its key cells, by column id.")]
    billingPeriod: Annotated[str | None, Meta(description="For a period's own price.")]


@named("Finding")
class FindingJson(TypedDict):
    id: Annotated[str, Meta(description="List it in `dismissedFindings` to dismiss it.")]
    code: Code
    message: str
    example: Example
    suspect: Example
    blockIds: list[str]
    cell: TableCell | None


@dataclass(frozen=True, slots=True)
class Finding:
    code: Code
    causes: Sequence[Hashable]
    """Ids and keys, but no name or price, so that it stays dismissed through other edits."""
    message: str
    example: Json
    block_ids: Iterable[str] = ()
    """The block to mend first, if there is one, then the options and variables that play a part."""
    suspect: Json | None = None
    """A calculate body for the price to mend, where the example is only its neighbour."""
    cell: TableCell | None = None
    """The table's cell to mend, where it is about one."""
    dismissed_as: str | None = None
    """The id that it was dismissed under, where it was part of another finding at the time."""

    @property
    def id(self) -> str:
        return self.dismissed_as or id_of(self.code, map(spelled, self.causes))

    def to_json(self) -> FindingJson:
        return {
            "id": self.id,
            "code": cast(Code, self.code.value),  # plain text, which any serializer takes
            "message": self.message,
            "example": self.example,
            "suspect": self.suspect or self.example,
            "blockIds": list(dict.fromkeys(self.block_ids)),
            "cell": self.cell,
        }


def id_of(code: Code, spelled_causes: Iterable[str]) -> str:
    causes = "\n".join(sorted(spelled_causes))
    return f"{code}-{hashlib.sha256(causes.encode()).hexdigest()[:12]}"


def spelled(cause: object) -> str:
    if isinstance(cause, tuple):
        return f"({','.join(map(spelled, cause))})"
    return plain(cause) if isinstance(cause, Decimal) else repr(cause)
