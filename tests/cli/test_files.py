import json

import pytest
import yaml
from click.testing import CliRunner

from cpq.cli import main

OLD = """saasName: Notes
currency: EUR
plans:
  PRO: {monthlyPrice: 19, annualPrice: 14, unit: user/month}"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("CPQ_INSTANCE", str(tmp_path / "instance"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.yml").write_text(f"{OLD}\nusaeLimits:")
    return lambda line: CliRunner().invoke(main, line.split())


def test_a_pricing_is_priced_straight_from_its_file(run):
    result = run("price old.yml --set plan=PRO --set users=2 --billing-period annual")
    assert result.stdout.split()[-7:] == [
        "Total",
        "€28.00",
        "Due",
        "for",
        "12",
        "months",
        "€336.00",
    ]
    assert "Warning: usaeLimits" in result.stderr
    assert json.loads(run("price old.yml --json").stdout)["totalPrice"] == 19


def test_import_then_export_migrates_a_file(run, tmp_path):
    assert run("import old.yml --publish").stdout == "notes\n"
    exported = run("export notes -o new.yml")
    assert "cannot hold the own annual prices of PRO" in exported.stderr
    assert yaml.safe_load((tmp_path / "new.yml").read_bytes())["syntaxVersion"] == "3.0"
    assert "€14.00" in run("price new.yml --billing-period annual").stdout


def test_a_document_goes_out_and_comes_back_under_another_id(run, tmp_path):
    run("import old.yml")
    (tmp_path / "copy.json").write_bytes(run("export notes").stdout_bytes)
    result = run("import copy.json")
    assert (result.stdout[:6], "is taken" in result.stderr) == ("notes_", True)


def test_a_file_is_converted_with_no_instance(run, tmp_path):
    assert yaml.safe_load(run("export old.yml").stdout)["plans"]["PRO"]["price"] == 19
    assert json.loads(run("export old.yml --format json").stdout)["name"] == "Notes"
    assert not (tmp_path / "instance").exists()


@pytest.mark.parametrize(
    ("line", "words"),
    [("export gone", 'no project or file "gone"'), ("export old.yml -o no/where", "no/where")],
)
def test_a_failure_names_its_cause(run, line, words):
    result = run(line)
    assert (result.exit_code, words in result.stderr) == (1, True)
