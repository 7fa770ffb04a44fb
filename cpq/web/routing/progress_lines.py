"""A long piece of work as NDJSON: lines of progress, and then the reply."""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import closing
from queue import SimpleQueue
from threading import Event

from flask import Response, copy_current_request_context, request

from cpq import exact_json
from cpq.document.fields import Json
from cpq.errors import CpqError
from cpq.web.routing.replies import failure

NDJSON = "application/x-ndjson"

Report = Callable[[str, float], None]


def wants_progress() -> bool:
    return any(kind == NDJSON and quality for kind, quality in request.accept_mimetypes)


def lines_response(lines: Generator[Json, None, None]) -> Response:
    def encoded() -> Iterator[bytes]:
        with closing(lines):
            for line in lines:
                yield exact_json.encode(line) + b"\n"

    # The header keeps nginx from holding the lines back.
    return Response(encoded(), content_type=NDJSON, headers={"X-Accel-Buffering": "no"})


def with_progress(work: Callable[[Report | None], Json]) -> Json | Response:
    """The work's reply or, for a client that accepts NDJSON, a stream. Hanging up cancels it."""
    if not wants_progress():
        return work(None)
    lines: SimpleQueue[Json | None] = SimpleQueue()
    has_hung_up = Event()

    def report(stage: str, done: float) -> None:
        if has_hung_up.is_set():
            raise CancelledError
        lines.put({"progress": {"stage": stage, "done": round(done, 3)}})

    @copy_current_request_context
    def run() -> None:
        try:
            lines.put({"success": True, **work(report)})
        except CpqError as error:
            lines.put(failure(error))
        finally:
            lines.put(None)

    def stream() -> Generator[Json, None, None]:
        with ThreadPoolExecutor(1) as worker:
            running = worker.submit(run)
            try:
                yield from iter(lines.get, None)
            finally:
                has_hung_up.set()
            running.result()

    return lines_response(stream())
