"""The manual's shell examples are run as they are written, against a server with the demos."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.server import serving
from tests.test_docs import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("curl"), reason="The examples use curl.")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """Runs a page's blocks that hold some text, in a folder with the files that they name."""
    folder = tmp_path_factory.mktemp("manual")
    (folder / "cpq").symlink_to(ROOT / "cpq")
    (folder / "shop.json").write_text('{"name": "Shop"}')
    (folder / "shelves.csv").write_text("Length;Price\n60;12,50\n90;17\n")
    pricing = blocks("docs/reference/pricing2yaml.md", "yaml")[0]
    for name in ("notes.yml", "old.yml"):
        (folder / name).write_text(pricing)
    with serving(folder, "--demo") as server:
        server.api("GET", "/projects")
        export = "/api/v1/projects/roller-blind/pricing-blocks/grid/export?format=xlsx"
        (folder / "prices.xlsx").write_bytes(server.fetch(export))
        path = f"{Path(sys.executable).parent}:{server.environment['PATH']}"
        environment = {**server.environment, "KEY": server.key, "PATH": path, "no_proxy": "*"}

        def run_blocks(page, holding=""):
            script = "".join(block for block in blocks(page, "sh") if holding in block)
            script = script.replace("localhost:8000", server.url).replace(".venv/bin/", "")
            command = ["bash", "-ec", script.replace("curl ", "curl --silent --fail ")]
            return subprocess.check_output(command, cwd=folder, env=environment, text=True)

        yield run_blocks


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def test_the_readme_prices_a_desk(run):
    assert '"formatted":"$1,079.99"' in run("README.md", "curl")  # (499.99 + 160 x 2.5) + 20%


def test_the_audit_examples(run):
    assert '"passed":true' in run("docs/reference/audit.md")


def test_the_import_examples(run):
    assert '"success":true' in run("docs/reference/importing.md")


def test_the_pricing2yaml_examples(run):
    assert "$96.00" in run("docs/reference/pricing2yaml.md")  # (20 + 4) x 5 x 0.8
