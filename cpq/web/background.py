"""What each worker does beside answering requests: it delivers webhooks and prunes old records."""

import time
from collections.abc import Callable
from threading import Thread

from flask import Flask

from cpq.store import history, outbox
from cpq.store.instance import current_instance
from cpq.web.webhooks.sending import deliver_due


def start(app: Flask) -> None:
    for job, seconds in ((deliver_due, 1), (prune, 3600)):
        Thread(target=_repeat, args=(app, job, seconds), name=job.__name__, daemon=True).start()


def prune() -> None:
    if days := current_instance().history_days:
        history.prune(days)
    outbox.prune()


def _repeat(app: Flask, job: Callable[[], None], seconds: int) -> None:
    while True:
        try:
            with app.app_context():
                job()
        except Exception:  # the database may be back next time
            app.logger.exception("%s failed, and will be tried again", job.__name__)
            time.sleep(10)
        time.sleep(seconds)
