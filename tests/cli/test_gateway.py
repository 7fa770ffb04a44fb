import os
import socket
import sys
import time
from http.client import IncompleteRead
from itertools import count
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from flask import Flask

from cpq.cli.serve import run_server
from tests.server import serving


def endless_app():
    def lines():
        for number in count():
            yield f"{number}\n"
            time.sleep(0.01)

    def failing():
        yield "first"
        time.sleep(0.2)  # for that to be sent
        raise OSError

    app = Flask(__name__)
    app.add_url_rule("/failing", "failing", failing)
    app.add_url_rule("/healthz", "health", lambda: "")
    app.add_url_rule("/endless", "endless", lines)
    return app


def test_a_streamed_reply_ends_when_its_reader_hangs_up_or_its_writer_fails(tmp_path):
    path = os.pathsep.join([str(Path(__file__).parents[2]), *sys.path])
    command = ("env", f"PYTHONPATH={path}", sys.executable, "-m", "tests.cli.test_gateway")
    with serving(tmp_path, command=command) as server:
        with socket.create_connection(("127.0.0.1", urlsplit(server.url).port), 30) as reader:
            reader.sendall(b"GET /endless HTTP/1.1\r\nHost: localhost\r\n\r\n")
            assert reader.recv(100).startswith(b"HTTP/1.1 200")
        assert server.fetch("/healthz") == b""  # on the only thread
        with pytest.raises(IncompleteRead):  # and so is not taken for a whole download
            server.fetch("/failing")


if __name__ == "__main__":
    run_server("__main__:endless_app", "127.0.0.1", int(sys.argv[-1]), threads=1)
