"""Keeps compiled models in memory, by the digest of their document.

Every request reads the digest from the database, so no worker can serve a stale model, even
for a project that was deleted and made again under the same id. A published version is asked for
with its decimals, and shares the model of a draft that has the same.
"""

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil
from weakref import WeakValueDictionary

from cachetools import LRUCache
from flask import current_app

from cpq.document.row_chunks import ChunkedRows
from cpq.pricing.model.model import Model

_MEMORY_PER_BYTE = 8
_MEMORY_PER_MODEL = 20_000


@dataclass(frozen=True)
class Entry:
    """A compiled document. Threads share it, so nothing in it may be changed."""

    model: Model
    rows: Mapping[str, ChunkedRows]
    """By table id."""
    size: int
    """The whole document's length as JSON."""


class ModelCache:
    def __init__(self, megabytes: int) -> None:
        budget = max(megabytes * 1024 * 1024, 1)

        def memory_of(entry: Entry) -> int:
            """Estimate its bytes. One larger than the cache must fit, or each call compiles it."""
            return min(_MEMORY_PER_MODEL + _MEMORY_PER_BYTE * entry.size, ceil(budget * 0.9))

        self._lock = threading.Lock()
        self._compiling: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._latest: WeakValueDictionary[str, Entry] = WeakValueDictionary()
        self._entries: LRUCache[tuple[str, int | None], Entry] = LRUCache(budget, memory_of)

    def get(self, digest: str, places: int | None = None) -> Entry | None:
        with self._lock:
            entry = self._entries.get((digest, places)) or self._entries.get((digest, None))
        return entry if entry and places in (None, entry.model.settings.decimal_places) else None

    def put(self, digest: str, entry: Entry, places: int | None = None) -> None:
        with self._lock:
            self._latest[entry.model.id] = self._entries[digest, places] = entry

    def discard(self, digest: str) -> None:
        """Drop a draft that is being replaced, before it crowds out another project's model."""
        with self._lock:
            self._entries.pop((digest, None), None)

    def latest_rows(self, project_id: str) -> Mapping[str, ChunkedRows]:
        """The rows of the project's model that was compiled last, which the next mostly shares."""
        with self._lock:
            entry = self._latest.get(project_id)
        return entry.rows if entry else {}

    def compile_lock(self, digest: str) -> threading.Lock:
        """Lets the requests that miss the same model at once wait for the first of them."""
        with self._lock:
            return self._compiling.setdefault(digest, threading.Lock())


def model_cache() -> ModelCache:
    cache: ModelCache = current_app.extensions["cpq.models"]
    return cache
