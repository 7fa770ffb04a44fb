"""Opens the instance and its database for a command."""

from collections.abc import Iterator
from contextlib import contextmanager

from flask import Flask
from sqlalchemy.exc import SQLAlchemyError

from cpq.store.db import database, failures, prepared
from cpq.store.instance import Instance, SetupError
from cpq.web import create_app


@contextmanager
def opened_instance() -> Iterator[None]:
    """The instance's database, migrated, and closed again so that no worker inherits it."""
    with _in_use(create_app(background_work=False)):
        yield


@contextmanager
def connected_instance() -> Iterator[Instance]:
    """The instance, with its database as it is."""
    instance = Instance.from_environment()
    app = Flask(__name__, instance_path=str(instance.folder))
    database.connect(app, instance)
    with _in_use(app):
        yield instance


@contextmanager
def _in_use(app: Flask) -> Iterator[None]:
    with app.app_context():
        try:
            yield
        except SQLAlchemyError as error:
            known = failures.explained(error)
            message = known.message if known else "The database refused."
            raise SetupError(f"{message} ({failures.cause_of(error)})") from None
        finally:
            prepared.release()
            database.disconnect()
