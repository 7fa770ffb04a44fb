"""A stored table's rows in chunks, so that an edit checks and writes only the chunks it touches."""

import hashlib
from bisect import bisect_right
from collections.abc import Iterator, Mapping, MutableSequence, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain
from typing import Any

from cpq import exact_json
from cpq.exact_json import Json
from cpq.pricing.blocks.table_index import Row, TableIndex

ROWS_PER_CHUNK = 200
"""Edits may let a chunk grow to twice this before it is split."""

Columns = tuple[tuple[str, str], ...]


def columns_of(table: Mapping[str, Any]) -> Columns:
    """All that a row's meaning takes from its table: each column's id and type, in order."""
    return tuple((column["id"], column["type"]) for column in table["tableColumns"])


@dataclass(frozen=True, slots=True, eq=False)
class Chunk:
    """Consecutive rows that have been checked, both as JSON text and compiled."""

    digest: str
    text: bytes
    compiled: Sequence[Row]
    columns: Columns
    period_keys: frozenset[str]
    """The billing periods that any row has its own price for."""
    formulas: Mapping[int, Any]
    """The tokens of each row that has a formula, by its position in the chunk."""

    @classmethod
    def of(cls, stored: list[Json], compiled: Sequence[Row], columns: Columns) -> "Chunk":
        text = exact_json.encode(stored)
        periods = frozenset(key for row in compiled for key in row.period_prices or ())
        formulas = {n: row["priceFormula"] for n, row in enumerate(stored) if "priceFormula" in row}
        return cls(hashlib.sha256(text).hexdigest(), text, compiled, columns, periods, formulas)

    def holds_for(self, columns: Columns, period_factors: Mapping[str, object]) -> bool:
        """Whether checking the rows again would give the same, their formulas aside."""
        return columns == self.columns and all(period_factors.get(k) == 1 for k in self.period_keys)

    def __len__(self) -> int:
        return len(self.compiled)

    def __iter__(self) -> Iterator[Json]:
        yield from exact_json.decode_trusted(self.text)


class ChunkedRows(MutableSequence[Any], exact_json.SelfEncoding):
    """Stands in for the list `tableRows`. Changing a row turns its chunk into a plain list.

    Like a document's other lists it may be shared, and so is copied before it is changed.
    """

    def __init__(self, parts: list[Chunk | list[Any]], index: TableIndex | None = None) -> None:
        self.parts = parts
        self.table_index = index
        """The index of these rows or of an earlier state of them, which the next may start from."""
        self._count()

    @classmethod
    def of(cls, rows: Sequence[Any]) -> "ChunkedRows":
        return rows if isinstance(rows, ChunkedRows) else cls([list(rows)])

    @property
    def chunks(self) -> list[Chunk]:
        return [part for part in self.parts if isinstance(part, Chunk)]

    def packed(self, index: TableIndex, columns: Columns) -> "ChunkedRows":
        """The same rows in chunks only. `index` is what they have just been compiled to."""
        if index is self.table_index and len(self.chunks) == len(self.parts):
            return self
        chunks: list[Chunk | list[Any]] = []
        for start, part in zip(self._starts, self.parts, strict=False):
            if isinstance(part, Chunk):
                chunks.append(part)
                continue
            size = ROWS_PER_CHUNK if len(part) > 2 * ROWS_PER_CHUNK else 2 * ROWS_PER_CHUNK
            compiled = index.rows[start : start + len(part)]
            for n in range(0, len(part), size):
                chunks.append(Chunk.of(part[n : n + size], compiled[n : n + size], columns))
        return ChunkedRows(chunks, index)

    def unshared_with(self, other: "ChunkedRows") -> Iterator[tuple[int, Any]]:
        """Each row with its position, but for the chunks that the other has at the same place."""
        shared = dict(zip(other._starts, other.parts, strict=False))
        for start, part in zip(self._starts, self.parts, strict=False):
            if not isinstance(part, Chunk) or shared.get(start) is not part:
                yield from enumerate(part, start)

    def encoded(self) -> bytes:
        texts = (p.text if isinstance(p, Chunk) else exact_json.encode(p) for p in self.parts if p)
        return b"[%b]" % b",".join(memoryview(text)[1:-1] for text in texts)

    def copy(self) -> "ChunkedRows":
        parts = [part if isinstance(part, Chunk) else part.copy() for part in self.parts]
        return ChunkedRows(parts, self.table_index)

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(self.parts)

    def __getitem__(self, position: Any) -> Any:
        number, offset = self._find(range(len(self))[position])
        return _as_list(self.parts[number])[offset]

    def __setitem__(self, position: Any, row: Any) -> None:
        rows, offset = self._open(position)
        rows[offset] = row

    def __delitem__(self, position: Any) -> None:
        rows, offset = self._open(position)
        del rows[offset]
        self._count()

    def insert(self, index: int, value: Any) -> None:
        self.parts = self.parts or [[]]
        rows, offset = self._open(index)
        rows.insert(offset, value)
        self._count()

    def _count(self) -> None:
        self._starts = list(accumulate(map(len, self.parts), initial=0))

    def _find(self, position: int) -> tuple[int, int]:
        """The number of the part that a position is in, and the position within that."""
        number = bisect_right(self._starts, position, hi=len(self.parts)) - 1
        return number, position - self._starts[number]

    def _open(self, position: int) -> tuple[list[Any], int]:
        number, offset = self._find(position)
        self.parts[number] = rows = _as_list(self.parts[number])
        return rows, offset


def _as_list(part: Chunk | list[Any]) -> list[Any]:
    return list(part) if isinstance(part, Chunk) else part
