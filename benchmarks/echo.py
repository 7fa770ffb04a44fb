"""The least that Flask can do with a request, served as `cpq serve` would serve it."""

import sys

from flask import Flask, request

from cpq.cli.serve import run_server


def create_app() -> Flask:
    app = Flask(__name__)
    app.add_url_rule("/healthz", "health", lambda: "")
    app.add_url_rule("/echo", "echo", lambda: request.get_json(), methods=["POST"])
    return app


if __name__ == "__main__":
    _, *options = sys.argv[1:]  # those of `cpq serve`
    numbers = {name[2:]: int(n) for name, n in zip(options[::2], options[1::2], strict=True)}
    run_server("benchmarks.echo:create_app", "127.0.0.1", **numbers)
