"""Where one calculate request's time goes, in the application alone, beside a bare Flask echo's."""

import json
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

from flask import Flask
from werkzeug.test import create_environ

from benchmarks import echo
from benchmarks.serving import BODIES, CALCULATE
from cpq import demos
from cpq.store.accounts import keys
from cpq.store.customers import buyers
from cpq.store.instance import Instance
from cpq.store.projects import drafts, editions
from cpq.store.sales import history
from cpq.web import calculating, create_app

STAGES = {
    "The key": (keys, "identify"),
    "The project's version": (editions, "find"),
    "Price entries": (buyers, "anyone"),
    "The calculation": (calculating, "calculate_with_note"),
    "Writing the history": (history, "record"),
}
times: dict[str, list[float]] = defaultdict(list)


def timed(name: str, work: Callable[..., object]) -> Callable[..., object]:
    def run(*arguments: object, **options: object) -> object:
        start = time.perf_counter()
        result = work(*arguments, **options)
        times[name].append((time.perf_counter() - start) * 1e6)
        return result

    return run


def caller(app: Flask, path: str, key: str) -> Callable[[], None]:
    body = json.dumps(BODIES[0]).encode()
    headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}
    environ = create_environ(path, method="POST", data=body, headers=headers)

    def check(status: str, _headers: object) -> None:
        assert status == "200 OK"

    return lambda: list(app({**environ, "wsgi.input": BytesIO(body)}, check))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        app = create_app(Instance(folder=Path(folder)), background_work=False)
        with app.app_context():
            drafts.create(demos.load("desk"))
            key = keys.create({"name": "bench"})[1]
        for name, (module, function) in STAGES.items():
            setattr(module, function, timed(name, getattr(module, function)))
        ours = timed("The whole request", caller(app, CALCULATE, key))
        theirs = timed("An echo", caller(echo.create_app(), "/echo", key))
        for request in [*[ours] * 200, *[theirs] * 200] * 25:
            request()
    for name, each in times.items():
        print(f"  {name:<24}{statistics.median(each):5.0f} µs")


if __name__ == "__main__":
    main()
