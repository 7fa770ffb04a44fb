import json
import os
import subprocess
from importlib.resources import files

import pytest
from click.testing import CliRunner

from cpq import demos, exact_json
from cpq.cli import main
from tests.server import CPQ


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("CPQ_INSTANCE", str(tmp_path / "instance"))

    def price(demo_id, *assignments, options=()):
        file = tmp_path / "project.json"
        file.write_bytes(exact_json.encode(demos.document(demo_id)))
        sets = [part for assignment in assignments for part in ("--set", assignment)]
        return CliRunner().invoke(main, ["price", str(file), *sets, *options])

    return price


def test_a_file_is_priced_with_no_database(run, tmp_path):
    result = run("desk", "width=160", "Material=Walnut")
    assert result.stdout.split()[-2:] == ["Total", "$1,223.99"]
    assert not (tmp_path / "instance").exists()


def test_lists_and_counts_can_be_set_and_the_reply_printed(run):
    # 499.99 + 120 * 2.5 + 29 + 79; and 1490 + 649 + 560
    desk = run("desk", "blk_accessories=cable-tray, drawer", options=["--json"])
    pergola = run("pergola", "walls=full:2,glass", options=["--json"])
    assert [
        json.loads(r.stdout)["amounts"][part] for r, part in ((desk, "net"), (pergola, "gross"))
    ] == ["907.99", "2699.00"]


@pytest.mark.parametrize(
    ("assignment", "words"),
    [
        ("widht=160", 'Did you mean "width"'),
        ("width=165", "160 cm or 170 cm"),
        ("width", "NAME=VALUE"),
    ],
)
def test_a_refusal_goes_to_standard_error_with_a_failing_status(run, assignment, words):
    result = run("desk", assignment)
    assert (result.exit_code, result.stdout) == (1, "")
    assert words in result.stderr


def test_a_value_set_twice_is_refused(run):
    assert "set twice" in run("desk", "width=160", "width=170").stderr
    assert "set twice" in run("pergola", "walls=glass:1,glass:2").stderr


def test_a_terminal_without_the_currency_sign_still_gets_the_price():
    blind = files("cpq.demos") / "roller-blind.json"
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    assert b"71.00" in subprocess.check_output([*CPQ, "price", str(blind)], env=environment)
