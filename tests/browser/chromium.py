"""Finds a Chromium for the browser tests. Run as a module, it gets one where there is none."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

DESKTOP = {"width": 1440, "height": 900}
# The shell comes first, as a full browser spends a second on its own toolbar for each test.
_SHELL = "chromium-headless-shell"
_NAMES = (_SHELL, "chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


def on_path():
    return os.environ.get("CPQ_TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, _NAMES)), None
    )


def _succeeds(*command):
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return subprocess.run(command, env=environment).returncode == 0


def _from_debian():
    if not (hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get")):
        return False
    _succeeds("apt-get", "update", "-qq")
    return _succeeds("apt-get", "install", "-y", "-qq", _SHELL) and on_path()


def _is_downloaded():
    with sync_playwright() as playwright:
        return Path(playwright.chromium.executable_path).exists()


def _from_playwright():
    return _succeeds(sys.executable, "-m", "playwright", "install", "chromium")


if __name__ == "__main__" and not (
    on_path() or _is_downloaded() or _from_debian() or _from_playwright()
):
    sys.exit(
        "The browser tests need Chromium. Install it (apt install chromium, dnf install chromium "
        "or brew install --cask chromium), or name its program in CPQ_TEST_CHROMIUM."
    )
