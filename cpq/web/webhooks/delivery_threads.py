"""Delivers each webhook's messages in a thread, so that a slow receiver delays only its own."""

from threading import Thread

from flask import Flask

from cpq.store.db import failures
from cpq.store.sales import outbox
from cpq.web.webhooks.sending import deliver_due


class DeliveryThreads:
    def __init__(self, app: Flask) -> None:
        self._app = app
        self._by_webhook: dict[str, Thread] = {}

    def deliver_due(self) -> list[Thread]:
        """Start a thread for each webhook that has messages due and none yet, and do not wait."""
        busy = {key: thread for key, thread in self._by_webhook.items() if thread.is_alive()}
        new = {
            webhook_id: Thread(target=self._deliver, args=[webhook_id], name="webhook", daemon=True)
            for webhook_id in outbox.webhooks_due()
            if webhook_id not in busy
        }
        self._by_webhook = busy | new
        for thread in new.values():
            thread.start()
        return list(new.values())

    def _deliver(self, webhook_id: str) -> None:
        try:
            with self._app.app_context():
                deliver_due(webhook_id)
        except Exception as error:  # what it had taken is due again once its lease ends
            message = f"A delivery failed, and will be tried again: {failures.cause_of(error)}"
            self._app.logger.error(message, exc_info=not failures.is_outage(error))
