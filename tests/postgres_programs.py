"""Finds PostgreSQL's programs. Run as a module, it gets Debian's where there are none."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

UNPACKED = Path(sys.prefix) / "postgresql"
"""Where a user who may not install packages gets them."""


def folder():
    """The one that holds initdb."""
    if named := os.environ.get("CPQ_TEST_POSTGRES_BIN"):
        return Path(named)
    for root in (Path("/"), UNPACKED):
        if found := sorted(root.glob("usr/lib/postgresql/*/bin/initdb")):
            return found[-1].parent
    on_path = shutil.which("initdb")
    return on_path and Path(on_path).resolve().parent


def environment():
    libraries = os.pathsep.join(map(str, UNPACKED.glob("usr/lib/*-linux-*")))
    own = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
    return own | {"LC_ALL": "C"} | ({"LD_LIBRARY_PATH": libraries} if libraries else {})


def _apt(*arguments, check=True):
    quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    subprocess.run(["apt-get", "-y", "-qq", *arguments], env=quiet, check=check)


def _install():
    _apt("update", check=False)
    _apt("install", "--no-install-recommends", "postgresql")


def _unpack():
    with tempfile.TemporaryDirectory(dir=UNPACKED.parent) as scratch:
        lists, archives = Path(scratch, "lists"), Path(scratch, "archives")
        for place in (lists, archives):
            (place / "partial").mkdir(parents=True)
        private = ["-o", f"Dir::State::Lists={lists}", "-o", f"Dir::Cache={scratch}"]
        private += ["-o", f"Dir::Cache::Archives={archives}", "-o", "Debug::NoLocking=1"]
        _apt(*private, "update", check=False)
        _apt(*private, "install", "--download-only", "--no-install-recommends", "postgresql")
        for package in archives.glob("*.deb"):
            subprocess.run(["dpkg", "--extract", package, Path(scratch, "whole")], check=True)
        Path(scratch, "whole").rename(UNPACKED)


if __name__ == "__main__" and not folder():
    if not shutil.which("apt-get"):
        sys.exit("Install PostgreSQL, or name the folder of its initdb in CPQ_TEST_POSTGRES_BIN.")
    print("Getting Debian's PostgreSQL ...", flush=True)
    _install() if os.geteuid() == 0 else _unpack()
