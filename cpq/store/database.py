"""The connection to the database, and bringing its tables up to date."""

import sqlite3
import time
from functools import partial

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from flask import Flask
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import Connection, event
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError

from cpq.store.instance import Instance, SetupError
from cpq.store.tables import Table

db = SQLAlchemy(model_class=Table, session_options={"expire_on_commit": False})

HISTORY = "history"
"""Names a second pool on the same database, whose commits do not wait for the disk."""

_BUSY_SECONDS = 20
_MIGRATION_LOCK = int.from_bytes(b"cpq")


def connect(app: Flask, instance: Instance) -> None:
    is_sqlite = instance.database.startswith("sqlite")
    app.config["SQLALCHEMY_DATABASE_URI"] = instance.database
    options = {"connect_args": {"timeout": _BUSY_SECONDS}} if is_sqlite else {"pool_pre_ping": True}
    app.config["SQLALCHEMY_ENGINE_OPTIONS"] = options
    app.config["SQLALCHEMY_BINDS"] = {
        HISTORY: {"url": instance.database, "isolation_level": "AUTOCOMMIT", **options}
    }
    try:
        db.init_app(app)
    except ArgumentError:
        raise SetupError("The database URL must look like postgresql://user@host/name.") from None
    except ImportError as error:
        message = f"The database driver {error.name} is missing. Install cpq's postgres extra."
        raise SetupError(message) from None
    if is_sqlite:
        with app.app_context():
            event.listen(db.engine, "connect", partial(_set_up_sqlite, "FULL"))
            event.listen(db.engines[HISTORY], "connect", partial(_set_up_sqlite, "NORMAL"))


def disconnect() -> None:
    db.session.remove()
    for engine in db.engines.values():
        engine.dispose()


def _set_up_sqlite(synchronous: str, connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute(f"PRAGMA synchronous = {synchronous}")


def migrate() -> None:
    """Apply the missing migrations in one transaction. Servers that start together take turns."""
    config = Config()
    config.set_main_option("script_location", "cpq.store:migrations")
    try:
        with db.engine.connect() as connection:
            _lock(connection)
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
            connection.commit()
    except DBAPIError as error:
        raise SetupError(f"Cannot open the database: {error.orig}") from None
    except CommandError as error:
        raise SetupError(f"The database was written by a later cpq. Upgrade. ({error})") from None


def _lock(connection: Connection) -> None:
    if connection.dialect.name != "sqlite":
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")
        return
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
            break
        except OperationalError as error:  # SQLite does not wait for this lock by itself
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
    connection.exec_driver_sql("BEGIN IMMEDIATE")


def insert_if_absent(table: type[Table], **values: object) -> None:
    """Safe against a twin insert at the same moment. The caller commits."""
    insert = sqlite.insert if db.engine.dialect.name == "sqlite" else postgresql.insert
    db.session.execute(insert(table).values(values).on_conflict_do_nothing())
