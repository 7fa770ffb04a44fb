import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from cpq.store.database import db
from cpq.store.instance import Instance, SetupError
from cpq.store.tables import Table


def test_the_migrations_make_exactly_the_tables_that_the_code_expects(app):
    with app.app_context(), db.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Table.metadata) == []


def test_a_database_from_a_later_release_is_refused(make_app, tmp_path):
    make_app()
    with closing(sqlite3.connect(tmp_path / "cpq.sqlite3")) as connection, connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(SetupError, match="later cpq"):
        make_app()


def test_a_file_that_is_no_database_is_refused(make_app, tmp_path):
    (tmp_path / "cpq.sqlite3").write_text("This is a shopping list, and no database.")
    with pytest.raises(SetupError, match="not a database"):
        make_app()


def test_variables_override_the_config_file(tmp_path, monkeypatch):
    (tmp_path / "config.toml").write_text("trusted_proxies = 1\nmodel_cache_megabytes = 5")
    monkeypatch.setenv("CPQ_INSTANCE", str(tmp_path))
    monkeypatch.setenv("CPQ_TRUSTED_PROXIES", "2")
    instance = Instance.from_environment()
    assert (instance.trusted_proxies, instance.model_cache_megabytes) == (2, 5)


@pytest.mark.parametrize(
    ("config", "words"),
    [
        ("trusted_proxy = 1", 'Did you mean "trusted_proxies"'),
        ('trusted_proxies = "one"', "whole number"),
        ("trusted_proxies", "Cannot read"),
    ],
)
def test_a_faulty_config_file_is_refused(tmp_path, monkeypatch, config, words):
    (tmp_path / "config.toml").write_text(config)
    monkeypatch.setenv("CPQ_INSTANCE", str(tmp_path))
    with pytest.raises(SetupError, match=words):
        Instance.from_environment()
