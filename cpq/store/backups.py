"""Writes and restores backups of an instance's database.

A backup is an SQLite file with the same tables, whichever database it came from, so the migrations
that upgrade a database also upgrade a backup.
"""

import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import sqlalchemy as sa
from alembic.migration import MigrationContext
from sqlalchemy.exc import DataError, IntegrityError

from cpq.errors import ConflictError
from cpq.store.accounts.tables import SettingRow, UserRow
from cpq.store.db import database, engines
from cpq.store.db.database import db
from cpq.store.instance import Instance, SetupError
from cpq.store.sales.tables import CounterRow

Counts = dict[str, int]
"""Rows by table."""

_SHORT_LIVED = ("passes", "failed_sign_ins", "counters")
_NOT_FROM_A_FIRST_START = {
    "facts": SettingRow.name != "cookie-secret",
    "users": sa.or_(UserRow.email.is_not(None), UserRow.password_hash.is_not(None)),
}


def write(instance: Instance, file: Path) -> Counts:
    """Copy the database as it is at one moment. It is only read, and not even migrated."""
    with (
        TemporaryDirectory(prefix=".cpq-backup-", dir=file.parent) as scratch,
        db.engine.connect() as source,
    ):
        draft = Path(scratch, "backup")
        draft.touch(mode=0o600)
        _begin_snapshot(source)
        revision = _revision_of(source)
        if revision is None:
            raise SetupError(f"There is nothing to back up: {instance.where} has no cpq data.")
        with _opened(draft) as copy:
            database.upgrade(copy, revision)
            counts = _copy(tables_at(revision), source, copy)
            copy.exec_driver_sql("CREATE TABLE saved_config (json TEXT)")
            config = json.dumps(instance.portable_config())
            copy.exec_driver_sql("INSERT INTO saved_config VALUES (?)", (config,))
            copy.commit()
        draft.replace(file)
    _sync(file.parent)
    return counts


def restore(instance: Instance, file: Path, *, replace: bool) -> tuple[Counts, dict[str, object]]:
    """Restore all or nothing. Also returns the backup's configuration, for the caller to apply."""
    tables = tables_at("head")
    with (
        TemporaryDirectory(prefix=".cpq-restore-", dir=instance.folder) as scratch,
        _opened(_checked_copy(file, Path(scratch, "backup"))) as source,
    ):
        if _revision_of(source) is None:
            raise SetupError(f"{file} is not a backup of cpq.")
        database.upgrade(source, what="backup")
        if lacking := [t.name for t in tables if not source.dialect.has_table(source, t.name)]:
            raise SetupError(f"{file} is damaged: it lacks the table {lacking[0]}.")
        config = _saved_config(source)
        database.migrate()
        with db.engine.begin() as target:
            _lock(target, tables)
            if not replace and _has_data(target, tables):
                message = f"There is data in {instance.where}. To delete it all, add --replace."
                raise ConflictError("not-empty", message)
            return _overwrite(tables, source, target), config


def tables_at(revision: str) -> list[sa.Table]:
    """The tables as of a migration, each after those that it refers to."""
    metadata = sa.MetaData()
    with _opened(None) as empty:
        database.upgrade(empty, revision)
        metadata.reflect(empty, only=lambda name, _: name != "alembic_version")
    for table in metadata.tables.values():
        for column in table.columns:
            column.type = column.type.as_generic()
    return metadata.sorted_tables


@contextmanager
def _opened(file: Path | None) -> Iterator[sa.Connection]:
    url = sa.URL.create("sqlite", database=str(file) if file else None)
    engine = sa.create_engine(url, poolclass=sa.NullPool, **engines.options_for(url))
    with engine.connect() as connection:
        connection.exec_driver_sql("BEGIN")
        yield connection


def _begin_snapshot(connection: sa.Connection) -> None:
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN")
    else:
        connection.execution_options(isolation_level="REPEATABLE READ")


def _lock(connection: sa.Connection, tables: Sequence[sa.Table]) -> None:
    """Keep writers out. Readers go on, and see the old data until the new is whole."""
    if connection.dialect.name == "sqlite":
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        names = ", ".join(map(connection.dialect.identifier_preparer.format_table, tables))
        connection.exec_driver_sql(f"LOCK TABLE {names} IN EXCLUSIVE MODE")


def _revision_of(connection: sa.Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def _checked_copy(file: Path, copy: Path) -> Path:
    """A sound copy of a backup. SQLite makes it, so that a live database's log is read too."""
    try:
        with (
            closing(sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro", uri=True)) as source,
            closing(sqlite3.connect(copy)) as target,
        ):
            source.backup(target)
            verdict = target.execute("PRAGMA integrity_check(1)").fetchone()[0]
    except sqlite3.OperationalError as error:
        raise SetupError(f"Cannot copy {file} to {copy.parents[1]}: {error}.") from None
    except sqlite3.DatabaseError as error:
        verdict = str(error)
    if verdict != "ok":
        raise SetupError(f"{file} is damaged, or not a backup of cpq: {verdict}.")
    return copy


def _saved_config(source: sa.Connection) -> dict[str, object]:
    if not source.dialect.has_table(source, "saved_config"):
        return {}
    return dict(json.loads(source.exec_driver_sql("SELECT json FROM saved_config").scalar_one()))


def _has_data(connection: sa.Connection, tables: Sequence[sa.Table]) -> bool:
    """Whether there is anything more than a server makes by itself when it first starts."""
    for table in tables:
        condition = _NOT_FROM_A_FIRST_START.get(table.name)
        rows = (
            sa.select(1).select_from(table) if condition is None else sa.select(1).where(condition)
        )
        if table.name not in _SHORT_LIVED and connection.scalar(rows.limit(1)):
            return True
    return False


def _overwrite(tables: Sequence[sa.Table], source: sa.Connection, target: sa.Connection) -> Counts:
    is_quotes = CounterRow.name == "quotes"
    last_quote = target.scalar(sa.select(CounterRow.value).where(is_quotes))
    for table in reversed(tables):
        target.execute(table.delete())
    counts = _copy(tables, source, target)
    if last_quote:  # a number that a buyer may have seen is never given again
        kept = database.insert_into(CounterRow).values(name="quotes", value=last_quote)
        target.execute(kept.on_conflict_do_nothing())
        is_behind = CounterRow.value < last_quote
        target.execute(sa.update(CounterRow).where(is_quotes, is_behind).values(value=last_quote))
    return counts


def _copy(tables: Sequence[sa.Table], source: sa.Connection, target: sa.Connection) -> Counts:
    counts = {table.name: 0 for table in tables}
    for table in tables:
        is_bulky = any(c.name == "document" or isinstance(c.type, sa.LargeBinary) for c in table.c)
        query = table.select().execution_options(yield_per=2 if is_bulky else 500)
        with source.execute(query) as result:
            for rows in result.partitions():
                try:
                    target.execute(table.insert(), [row._asdict() for row in rows])
                except (DataError, IntegrityError) as error:
                    raise SetupError(f"Cannot copy a row of {table.name}: {error.orig}") from None
                counts[table.name] += len(rows)
    return counts


def _sync(folder: Path) -> None:
    """Flush a folder to disk, so that a new name in it outlasts a power cut."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
