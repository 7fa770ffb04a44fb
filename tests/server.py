"""A real `cpq serve` on a free loopback port."""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from cpq import exact_json

CPQ = (sys.executable, "-m", "cpq")
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Server:
    url: str
    folder: Path
    command: tuple
    key: str = ""

    @property
    def environment(self):
        return {**os.environ, "CPQ_INSTANCE": str(self.folder)}

    @property
    def output(self):
        return (self.folder / "server.log").read_text()

    def run(self, *arguments):
        command = [*self.command, *arguments]
        return subprocess.check_output(command, env=self.environment, cwd=self.folder, text=True)

    def fetch(self, path, data=None, method=None):
        headers = {"Authorization": f"Bearer {self.key}"}
        request = urllib.request.Request(self.url + path, data, headers, method=method)
        with _DIRECT.open(request, timeout=30) as response:
            return response.read()

    def api(self, method, path, body=None):
        self.key = self.key or self.run("key", "create", "tests").strip()
        data = None if body is None else exact_json.encode(body)
        return json.loads(self.fetch(f"/api/v1{path}", data, method))

    def publish(self, document):
        """The new project's id."""
        project_id = self.api("POST", "/projects", document)["project"]["id"]
        self.api("POST", f"/projects/{project_id}/publish")
        return project_id


@contextmanager
def serving(folder, *options, command=CPQ):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = Server(f"http://127.0.0.1:{port}", folder, command)
    with (folder / "server.log").open("w") as log:
        process = subprocess.Popen(
            [*command, "serve", "--port", str(port), *options],
            env=server.environment,
            cwd=folder,
            stdout=log,
            stderr=log,
        )
    try:
        _wait_until_healthy(server, process)
        yield server
    finally:
        process.terminate()
        process.wait(30)


def _wait_until_healthy(server, process):
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        try:
            server.fetch("/healthz")
        except OSError:
            time.sleep(0.1)
        else:
            return
    raise RuntimeError(f"The server did not start:\n{server.output}")
