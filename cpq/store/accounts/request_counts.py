"""Counts requests by the minute in the database, so that a limit holds across servers."""

import hashlib
import time

from sqlalchemy import delete

from cpq.store.db.database import HISTORY, db, insert_into
from cpq.store.sales.tables import CounterRow

_PREFIX = "rate/"
IS_SHARED_COUNT = CounterRow.name.startswith(_PREFIX)


def add_one(what: str, address: str) -> tuple[int, float]:
    """Count a request. Return the count in this minute of the clock, and when the minute ends."""
    minute = int(time.time() // 60)
    name = f"{_PREFIX}{minute}/{hashlib.sha256(f'{what} {address}'.encode()).hexdigest()}"
    raised = (
        insert_into(CounterRow)
        .values(name=name, value=1)
        .on_conflict_do_update(index_elements=["name"], set_={"value": CounterRow.value + 1})
    )
    with db.engines[HISTORY].begin() as connection:
        return connection.scalars(raised.returning(CounterRow.value)).one(), (minute + 1) * 60


def prune() -> None:
    is_past = CounterRow.name < f"{_PREFIX}{int(time.time() // 60) - 1}"
    db.session.connection().execute(delete(CounterRow).where(IS_SHARED_COUNT, is_past))
    db.session.commit()
