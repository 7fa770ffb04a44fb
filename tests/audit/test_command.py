import json

import pytest
from click.testing import CliRunner

from cpq import exact_json
from cpq.cli import main
from tests.documents import base, option, project, table


@pytest.fixture
def run(tmp_path):
    def run(document, *options):
        (tmp_path / "shop.json").write_bytes(exact_json.encode(document))
        return CliRunner().invoke(main, ["audit", str(tmp_path / "shop.json"), *options])

    return run


def test_a_clean_project_exits_with_0(run):
    result = run({**project(base(5)), "savedChecks": [{"gross": 5}]})
    assert result.exit_code == 0
    assert result.stdout.startswith("Test: 1 configuration, from $5.00 to $5.00\n")
    assert result.stdout.endswith("No findings. 1 of 1 saved check passed.\n")


def test_a_finding_exits_with_1_and_names_are_not_markup(run):
    document = project(option("Wood", "oak", "[red]ash"), table("Top", ["@wood"], [("oak", 5)]))
    result = run(document)
    assert result.exit_code == 1
    assert 'table-hole  "Top" has no row for Wood "[red]ash"' in result.stdout

    result = run(document, "--json")
    (finding,) = json.loads(result.stdout)["audit"]["findings"]
    assert (result.exit_code, finding["code"]) == (1, "table-hole")
    assert run({**document, "dismissedFindings": [{"id": finding["id"]}]}).exit_code == 0


def test_a_failed_check_exits_with_1(run):
    result = run({**project(base(5)), "savedChecks": [{"name": "Plain", "gross": "5.01"}]})
    assert result.exit_code == 1
    assert "Plain: It should cost $5.01, but costs $5.00." in result.stdout


def test_a_faulty_file_is_told_of_as_json_too(run):
    result = run({"nmae": "Test"}, "--json")
    assert (result.exit_code, json.loads(result.stdout)["success"]) == (1, False)
