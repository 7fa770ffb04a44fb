import json
from decimal import Decimal

import pytest
from click.testing import CliRunner

import cpq
from cpq import exact_json
from cpq.cli import main
from cpq.exchange import sheets
from tests.documents import project
from tests.exchange.sheets.files import BLIND

FILE = b"Drop \\ Width;600;900\n1000;10,50;20\n"


@pytest.fixture
def blind(api):
    return api.create(BLIND)


def rows(api, blind):
    return api.get(f"{blind}/pricing-blocks/grid")["block"]["tableRows"]


def test_a_dry_run_changes_nothing_and_an_import_prices(api, blind):
    path = f"{blind}/pricing-blocks/grid/import"
    reply = api.post(f"{path}?dryRun=true", FILE)
    assert (reply["changes"]["appeared"]["count"], reply["revision"], rows(api, blind)) == (
        2,
        1,
        [],
    )
    assert (reply["reading"]["delimiter"], reply["reading"]["decimalMark"]) == (";", "comma")
    form = {"Content-Type": "application/x-www-form-urlencoded"}  # as curl sends it
    assert api.post(path, FILE, headers=form).headers["ETag"] == '"2"'
    assert api.price(blind)["totalPrice"] == Decimal("10.50")


def test_a_refusal_names_its_cause_and_changes_nothing(api, blind):
    path = f"{blind}/pricing-blocks/grid/import"
    assert api.post(path, FILE.replace(b"20", b"#REF!"), expect=422).paths == ["C2"]
    assert "dryRun" in api.post(f"{path}?dryrun=true", FILE, expect=422).message
    api.post(f"{path}?dryRun=perhaps", FILE, expect=422)
    api.post(path, b"PK\x03\x04", expect=400)
    api.post(path, FILE, headers={"If-Match": '"9"'}, expect=412)
    api.post(f"{blind}/pricing-blocks/width/import", FILE, expect=422)
    api.post(f"{blind}/pricing-blocks/none/import", FILE, expect=404)
    api.get(f"{blind}/pricing-blocks/grid/export?format=pdf", expect=422)
    assert api.get(blind)["revision"] == 1


def test_a_question_is_answered_in_the_query(api, blind):
    path, data = f"{blind}/pricing-blocks/grid/import", b"Width,Drop,Price\n600,1000,1.250"
    [detail] = api.post(path, data, expect=422)["error"]["details"]
    assert [choice["value"] for choice in detail["question"]["choices"]] == ["point", "comma"]
    api.post(f"{path}?answer.decimal=dot", data, expect=422)
    api.post(f"{path}?answer.decimal=comma", data)
    assert api.price(blind)["totalPrice"] == 1250


def test_progress_comes_before_the_reply(api, blind):
    def lines_for(data):
        headers = {"Authorization": f"Bearer {api.key}", "Accept": "application/x-ndjson"}
        response = api.client.post(
            f"/api/v1{blind}/pricing-blocks/grid/import", data=data, headers=headers
        )
        return [json.loads(line) for line in response.text.splitlines()]

    *progress, reply = lines_for(FILE)
    assert (progress[0]["progress"]["stage"], reply["success"], len(rows(api, blind))) == (
        "reading",
        True,
        2,
    )
    assert lines_for(b"Hello")[-1]["error"]["code"] == "no-prices"


def test_hanging_up_cancels_the_import(api, blind):
    data = b"Width,Drop,Price\n" + b"".join(b"%d,1000,5\n" % n for n in range(1, 20_000))
    headers = {"Authorization": f"Bearer {api.key}", "Accept": "application/x-ndjson"}
    path = f"/api/v1{blind}/pricing-blocks/grid/import"
    with api.client.post(path, data=data, headers=headers) as response:
        assert b"progress" in next(response.response)
    assert rows(api, blind) == []


@pytest.mark.parametrize("file_format", sheets.MEDIA_TYPES)
def test_an_export_makes_the_same_table_in_another_project(api, blind, file_format):
    api.post(f"{blind}/pricing-blocks/grid/import", FILE)
    path = f"/api/v1{blind}/pricing-blocks/grid/export?format={file_format}"
    download = api.client.get(path, headers={"Authorization": f"Bearer {api.key}"})
    assert download.headers["Content-Disposition"].endswith(f"Grid.{file_format}")
    other = api.create(project())
    reply = api.post(f"{other}/pricing-blocks/import?name=Blind", download.data, expect=201)
    assert (reply["block"]["name"], reply["variables"][0]["variableUnit"]) == ("Blind", "mm")
    assert api.price(other, {"variables": {"width": 700}})["totalPrice"] == 20


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("CPQ_INSTANCE", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "blind.json").write_bytes(exact_json.encode(BLIND))
    return lambda *arguments, data=FILE: CliRunner().invoke(main, ["table", *arguments], input=data)


def test_the_commands_work_on_a_document_file(run, tmp_path):
    assert "2 appeared" in run("import", "blind.json", "Grid", "-", "--dry-run").stdout
    assert exact_json.decode((tmp_path / "blind.json").read_bytes()) == json.loads(
        json.dumps(BLIND)
    )
    run("import", "blind.json", "Grid", "-")
    assert cpq.load("blind.json").calculate().total_price == Decimal("10.50")
    run("export", "blind.json", "grid", "out.xlsx")
    assert (tmp_path / "out.xlsx").read_bytes().startswith(b"PK")
    assert "2 the same" in run("import", "blind.json", "grid", "out.xlsx").stdout


def test_the_commands_work_on_a_project_in_the_instance(run, api):
    path = api.create({**project(), "id": "shop"})
    assert run("import", "shop", "Blind", "-", "--new").exit_code == 0
    assert api.price(path)["totalPrice"] == Decimal("10.50")
    assert run("export", "shop", "blind").stdout.splitlines()[1:] == [
        "600,1000,10.50",
        "900,1000,20",
    ]


def test_the_command_says_how_to_answer(run):
    data = b",600,900\n1000,10,20"
    refused = run("import", "blind.json", "Grid", "-", data=data)
    assert (refused.exit_code, "--answer rows=Drop" in refused.stderr) == (1, True)
    answered = run(
        "import", "blind.json", "Grid", "-", "--answer", "rows=Drop", "--json", data=data
    )
    assert json.loads(answered.stdout)["changes"]["appeared"]["prices"][0]["keys"] == [
        "600 mm",
        "1000 mm",
    ]
