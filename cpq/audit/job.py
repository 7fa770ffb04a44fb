"""An audit or a comparison in a process of its own.

In a server's thread it would compete with shoppers for the interpreter's lock. Here it has its own,
runs at a lower priority, and is cancelled by being ended.
"""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from cpq import exact_json
from cpq.audit.budget import Progress
from cpq.audit.comparison import Record, impact
from cpq.audit.report import audit
from cpq.document.compiler import compile_document
from cpq.document.fields import Json
from cpq.document.project import Project

_PROGRESS_SECONDS = 0.15
_NICENESS = 5


@dataclass(frozen=True, slots=True)
class AuditJob:
    document: str
    """As it is stored."""
    budget: int | None
    decimal_places: int | None = None
    """Those of a published version."""

    def __call__(self, progress: Progress) -> Json:
        project = _project(self.document, self.decimal_places)
        report = audit(project, budget=self.budget, progress=progress)
        return {"audit": report.to_json()}


@dataclass(frozen=True, slots=True)
class ImpactJob:
    published: str
    draft: str
    recorded: Sequence[Record]
    published_places: int | None = None

    def __call__(self, progress: Progress) -> Json:
        published = _project(self.published, self.published_places).model
        draft = _project(self.draft).model
        return {"impact": impact(published, draft, self.recorded, progress)}


Job = AuditJob | ImpactJob


def run(job: Job) -> Generator[Json, None, None]:
    """Lines of `progress`, then the job's result. Closing it ends the process."""
    command = [sys.executable, "-P", "-c", f"from {__name__} import main; main()"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            with suppress(OSError), process.stdin:  # if it died, its silence says so
                pickle.dump(job, process.stdin)
            for line in process.stdout:
                if line.endswith(b"\n"):
                    yield exact_json.decode_trusted(line.decode())
        finally:
            process.kill()


def main() -> None:
    due = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _PROGRESS_SECONDS
            _write({"progress": {"done": done, "total": total}})

    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with suppress(KeyboardInterrupt, BrokenPipeError):  # the server is gone
        job: Job = pickle.load(sys.stdin.buffer)  # only `run` writes to this pipe
        _write(job(progress))


def _project(stored: str, decimal_places: int | None = None) -> Project:
    document = exact_json.decode_trusted(stored)
    return Project(*compile_document(document, decimal_places=decimal_places))


def _write(line: Json) -> None:
    sys.stdout.buffer.write(exact_json.encode(line) + b"\n")
    sys.stdout.buffer.flush()
