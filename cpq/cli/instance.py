from collections.abc import Iterator
from contextlib import contextmanager

from cpq.store import database, prepared
from cpq.web import create_app


@contextmanager
def opened_instance() -> Iterator[None]:
    """The instance's database, migrated, and closed again so that no worker inherits it."""
    with create_app(background_work=False).app_context():
        try:
            yield
        finally:
            prepared.release()
            database.disconnect()
