import os
import re
import subprocess
import sys
import sysconfig
import urllib.error
from pathlib import Path

import pytest

from tests.server import CPQ, Server, serving


def test_commands_that_start_together_on_an_empty_instance_each_print_just_a_key(tmp_path):
    environment = Server("", tmp_path, CPQ).environment
    command = [*CPQ, "key", "create", "shop"]
    runs = [subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) for _ in range(3)]
    assert all(re.fullmatch(rb"cpq_\w{48}\n", run.communicate()[0]) for run in runs)


def test_a_server_with_two_workers(tmp_path):
    with serving(tmp_path, "--demo", "--workers", "2") as server:
        assert f"{server.url}/c/desk" in server.output
        calculate = "/projects/desk/pricing-blocks/calculate"
        for amount in range(1, 6):
            server.api("PUT", "/projects/desk/pricing-blocks/pb_1", {"basePrice": amount})
            assert server.api("POST", calculate, {"version": "draft"})["basePrice"] == amount

        for chunked_or_long in (iter([b"{}", b" " * 300_000]), b" " * 20_000_000):
            with pytest.raises(urllib.error.HTTPError, match="413"):
                server.fetch(f"/api/v1{calculate}", chunked_or_long)

        second = subprocess.run(
            [*CPQ, "serve", "--port", server.url.rpartition(":")[2]],
            env=server.environment, capture_output=True, text=True, timeout=60,
        )  # fmt: skip
        assert (second.returncode, "Cannot listen" in second.stderr) == (1, True)

        key_id = re.search(r"key_\w+", server.run("key", "list"))[0]
        server.run("key", "revoke", key_id)
        with pytest.raises(urllib.error.HTTPError, match="401"):
            server.api("GET", "/projects")

    with serving(tmp_path, "--demo") as restarted:
        assert restarted.api("GET", "/projects/desk/pricing-blocks/pb_1")["block"]["basePrice"] == 5


def test_a_wheel_built_from_the_source_archive_serves_the_demos_from_another_folder(tmp_path):
    checkout = Path(__file__).parents[2]
    subprocess.run([sys.executable, "-m", "build", "-o", tmp_path, checkout], check=True)
    installed = tmp_path / "installed"
    install = ["-m", "pip", "install", "--no-deps", "--target", installed, *tmp_path.glob("*.whl")]
    subprocess.run([sys.executable, *install], check=True)
    # -S keeps the checkout, which is installed in place, off the path.
    path = os.pathsep.join([str(installed), sysconfig.get_path("purelib")])
    command = ("env", f"PYTHONPATH={path}", sys.executable, "-S", "-m", "cpq")
    with serving(tmp_path, "--demo", command=command) as server:
        assert b"<cpq-configurator" in server.fetch("/c/pergola")
        script = server.fetch("/widget/v1.js").decode()
        assert "cpq-configurator" in script
        (quote_chunk,) = re.findall(r"quote-\w+\.js", script)
        assert b"QuoteDialog" in server.fetch(f"/widget/chunks/{quote_chunk}")
