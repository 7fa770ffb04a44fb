"""A long piece of work as NDJSON: lines of progress, and then the reply."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from queue import SimpleQueue
from threading import Event

from flask import Response, copy_current_request_context, request

from cpq import exact_json
from cpq.document.fields import Json
from cpq.errors import CpqError
from cpq.web.replies import failure

NDJSON = "application/x-ndjson"

Report = Callable[[str, float], None]


def with_progress(work: Callable[[Report | None], Json]) -> Json | Response:
    """The work's reply or, for a client that accepts NDJSON, a stream. Hanging up cancels it."""
    if NDJSON not in request.accept_mimetypes.values():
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

    def stream() -> Iterator[bytes]:
        with ThreadPoolExecutor(1) as worker:
            running = worker.submit(run)
            try:
                for line in iter(lines.get, None):
                    yield exact_json.encode(line) + b"\n"
            finally:
                has_hung_up.set()
            running.result()

    return Response(stream(), content_type=NDJSON, headers={"X-Accel-Buffering": "no"})
