"""The connection to the database, and bringing its tables up to date."""

import time
from typing import TypeVar

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from flask import Flask
from flask_sqlalchemy import SQLAlchemy
from sqlalchemy import Connection, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import ArgumentError, DBAPIError, OperationalError

from cpq.document.fields import is_id
from cpq.errors import NotFoundError, quoted
from cpq.store.db import engines
from cpq.store.db.table import Table
from cpq.store.instance import Instance, SetupError

db = SQLAlchemy(model_class=Table, session_options={"expire_on_commit": False})

HISTORY = "history"
"""Names the pool of `prepared`, where the history's commits do not wait for the disk."""

SomeRow = TypeVar("SomeRow", bound=Table)

_MIGRATION_LOCK = int.from_bytes(b"cpq")


def connect(app: Flask, instance: Instance) -> None:
    try:
        url = make_url(instance.database)
        options = engines.options_for(url)
        app.config["SQLALCHEMY_DATABASE_URI"] = url
        app.config["SQLALCHEMY_ENGINE_OPTIONS"] = options
        app.config["SQLALCHEMY_BINDS"] = {
            HISTORY: {"url": url, **options, "isolation_level": "AUTOCOMMIT"}
        }
        db.init_app(app)
    except (ArgumentError, ValueError):
        raise SetupError("The database URL must look like postgresql://user@host/name.") from None
    except ImportError:
        raise SetupError(
            "The database's driver is missing. Install cpq's postgres extra."
        ) from None
    app.teardown_appcontext(_close_session)
    with app.app_context():
        engines.set_up(db.engine, is_durable=True)
        engines.set_up(db.engines[HISTORY], is_durable=False)


def _close_session(_error: BaseException | None = None) -> None:
    """Close the session quietly: the reply is made, and a dead connection must not spoil it."""
    try:
        db.session.remove()
    except DBAPIError:
        db.session.registry.clear()


def disconnect() -> None:
    _close_session()
    for engine in db.engines.values():
        engine.dispose()


def migrate() -> None:
    """Apply the missing migrations in one transaction. Servers that start together take turns."""
    try:
        with db.engine.connect() as connection:
            if connection.dialect.name == "sqlite":
                _lock_sqlite(connection)
            else:
                _lock_postgres(connection)
            upgrade(connection)
            connection.commit()
    except DBAPIError as error:
        raise SetupError(f"Cannot open the database: {error.orig}") from None


def upgrade(connection: Connection, revision: str = "head", what: str = "database") -> None:
    """Run the migrations up to a revision. The caller commits."""
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "cpq.store.db:migrations")
    try:
        command.upgrade(config, revision)
    except CommandError as error:
        raise SetupError(f"The {what} was written by a later cpq. Upgrade. ({error})") from None


def _lock_postgres(connection: Connection) -> None:
    encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
    if encoding != "UTF8":
        raise SetupError(f"The database's encoding is {encoding}. Create one with UTF8.")
    connection.exec_driver_sql("SET LOCAL lock_timeout = 0")  # another's migration may be long
    connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})")


def _lock_sqlite(connection: Connection) -> None:
    deadline = time.monotonic() + engines.BUSY_SECONDS
    while True:
        try:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
            break
        except OperationalError as error:  # SQLite does not wait for this lock by itself
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
    connection.exec_driver_sql("BEGIN IMMEDIATE")


def get_by_id(table: type[SomeRow], row_id: str, noun: str) -> SomeRow:
    """Return the row with an id that a caller gave, or raise NotFoundError."""
    row = db.session.get(table, row_id) if is_id(row_id) else None
    if row is None:
        raise NotFoundError(f"There is no {noun} {quoted(row_id)}.")
    return row


def insert_into(table: type[Table]) -> sqlite.Insert | postgresql.Insert:
    """An insert that can say what to do on a conflict."""
    return (sqlite.insert if db.engine.dialect.name == "sqlite" else postgresql.insert)(table)


def insert_if_absent(table: type[Table], **values: object) -> None:
    """Insert a row unless it exists, even if it is inserted meanwhile. The caller commits."""
    db.session.execute(insert_into(table).values(values).on_conflict_do_nothing())
