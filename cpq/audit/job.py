"""Runs an audit or a comparison in a process of its own.

In a server's thread it would compete with shoppers for the interpreter's lock. Here it has its own,
runs at a lower priority, and is cancelled by being ended.
"""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from typing import TypeVar

from cpq import exact_json
from cpq.audit.budget import Progress
from cpq.audit.comparison import Impact, RecordedRequest, impact
from cpq.audit.report import Audit, audit
from cpq.document.compiler import compile_document
from cpq.document.project import Project
from cpq.records import Record

_PROGRESS_SECONDS = 0.15
_NICENESS = 5

Result = TypeVar("Result")
Job = Callable[[Progress], Result]
"""Must pickle: one of this module's jobs, with all but its last argument given by `partial`."""


class AuditProgress(Record):
    done: int
    total: int


def audit_job(document: bytes, places: int | None, budget: int | None, progress: Progress) -> Audit:
    """Audit a stored document. `places` are a published version's decimal places."""
    return audit(_project(document, places), budget=budget, progress=progress).to_json()


def impact_job(
    published: bytes,
    places: int | None,
    draft: bytes,
    recorded: Sequence[RecordedRequest],
    progress: Progress,
) -> Impact:
    """Compare two stored documents. `places` are the published one's decimal places."""
    return impact(_project(published, places).model, _project(draft).model, recorded, progress)


def run(job: Job[Result]) -> Generator[AuditProgress | Result, None, None]:
    """Yield progress and then, unless the process dies, the result. Closing ends the process."""
    command = [sys.executable, "-P", "-c", f"from {__name__} import main; main()"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            with suppress(OSError), process.stdin:  # if it died, its silence says so
                pickle.dump(job, process.stdin)
            with suppress(EOFError, pickle.UnpicklingError):  # it has ended, or was killed
                while True:
                    yield pickle.load(process.stdout)  # only `main` writes to this pipe
        finally:
            process.kill()


def main() -> None:
    due = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _PROGRESS_SECONDS
            _write(AuditProgress(done, total))

    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with suppress(KeyboardInterrupt, BrokenPipeError):  # the server is gone
        job: Job[object] = pickle.load(sys.stdin.buffer)  # only `run` writes to this pipe
        _write(job(progress))


def _project(stored: bytes, decimal_places: int | None = None) -> Project:
    document = exact_json.decode_trusted(stored)
    return Project(*compile_document(document, decimal_places=decimal_places))


def _write(message: object) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()
