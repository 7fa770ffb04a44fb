"""What each worker does beside answering requests: it delivers webhooks and prunes old records."""

import time
from collections.abc import Callable
from threading import Thread

from flask import Flask

from cpq.store.accounts import request_counts
from cpq.store.db import failures
from cpq.store.instance import current_instance
from cpq.store.sales import history, outbox
from cpq.web.webhooks.delivery_threads import DeliveryThreads

_RETRY_SECONDS = 5


def start(app: Flask) -> None:
    for job, seconds in ((DeliveryThreads(app).deliver_due, 1), (prune, 3600)):
        Thread(target=_repeat, args=(app, job, seconds), name=job.__name__, daemon=True).start()


def prune() -> None:
    if days := current_instance().history_days:
        history.prune(days)
    outbox.prune()
    request_counts.prune()


def _repeat(app: Flask, job: Callable[[], object], seconds: int) -> None:
    while True:
        try:
            with app.app_context():
                job()
        except Exception as error:  # the thread must outlive whatever goes wrong
            is_outage = failures.is_outage(error)
            message = f"{job.__name__} failed, and will be tried again: {failures.cause_of(error)}"
            app.logger.error(message, exc_info=not is_outage)
            time.sleep(_RETRY_SECONDS if is_outage else max(seconds, _RETRY_SECONDS))
        else:
            time.sleep(seconds)
