"""Once cpq has stopped, `cpq.sqlite3` alone holds every write."""

import os
import shutil
import signal
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from cpq.store.db import engines
from cpq.store.db.database import db
from tests.server import CPQ, Server, serving
from tests.store.db.test_killing import until_killed

pytestmark = pytest.mark.sqlite


def names_in_a_copy(folder, table):
    copy = shutil.copy(folder / "cpq.sqlite3", folder / "copy.sqlite3")
    with closing(sqlite3.connect(copy)) as connection:
        return {name for (name,) in connection.execute(f"SELECT name FROM {table}")}


@pytest.mark.parametrize(
    ("workers", "stop"),
    [
        ("1", lambda pid: os.kill(pid, signal.SIGTERM)),
        ("2", lambda pid: os.killpg(pid, signal.SIGINT)),
    ],
    ids=["SIGTERM", "Ctrl-C"],
)
def test_a_server_that_is_stopped_amid_requests(api, tmp_path, workers, stop):
    """`api` keeps connections open, as another program might, so SQLite tidies nothing itself."""
    saved = []

    def write():
        saved.append(
            server.api("POST", "/projects", {"name": os.urandom(8).hex()})["project"]["name"]
        )

    with ThreadPoolExecutor() as pool, serving(tmp_path, "--workers", workers) as server:
        server.key = api.key
        writers = [pool.submit(until_killed, write) for _ in range(3)]
        while len(saved) < 10 and not any(writer.done() for writer in writers):
            time.sleep(0.01)
        stop(server.process.pid)
        assert server.process.wait(30) == 0
    assert [writer.exception() for writer in writers] == [None] * 3
    assert len(saved) >= 10
    assert names_in_a_copy(tmp_path, "projects") >= set(saved)


def test_a_command_that_writes(tmp_path):
    (tmp_path / "mat.json").write_text('{"name": "Mat"}')
    Server("", tmp_path, CPQ).run("import", "mat.json")
    assert names_in_a_copy(tmp_path, "projects") == {"Mat"}


def test_a_reader_that_keeps_writes_in_the_log_is_noticed(app, api, tmp_path, monkeypatch):
    monkeypatch.setattr(engines, "_CHECKPOINT_MILLISECONDS", 1)
    with app.app_context(), closing(sqlite3.connect(tmp_path / "cpq.sqlite3")) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM projects").fetchall()
        api.create({"name": "Mat"})
        assert not engines.checkpoint(db.engine)
        reader.rollback()
        assert engines.checkpoint(db.engine)
