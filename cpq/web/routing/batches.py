"""Answers a batch of calculations, each of which succeeds or fails alone."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from cpq import exact_json
from cpq.errors import CpqError
from cpq.store.projects.drafts import TooLargeError
from cpq.web.routing.incoming import SMALL_BODY
from cpq.web.routing.replies import failure

MAX_ITEMS = 1000


def results(
    calculate: Callable[[object], Mapping[str, object]], items: Iterable[object]
) -> Iterator[object]:
    """Yield for each item the reply or the refusal that it would get as a request of its own."""
    for item in items:
        try:
            if len(exact_json.encode(item)) > SMALL_BODY:
                raise TooLargeError(f"One calculation may be {SMALL_BODY // 1024} kB at most.")
            yield {"success": True, **calculate(item)}
        except CpqError as error:
            yield failure(error)
