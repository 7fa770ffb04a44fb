"""Each test's own database: an SQLite file or, with `--postgres`, one in a throwaway cluster."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from sqlalchemy import NullPool, create_engine
from sqlalchemy.exc import OperationalError

from tests import postgres_programs


def engine_for(url, **options):
    return create_engine(url.replace(":", "+psycopg:", 1), poolclass=NullPool, **options)


class Cluster:
    """Made in a new folder, and reached only by a socket in it, so it meets no other cluster.

    Its collation, time zone and isolation are unlike SQLite's, to show what depends on them.
    """

    def __init__(self, folder):
        self.folder = folder
        self._programs = postgres_programs.folder()
        assert self._programs, "PostgreSQL is missing. `make test-postgres` gets it."
        self._names, self._copies, self._spare, self._numbers = {}, set(), [], count()
        self._engine = engine_for(self.url("postgres"), isolation_level="AUTOCOMMIT")
        self._as_owner = {"cwd": folder, "env": postgres_programs.environment()}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(folder, "nobody")
            self._as_owner |= {"user": "nobody", "group": folder.stat().st_gid, "extra_groups": []}
        options = ["--pgdata=data", "--username=cpq", "--auth=trust", "--encoding=UTF8"]
        version = int(re.search(r"\d+", self._initdb("--version"))[0])
        if version >= 15:
            options += ["--locale-provider=icu", "--icu-locale=en-US"]
        self._initdb(*options, "--no-sync")

    def _initdb(self, *options):
        command = [self._programs / "initdb", *options]
        return subprocess.check_output(command, text=True, **self._as_owner)

    def start(self):
        settings = {
            "listen_addresses": "",
            "unix_socket_directories": self.folder,
            "fsync": "off",
            "full_page_writes": "off",
            "shared_buffers": "32MB",
            "timezone": "Pacific/Auckland",
            "default_transaction_isolation": "repeatable read",
        }
        options = [f"--{name}={value}" for name, value in settings.items()]
        command = [self._programs / "postgres", "-D", "data", *options]
        with (self.folder / "log").open("a") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log, **self._as_owner)
        deadline = time.monotonic() + 60
        while self._process.poll() is None and time.monotonic() < deadline:
            with suppress(OperationalError):
                return self.run("SELECT 1")
            time.sleep(0.05)
        raise RuntimeError(f"PostgreSQL did not start:\n{(self.folder / 'log').read_text()}")

    def stop(self):
        """With no warning and no checkpoint, as in a crash."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait(60)

    def url(self, name):
        return f"postgresql://cpq@/{name}?host={self.folder}&port=5432"

    def run(self, statement):
        with self._engine.connect() as connection:
            connection.exec_driver_sql(statement)

    def database_of(self, folder):
        if folder not in self._names:
            self._names[folder] = self._new_database("template1")
        return self.url(self._names[folder])

    def give_copy(self, folder, template):
        """Unless it has a database. An emptied copy is used again, as making one is slow."""
        if folder not in self._names:
            self._names[folder] = self._spare.pop() if self._spare else self._new_database(template)
            self._copies.add(self._names[folder])

    def take_back(self, parent, emptying):
        for folder in [folder for folder in self._names if folder.is_relative_to(parent)]:
            if (name := self._names.pop(folder)) in self._copies:
                with engine_for(self.url(name)).begin() as connection:
                    connection.exec_driver_sql(emptying)
                self._spare.append(name)

    def _new_database(self, template):
        name = f"test_{next(self._numbers)}"
        self.run(f"CREATE DATABASE {name} TEMPLATE {template}")
        return name


_running = []


@contextmanager
def throwaway_cluster():
    # Not in pytest's folder, which is closed to other users and too long for a socket's path.
    with tempfile.TemporaryDirectory(prefix="cpq-postgres-", dir="/tmp") as folder:
        cluster = Cluster(Path(folder))
        cluster.start()
        _running.append(cluster)
        try:
            yield cluster
        finally:
            _running.pop().stop()


def database_url(folder):
    """The `database_url` of the instance in a folder."""
    return _running[0].database_of(folder) if _running else ""
