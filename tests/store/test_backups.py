import sqlite3
import stat
from contextlib import closing

import pytest
from click.testing import CliRunner
from sqlalchemy import create_engine, inspect, select

from cpq.cli import main
from cpq.store import backups
from cpq.store.accounts import login_tokens, users
from cpq.store.db import database
from cpq.store.db.database import db
from cpq.store.db.table import Table
from cpq.store.instance import Instance
from tests.api_client import Api
from tests.databases import database_url
from tests.documents import base, project
from tests.releases.filling import CONFIGURATION, fill
from tests.web.quoting import blind, offer


def cpq(folder, *arguments, expect=0, url=None):
    url = database_url(folder) if url is None else url
    environment = {"CPQ_INSTANCE": str(folder), "CPQ_DATABASE_URL": url}
    result = CliRunner().invoke(
        main, [*map(str, arguments)], env=environment, catch_exceptions=False
    )
    assert result.exit_code == expect, result.output
    return result.output


def rows(app):
    with app.app_context():
        tables = Table.metadata.tables.values()
        return {
            t.name: db.session.execute(select(t).order_by(*t.primary_key)).all() for t in tables
        }


@pytest.fixture
def file(tmp_path):
    return tmp_path / "Monday's backup #1?"


@pytest.fixture
def elsewhere(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    return tmp_path / "elsewhere"


def test_every_row_comes_back(make_app, tmp_path, file, elsewhere):
    app = fill(make_app(**CONFIGURATION)).app
    cpq(tmp_path, "backup", file)
    assert "projects (2), quotes (1) and customers (1)" in cpq(elsewhere, "restore", file)
    assert rows(make_app(elsewhere)) == rows(app)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert not [*tmp_path.glob(".cpq-*"), *elsewhere.glob(".cpq-*"), *tmp_path.glob("Monday*-*")]


@pytest.mark.postgres
def test_from_a_live_sqlite_file_into_postgres_and_back(make_app, tmp_path, file, elsewhere):
    on_sqlite = fill(make_app(database_url="", **CONFIGURATION)).app
    cpq(tmp_path, "restore", tmp_path / "cpq.sqlite3")
    assert rows(make_app()) == rows(on_sqlite)
    cpq(tmp_path, "backup", file)
    cpq(elsewhere, "restore", file, url="")
    assert rows(make_app(elsewhere, database_url="")) == rows(on_sqlite)


def test_no_table_has_a_sequence_which_a_restore_would_leave_behind():
    tables = Table.metadata.tables.values()
    assert [table.name for table in tables if table.autoincrement_column is not None] == []


def test_a_backup_is_of_one_moment_and_holds_up_no_write(api, tmp_path, file, monkeypatch):
    api.create(blind(), publish=True)
    offer(api)
    copy = backups._copy

    def copy_amid_quotes(tables, source, target):
        return {offer(api) and t.name: copy([t], source, target)[t.name] for t in tables}

    monkeypatch.setattr(backups, "_copy", copy_amid_quotes)
    assert "quotes (1)" in cpq(tmp_path, "backup", file)
    with closing(sqlite3.connect(file)) as saved:
        assert saved.execute("SELECT value FROM counters").fetchall() == [(1,)]
        assert saved.execute("SELECT count(*) FROM quoted_projects").fetchone() == (1,)


def test_data_is_replaced_only_when_asked_and_quote_numbers_go_on(api, tmp_path, file):
    shop = api.create(blind(), publish=True)
    offer(api)
    cpq(tmp_path, "backup", file)
    offer(api)
    api.put(shop, {"name": "Renamed"})
    before = rows(api.app)
    assert "--replace" in cpq(tmp_path, "restore", file, expect=1)
    assert rows(api.app) == before
    cpq(tmp_path, "restore", file, "--replace")
    assert api.get(shop)["project"]["name"] == "Blind"
    offer(api)
    assert [quote["number"] for quote in api.get("/quotes")["quotes"]] == ["Q-00003", "Q-00001"]


def test_a_server_that_has_only_been_started_counts_as_empty(api, make_app, file, elsewhere):
    cpq(file.parent, "backup", file)
    with make_app(elsewhere).app_context():
        login_tokens.link_path(users.first_owner())
    cpq(elsewhere, "restore", file)
    assert len(Api(make_app(elsewhere), api.key).get("/keys")["keys"]) == 1


def run_on(file, statement):
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript(statement)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda file: file.write_bytes(file.read_bytes()[:50_000]), "damaged"),
        (lambda file: file.write_text('{"name": "A project, and no backup"}'), "not a backup"),
        (lambda file: file.write_text(""), "not a backup"),
        (lambda file: run_on(file, "UPDATE alembic_version SET version_num = '9999'"), "later"),
        (lambda file: run_on(file, "DELETE FROM projects"), "a row of versions"),
        (lambda file: run_on(file, "DROP TABLE versions"), "damaged"),
    ],
    ids=["cut short", "json", "empty", "later", "a row gone", "a table gone"],
)
def test_a_bad_backup_changes_nothing(api, tmp_path, file, spoil, words):
    api.create(project(base(1)), publish=True)
    cpq(tmp_path, "backup", file)
    spoil(file)
    before = rows(api.app)
    assert words in cpq(tmp_path, "restore", file, "--replace", expect=1)
    assert rows(api.app) == before


def test_an_earlier_database_is_backed_up_untouched_and_restored(make_app, file, elsewhere):
    earlier = create_engine(
        Instance(folder=elsewhere, database_url=database_url(elsewhere)).database
    )
    with earlier.begin() as connection:
        database.upgrade(connection, "0002")
        connection.exec_driver_sql("INSERT INTO facts VALUES ('merchant.name', 'Old & Co')")
    cpq(elsewhere, "backup", file)
    assert not inspect(earlier).has_table("quotes")
    earlier.dispose()
    cpq(file.parent, "restore", file)
    assert ("merchant.name", "Old & Co") in rows(make_app())["facts"]


def test_a_backup_overwrites_only_when_asked(api, tmp_path, file):
    file.write_text("Precious")
    assert "--overwrite" in cpq(tmp_path, "backup", file, expect=1)
    assert file.read_text() == "Precious"
    cpq(tmp_path, "backup", file, "--overwrite")
    assert file.read_bytes().startswith(b"SQLite")
    assert "Cannot write" in cpq(tmp_path, "backup", tmp_path / "no" / "folder", expect=1)
    assert cpq(tmp_path, "backup", tmp_path).split()[-1] == str(*tmp_path.glob("cpq-*.backup"))


def test_a_name_that_ends_in_a_slash_is_a_folder_and_is_made(api, tmp_path, file):
    folder = tmp_path / "new" / "nightly"
    assert cpq(tmp_path, "backup", f"{folder}/").split()[-1] == str(*folder.glob("cpq-*.backup"))
    file.write_text("Precious")
    assert "Cannot write" in cpq(tmp_path, "backup", f"{file}/", "--overwrite", expect=1)
    assert file.read_text() == "Precious"


@pytest.mark.sqlite
def test_a_backup_never_overwrites_the_database(api, tmp_path):
    assert "itself" in cpq(tmp_path, "backup", tmp_path / "cpq.sqlite3", "--overwrite", expect=1)


def test_a_mistaken_instance_gives_no_empty_backup(make_app, file, elsewhere):
    assert "nothing to back up" in cpq(elsewhere, "backup", file, expect=1)
    assert not file.exists()


def test_the_configuration_comes_too_but_for_the_database(api, tmp_path, file, elsewhere):
    config = 'secret_key = "ż\\"😀"\nhistory_days = 7\nshare_rate_limits = true\n'
    (tmp_path / "config.toml").write_text(
        f'{config}database_url = "sqlite:///{tmp_path}/x"', "utf-8"
    )
    url = database_url(tmp_path) or f"sqlite:///{tmp_path}/cpq.sqlite3"
    cpq(tmp_path, "backup", file, url=url)
    cpq(elsewhere, "restore", file)
    restored = elsewhere / "config.toml"
    assert (restored.read_text("utf-8"), stat.S_IMODE(restored.stat().st_mode)) == (config, 0o600)
    restored.write_text("history_days = 7")
    output = cpq(elsewhere, "restore", file, "--replace")
    assert "differs in secret_key and share_rate_limits" in output
    assert restored.read_text() == "history_days = 7"
