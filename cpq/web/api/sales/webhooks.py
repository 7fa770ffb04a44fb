"""The routes of webhooks and of their deliveries."""

from contextlib import suppress

from marshmallow import fields
from marshmallow.validate import Length

from cpq.document.fields import ListOf, Strict, Text, load, one_of
from cpq.errors import Fault, InvalidInputError
from cpq.exact_json import Json
from cpq.records import as_dict
from cpq.store.db.database import db
from cpq.store.db.paging import Page
from cpq.store.instance import current_instance
from cpq.store.sales import outbox, webhooks
from cpq.store.sales.outbox import Delivery
from cpq.store.sales.webhooks import Event, Webhook
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body, window
from cpq.web.routing.resource import Resource
from cpq.web.webhooks.addresses import TargetError, read_url, resolve

api = Resource("Webhooks", "Addresses that are told of quotes.", "/api/v1/webhooks")


class WebhookSchema(Strict):
    url = Text(2000, required=True)
    events = ListOf(
        Text(validate=one_of(Event)),
        20,
        load_default=lambda: list(Event),
        validate=Length(min=1, error="Choose at least one event."),
    )
    id = fields.String(dump_only=True)
    secret = fields.String(dump_only=True)
    createdAt = fields.DateTime(dump_only=True)


def _checked(body: Json) -> tuple[str, list[str]]:
    """Return the address and the events of a request, or refuse it."""
    webhook = load(WebhookSchema(), body)
    try:
        url = read_url(webhook["url"])
        with suppress(OSError):  # it may resolve later, and every delivery checks again
            resolve(url, current_instance().webhook_networks)
    except TargetError as error:
        raise InvalidInputError(Fault("invalid-target", "url", str(error))) from None
    return url.url, webhook["events"]


@api.route("GET", Access.OWN, field="webhooks")
def list_webhooks() -> Page[Webhook]:
    """List webhooks"""
    return webhooks.page(window()).map(webhooks.as_record)


@api.route("POST", Access.OWN, body=WebhookSchema, status=201, field="webhook")
def create_webhook() -> Webhook:
    """Add a webhook"""
    return webhooks.as_record(webhooks.create(*_checked(json_body())))


@api.route("GET /<webhook_id>", Access.OWN, field="webhook")
def read_webhook(webhook_id: str) -> Webhook:
    """Read a webhook"""
    return webhooks.as_record(webhooks.get(webhook_id))


@api.route("PUT /<webhook_id>", Access.OWN, body=WebhookSchema(partial=True), field="webhook")
def change_webhook(webhook_id: str) -> Webhook:
    """Change a webhook's address or events"""
    row, body = webhooks.get(webhook_id), json_body()
    url, events = _checked(as_dict(webhooks.as_record(row)) | body)
    row = webhooks.change(row, url if "url" in body else None, events if "events" in body else None)
    return webhooks.as_record(row)


@api.route("DELETE /<webhook_id>", Access.OWN)
def delete_webhook(webhook_id: str) -> None:
    """Delete a webhook, with whatever it has yet to be sent"""
    webhooks.delete(webhook_id)


@api.route("POST /<webhook_id>/test", Access.OWN)
def send_test_event(webhook_id: str) -> None:
    """Send a `webhook.test` event"""
    outbox.add([webhooks.get(webhook_id)], "webhook.test", {})
    db.session.commit()


@api.route("GET /<webhook_id>/deliveries", Access.OWN, field="deliveries")
def list_deliveries(webhook_id: str) -> Page[Delivery]:
    """List what was sent or waits to be, newest first"""
    return outbox.page(webhooks.get(webhook_id).id, window()).map(outbox.as_record)


@api.route("POST /<webhook_id>/deliveries/<delivery_id>/retry", Access.OWN, field="delivery")
def retry_delivery(webhook_id: str, delivery_id: str) -> Delivery:
    """Send a message again now"""
    return outbox.as_record(outbox.send_again(webhook_id, delivery_id))
