"""Streams a long request's progress as lines of JSON (NDJSON), with its reply as the last line."""

from collections.abc import Callable, Generator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from queue import SimpleQueue
from threading import Event
from typing import TypeVar

from flask import Response, copy_current_request_context, request

from cpq import exact_json
from cpq.errors import CpqError
from cpq.records import Record
from cpq.web.routing.replies import failure, success_body

NDJSON = "application/x-ndjson"

Reply = TypeVar("Reply")
OnProgress = Callable[[str, float], None]


class StageProgress(Record):
    """The stage that the work is in, and how much of that is done, from 0 to 1."""

    stage: str
    done: float


def wants_progress() -> bool:
    return any(kind == NDJSON and quality for kind, quality in request.accept_mimetypes)


def progress_line(progress: Record) -> bytes:
    return exact_json.encode({"progress": progress}) + b"\n"


def last_line(outcome: object) -> bytes:
    """Encode a reply or, as the status has been sent by then, a CpqError."""
    if isinstance(outcome, CpqError):
        return exact_json.encode(failure(outcome)) + b"\n"
    return success_body(outcome) + b"\n"


def lines_response(lines: Generator[bytes, None, None]) -> Response:
    """Send the lines as they come. If the client hangs up, the generator is closed."""
    # The header keeps nginx from holding the lines back.
    return Response(lines, content_type=NDJSON, headers={"X-Accel-Buffering": "no"})


def with_progress(work: Callable[[OnProgress | None], Reply]) -> Reply | Response:
    """Return the work's reply or, if the client accepts NDJSON, a stream. Hanging up cancels it."""
    if not wants_progress():
        return work(None)
    lines: SimpleQueue[bytes | None] = SimpleQueue()
    has_hung_up = Event()

    def report(stage: str, done: float) -> None:
        if has_hung_up.is_set():
            raise CancelledError
        lines.put(progress_line(StageProgress(stage, round(done, 3))))

    @copy_current_request_context
    def run() -> None:
        try:
            lines.put(last_line(work(report)))
        except CpqError as error:
            lines.put(last_line(error))
        finally:
            lines.put(None)

    def stream() -> Generator[bytes, None, None]:
        with ThreadPoolExecutor(1) as worker:
            running = worker.submit(run)
            try:
                yield from iter(lines.get, None)
            finally:
                has_hung_up.set()
            running.result()

    return lines_response(stream())
