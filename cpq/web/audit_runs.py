"""Runs an audit or a comparison for a request: a few at once, with progress if it is asked for."""

import threading
from collections.abc import Callable, Generator
from contextlib import closing

from flask import Response
from werkzeug.exceptions import ServiceUnavailable

from cpq.audit.job import AuditProgress, Job, Result, run
from cpq.errors import CpqError, RateLimitError
from cpq.records import SomeRecord
from cpq.store.db.database import db
from cpq.web.routing.progress_lines import last_line, lines_response, progress_line, wants_progress

MAX_RUNS = 6
"""At once in one worker. Each keeps a thread waiting, so `cpq serve` starts this many more."""

_CUT_SHORT = "The run ended without a result. The server may be short of memory, or stopping."
_runs = threading.BoundedSemaphore(MAX_RUNS)


def run_job(job: Job[Result], reply: Callable[[Result], SomeRecord]) -> SomeRecord | Response:
    """Return the reply to the job's result or, for a client that accepts NDJSON, a stream."""
    db.session.close()  # its connection is for others meanwhile
    if not _runs.acquire(blocking=False):
        raise RateLimitError("audits are running", 5)
    if wants_progress():
        response = lines_response(_lines(job, reply))
        response.call_on_close(_runs.release)
        return response
    try:
        with closing(run(job)) as messages:
            for message in messages:
                if not isinstance(message, AuditProgress):
                    return reply(message)
    finally:
        _runs.release()
    raise ServiceUnavailable(_CUT_SHORT)


def _lines(job: Job[Result], reply: Callable[[Result], object]) -> Generator[bytes, None, None]:
    yield progress_line(AuditProgress(0, 1))
    outcome: object = CpqError("service-unavailable", _CUT_SHORT)
    with closing(run(job)) as messages:
        for message in messages:
            if isinstance(message, AuditProgress):
                yield progress_line(message)
            else:
                outcome = reply(message)
    yield last_line(outcome)
