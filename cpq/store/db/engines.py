"""Settings that make SQLite and PostgreSQL behave alike, and fail in good time."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from threading import Lock
from typing import Any

from sqlalchemy import URL, Engine, String, event
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import DBAPIError
from sqlalchemy.exc import TimeoutError as NoTurnError
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.schema import CreateColumn
from sqlalchemy.sql.compiler import DDLCompiler

from cpq.store.instance import SetupError

BUSY_SECONDS = 20
"""How long a write waits for a lock."""

READ_ONLY = "25006"
"""PostgreSQL's refusal of a write to a standby."""

_ONE_WRITER = Lock()
# A checkpoint waits for the disk. At SQLite's own 1,000 pages, it would hold up every 200th price.
_PAGES_BETWEEN_CHECKPOINTS = 10_000
_CHECKPOINT_MILLISECONDS = 3000

# Without these, a request to a host that has vanished would hang for a quarter of an hour.
_LIBPQ = {
    "application_name": "cpq",
    "client_encoding": "utf8",
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}


def options_for(url: URL) -> dict[str, Any]:
    common = {"hide_parameters": True}  # or a logged error would show secrets and customers
    if url.get_backend_name() == "sqlite":
        return {**common, "connect_args": {"timeout": BUSY_SECONDS}}
    if url.get_backend_name() != "postgresql":
        raise SetupError("The database URL must start with postgresql:// or sqlite://.")
    return {
        **common,
        "pool_pre_ping": True,
        # A write that has waited for a lock must see what its holder wrote.
        "isolation_level": "READ COMMITTED",
        "connect_args": {name: value for name, value in _LIBPQ.items() if name not in url.query},
    }


def set_up(engine: Engine, *, is_durable: bool) -> None:
    if engine.dialect.name == "sqlite":
        with suppress(OSError):  # SQLite would let everyone read it
            Path(engine.url.database or "").touch(mode=0o600, exist_ok=False)
        event.listen(engine, "connect", partial(_set_up_sqlite, is_durable))
    else:
        event.listen(engine, "connect", partial(_set_up_postgres, is_durable))
        event.listen(engine, "handle_error", _leave_a_standby)


def checkpoint(engine: Engine) -> bool:
    """Move SQLite's log into the database's own file. False if some may be left.

    Unlike SQLite's own checkpoints, this one keeps writers out while it runs.
    """
    if engine.dialect.name != "sqlite" or not Path(engine.url.database or "").is_file():
        return True
    try:
        with engine.connect() as connection:
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {_CHECKPOINT_MILLISECONDS}")
            _, logged, moved = connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one()
        return bool(logged == moved >= 0)
    except DBAPIError:
        return False
    finally:
        engine.dispose()


@contextmanager
def writers_queue(engine: Engine) -> Iterator[None]:
    """Queue SQLite's writers here, as its own sleeping and retrying is far slower."""
    if engine.dialect.name != "sqlite":
        yield
        return
    if not _ONE_WRITER.acquire(timeout=BUSY_SECONDS):
        raise NoTurnError("Those ahead in line are still waiting.")
    try:
        yield
    finally:
        _ONE_WRITER.release()


def _set_up_sqlite(is_durable: bool, connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute(f"PRAGMA synchronous = {'FULL' if is_durable else 'NORMAL'}")
    if not is_durable:
        connection.execute(f"PRAGMA wal_autocheckpoint = {_PAGES_BETWEEN_CHECKPOINTS}")


def _set_up_postgres(is_durable: bool, connection: Any, _record: object) -> None:
    settings = {
        "lock_timeout": round(BUSY_SECONDS * 1000),
        # So that the locks of a server which has vanished are soon released.
        "tcp_keepalives_idle": 10,
        "tcp_keepalives_interval": 5,
        "tcp_keepalives_count": 3,
        **({} if is_durable else {"synchronous_commit": "off"}),
    }
    with connection.cursor() as cursor:
        cursor.execute(";".join(f"SET {name} = {value}" for name, value in settings.items()))
    connection.commit()


def _leave_a_standby(context: ExceptionContext) -> None:
    """Drop a connection to a standby: after a failover, only a new one finds the primary."""
    if getattr(context.original_exception, "sqlstate", None) == READ_ONLY:
        context.is_disconnect = True


@compiles(CreateColumn, "postgresql")
def _sorted_as_in_sqlite(create: CreateColumn, compiler: DDLCompiler, **options: Any) -> str:
    column: str = compiler.visit_create_column(create, **options)  # type: ignore[no-untyped-call]
    return f'{column} COLLATE "C"' if isinstance(create.element.type, String) else column
