"""A real `cpq serve` on a free loopback port."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from cpq import exact_json
from cpq.store.accounts import keys
from cpq.store.db import database
from cpq.store.instance import Instance
from cpq.web import create_app
from tests.databases import database_url

CPQ = (sys.executable, "-m", "cpq")
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Server:
    url: str
    folder: Path
    command: tuple
    key: str = ""
    process: subprocess.Popen | None = None

    @property
    def environment(self):
        url = database_url(self.folder)
        return {"CPQ_DATABASE_URL": url, **os.environ, "CPQ_INSTANCE": str(self.folder)}

    @property
    def output(self):
        return (self.folder / "server.log").read_text()

    def run(self, *arguments):
        command = [*self.command, *arguments]
        return subprocess.check_output(command, env=self.environment, cwd=self.folder, text=True)

    def fetch(self, path, data=None, method=None, headers=()):
        headers = {"Authorization": f"Bearer {self.key}", **dict(headers)}
        request = urllib.request.Request(self.url + path, data, headers, method=method)
        with _DIRECT.open(request, timeout=30) as response:
            return response.read()

    def api(self, method, path, body=None, headers=()):
        self.key = self.key or self._new_key()
        data = None if body is None else exact_json.encode(body)
        return json.loads(self.fetch(f"/api/v1{path}", data, method, headers))

    def _new_key(self):
        """Made in this process, as starting `cpq key create` takes seconds."""
        instance = Instance(folder=self.folder, database_url=self.environment["CPQ_DATABASE_URL"])
        with create_app(instance, background_work=False).app_context():
            secret = keys.create({"name": "tests"})[1]
            database.disconnect()
        return secret

    def publish(self, document):
        """The new project's id."""
        project_id = self.api("POST", "/projects", document)["project"]["id"]
        self.api("POST", f"/projects/{project_id}/publish")
        return project_id

    def kill(self):
        """With its workers, and with no warning."""
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait(30)

    def wait_until_healthy(self):
        deadline = time.monotonic() + 60
        while self.process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError):
                return self.fetch("/healthz")
            time.sleep(0.05)
        raise RuntimeError(f"The server did not start:\n{self.output}")


@contextmanager
def starting(folder, *options, command=CPQ):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = Server(f"http://127.0.0.1:{port}", folder, command)
    with (folder / "server.log").open("w") as log:
        server.process = subprocess.Popen(
            [*command, "serve", "--port", str(port), *options],
            env=server.environment,
            cwd=folder,
            stdout=log,
            stderr=log,
            process_group=0,
        )
    try:
        yield server
    finally:
        server.process.terminate()
        server.process.wait(30)


@contextmanager
def serving(folder, *options, command=CPQ):
    with starting(folder, *options, command=command) as server:
        server.wait_until_healthy()
        yield server
