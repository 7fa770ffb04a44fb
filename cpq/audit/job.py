"""An audit or a comparison in a process of its own.

In a server's thread it would compete with shoppers for the interpreter's lock. Here it has its own,
runs at a lower priority, and is cancelled by being ended. Both ways, the pipes carry lines of JSON.
"""

import os
import subprocess
import sys
import time
from collections.abc import Generator, Sequence
from contextlib import suppress

from cpq import exact_json
from cpq.audit.comparison import impact
from cpq.audit.report import audit
from cpq.document.compiler import compile_document
from cpq.document.fields import Json
from cpq.document.project import Project

_PROGRESS_SECONDS = 0.15
_NICENESS = 5


def run(task: Json, documents: Sequence[str]) -> Generator[Json, None, None]:
    """Lines of `progress`, then one of `audit` or `impact`. Closing it ends the process.

    `documents` are stored texts: one to audit, or the published one and the draft to compare.
    """
    command = [sys.executable, "-P", "-c", f"from {__name__} import main; main()"]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            with suppress(OSError), process.stdin:  # if it died, its silence says so
                process.stdin.write(exact_json.encode(task))
                process.stdin.writelines(b"\n" + text.encode() for text in documents)
            for line in process.stdout:
                if line.endswith(b"\n"):
                    yield exact_json.decode_trusted(line.decode())
        finally:
            process.kill()


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with suppress(KeyboardInterrupt, BrokenPipeError):  # the server is gone
        task, *documents = (exact_json.decode_trusted(line.decode()) for line in sys.stdin.buffer)
        _write(_result(task, [Project(each, compile_document(each)) for each in documents]))


def _result(task: Json, projects: Sequence[Project]) -> Json:
    due = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _PROGRESS_SECONDS
            _write({"progress": {"done": done, "total": total}})

    if task["name"] == "audit":
        return {"audit": audit(projects[0], budget=task["budget"], progress=progress).to_json()}
    return {"impact": impact(projects[0].model, projects[1].model, task["recorded"], progress)}


def _write(line: Json) -> None:
    sys.stdout.buffer.write(exact_json.encode(line) + b"\n")
    sys.stdout.buffer.flush()
