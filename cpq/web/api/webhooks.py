from contextlib import suppress

from marshmallow import fields
from marshmallow.validate import Length

from cpq.document.fields import Json, ListOf, Strict, Text, load, one_of
from cpq.errors import Fault, InvalidInputError
from cpq.store.db.database import db
from cpq.store.instance import current_instance
from cpq.store.sales import outbox, webhooks
from cpq.store.sales.tables import DeliveryRow, WebhookRow
from cpq.web.access import Access
from cpq.web.api.shapes import Shape, nested, paged_reply, text
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.replies import paged
from cpq.web.routing.resource import Resource
from cpq.web.webhooks.addresses import TargetError, read_url, resolve

api = Resource("Webhooks", "Addresses that are told of quotes.", "/api/v1/webhooks")


class WebhookSchema(Strict):
    url = Text(2000, required=True)
    events = ListOf(
        Text(validate=one_of(webhooks.EVENTS)),
        20,
        load_default=lambda: list(webhooks.EVENTS),
        validate=Length(min=1, error="Choose at least one event."),
    )
    id = fields.String(dump_only=True)
    secret = fields.String(dump_only=True)
    createdAt = fields.DateTime(dump_only=True)


class DeliverySchema(Shape):
    id = text()
    event = text()
    status = text(validate=one_of(["pending", "delivered", "failed"]))
    attempts = fields.Integer(required=True)
    lastOutcome = text(allow_none=True)
    createdAt = fields.DateTime(required=True)
    nextAttemptAt = fields.DateTime(required=True, allow_none=True)


_WEBHOOK = {"webhook": nested(WebhookSchema)}


def _webhook(row: WebhookRow) -> Json:
    return {
        "id": row.id,
        "url": row.url,
        "events": row.events.split(),
        "secret": row.secret,
        "createdAt": row.created_at,
    }


def _delivery(row: DeliveryRow) -> Json:
    undelivered = "pending" if row.due_at else "failed"
    return {
        "id": row.id,
        "event": row.event,
        "status": "delivered" if row.delivered_at else undelivered,
        "attempts": row.attempts,
        "lastOutcome": row.last_outcome,
        "createdAt": row.created_at,
        "nextAttemptAt": row.due_at,
    }


def _checked(body: Json) -> tuple[str, list[str]]:
    webhook = load(WebhookSchema(), body)
    try:
        url = read_url(webhook["url"])
        with suppress(OSError):  # it may resolve later, and every delivery checks again
            resolve(url, current_instance().webhook_networks)
    except TargetError as error:
        raise InvalidInputError(Fault("invalid-target", "url", str(error))) from None
    return url.url, webhook["events"]


@api.route("GET", Access.OWN, reply=paged_reply("webhooks", WebhookSchema))
def list_webhooks() -> Json:
    """List webhooks"""
    return paged("webhooks", webhooks.page(window()), _webhook)


@api.route("POST", Access.OWN, body=WebhookSchema, reply=_WEBHOOK, status=201)
def create_webhook() -> Json:
    """Add a webhook"""
    return {"webhook": _webhook(webhooks.create(*_checked(json_body())))}


@api.route("GET /<webhook_id>", Access.OWN, reply=_WEBHOOK)
def read_webhook(webhook_id: str) -> Json:
    """Read a webhook"""
    return {"webhook": _webhook(webhooks.get(webhook_id))}


@api.route("PUT /<webhook_id>", Access.OWN, body=WebhookSchema(partial=True), reply=_WEBHOOK)
def change_webhook(webhook_id: str) -> Json:
    """Change a webhook's address or events"""
    row, body = webhooks.get(webhook_id), json_body()
    url, events = _checked(_webhook(row) | body)
    row = webhooks.change(row, url if "url" in body else None, events if "events" in body else None)
    return {"webhook": _webhook(row)}


@api.route("DELETE /<webhook_id>", Access.OWN)
def delete_webhook(webhook_id: str) -> Json:
    """Delete a webhook, with whatever it has yet to be sent"""
    webhooks.delete(webhook_id)
    return {}


@api.route("POST /<webhook_id>/test", Access.OWN)
def send_test_event(webhook_id: str) -> Json:
    """Send a `webhook.test` event"""
    outbox.add([webhooks.get(webhook_id)], "webhook.test", {})
    db.session.commit()
    return {}


@api.route(
    "GET /<webhook_id>/deliveries", Access.OWN, reply=paged_reply("deliveries", DeliverySchema)
)
def list_deliveries(webhook_id: str) -> Json:
    """List what was sent or waits to be, newest first"""
    return paged("deliveries", outbox.page(webhooks.get(webhook_id).id, window()), _delivery)


@api.route(
    "POST /<webhook_id>/deliveries/<delivery_id>/retry",
    Access.OWN,
    reply={"delivery": nested(DeliverySchema)},
)
def retry_delivery(webhook_id: str, delivery_id: str) -> Json:
    """Send a message again now"""
    return {"delivery": _delivery(outbox.send_again(webhook_id, delivery_id))}
