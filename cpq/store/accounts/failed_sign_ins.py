"""Counts failed sign-ins in the database, so that the limit holds across workers."""

import math
from collections.abc import Callable
from datetime import timedelta

from sqlalchemy import delete, select

from cpq.document.fields import new_id
from cpq.errors import RateLimitError
from cpq.store.accounts.tables import FailedSignInRow
from cpq.store.db.database import db
from cpq.store.db.table import now

_WINDOW = timedelta(minutes=5)


def attempt(address: str, limit: int, succeeds: Callable[[], bool]) -> bool:
    """Try a password, unless the address has used up its failures."""
    # It counts as failed from the start, so that guesses sent together cannot all slip in.
    row = FailedSignInRow(id=new_id("try"), address=address[:100])
    db.session.execute(delete(FailedSignInRow).where(FailedSignInRow.failed_at < now() - _WINDOW))
    db.session.add(row)
    db.session.commit()
    times = db.session.scalars(
        select(FailedSignInRow.failed_at).filter_by(address=row.address)
    ).all()
    is_blocked = 0 < limit < len(times)
    if not is_blocked and not succeeds():
        return False
    db.session.execute(delete(FailedSignInRow).filter_by(id=row.id))
    db.session.commit()
    if is_blocked:
        wait = (min(times) + _WINDOW - now()).total_seconds()
        raise RateLimitError("failed sign-ins", max(1, math.ceil(wait)))
    return True
