"""Compiled models, kept by the digest of their document.

Every request reads the digest from the database, so no worker can serve a stale model, even
for a project that was deleted and made again under the same id. A published version is asked for
with its decimals, and shares the model of a draft that has the same.
"""

import threading
from weakref import WeakValueDictionary

from cachetools import LRUCache
from flask import current_app

from cpq import exact_json
from cpq.document.compiler import compile_document
from cpq.document.gc_pause import gc_paused
from cpq.document.readers.settings import decimal_places_of
from cpq.pricing.model.model import Model

_MEMORY_PER_CHARACTER = 8
_MEMORY_PER_MODEL = 20_000


class ModelCache:
    def __init__(self, megabytes: int) -> None:
        self._lock = threading.Lock()
        self._compiling: WeakValueDictionary[str, threading.Lock] = WeakValueDictionary()
        self._entries: LRUCache[tuple[str, int | None], tuple[Model, int]] = LRUCache(
            max(megabytes * 1024 * 1024, 1), getsizeof=lambda entry: entry[1]
        )

    def get(self, digest: str, places: int | None = None) -> Model | None:
        with self._lock:
            entry = self._entries.get((digest, places)) or self._entries.get((digest, None))
        return entry[0] if entry and places in (None, entry[0].settings.decimal_places) else None

    def put(self, digest: str, stored: str, model: Model, places: int | None = None) -> None:
        # A model larger than the whole cache is still kept, or it would compile on each call.
        estimate = _MEMORY_PER_MODEL + _MEMORY_PER_CHARACTER * len(stored)
        with self._lock:
            self._entries[digest, places] = model, min(estimate, int(self._entries.maxsize * 0.9))

    def compiled(self, digest: str, stored: str, places: int | None = None) -> Model:
        with self._lock:
            turn = self._compiling.setdefault(digest, threading.Lock())
        with turn:  # the requests that find it missing at once wait for the first of them
            model = self.get(digest, places)
            if model is None:
                with gc_paused():
                    document = exact_json.decode_trusted(stored)
                    model = compile_document(document, decimal_places=places).model
                is_as_draft = places == decimal_places_of(document["settings"])
                self.put(digest, stored, model, None if is_as_draft else places)
            return model


def model_cache() -> ModelCache:
    cache: ModelCache = current_app.extensions["cpq.models"]
    return cache
