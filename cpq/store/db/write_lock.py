"""The one lock that a write holds from its checks to its commit, so that they stay true.

SQLite has one writer at a time anyway, and PostgreSQL is given the same order. Reads never wait.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from cpq.store.db.database import db

Checked = TypeVar("Checked")

_POSTGRES_LOCK = int.from_bytes(b"cpqw")


@contextmanager
def write_lock() -> Iterator[None]:
    """Hold the lock for one transaction. Rows that were read before it are read again.

    On SQLite, calculations wait meanwhile to be recorded, so slow work belongs before it.
    """
    connection = db.session.connection()
    try:
        if connection.dialect.name != "sqlite":
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_POSTGRES_LOCK})")
        elif not connection.connection.in_transaction:  # one that has written holds it already
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        db.session.expire_all()
        yield
        db.session.commit()
    except BaseException:
        db.session.rollback()
        raise


@contextmanager
def write_lock_after(check: Callable[[], Checked]) -> Iterator[Checked]:
    """Hold the lock as `write_lock` does, and yield the result of a check made under it.

    It is first made without, so that the models it needs compile while nobody waits.
    """
    check()
    with write_lock():
        yield check()
