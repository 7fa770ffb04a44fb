"""Signs the messages that are due, and posts them to their webhooks."""

import base64
import hmac
import socket
import time
from contextlib import closing, suppress
from http.client import HTTPException
from threading import Timer

from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.exceptions import HTTPError
from urllib3.util import Url

import cpq
from cpq.store.instance import current_instance
from cpq.store.sales import outbox
from cpq.store.sales.outbox import Message
from cpq.store.sales.webhooks import SECRET_PREFIX
from cpq.web.webhooks.addresses import TargetError, read_url, resolve

_CONNECT_SECONDS = 5
_REPLY_SECONDS = 15
_MOST_ADDRESSES = 4


def deliver_due(webhook_id: str | None = None) -> None:
    """Send the messages that are due, one by one: to one webhook or, with None, to all."""
    while message := outbox.take(webhook_id):
        try:
            status = _post(message)
        except (TargetError, OSError, HTTPError, HTTPException) as error:
            outbox.record_attempt(message, False, str(error) or type(error).__name__)
        else:
            redirect = " Redirects are not followed." if 300 <= status < 400 else ""
            outbox.record_attempt(message, 200 <= status < 300, f"Answered {status}.{redirect}")


def _post(message: Message) -> int:
    url = read_url(message.url)
    headers = {
        "Host": url.netloc or "",
        "Content-Type": "application/json",
        "User-Agent": f"cpq/{cpq.__version__}",
        **_signature(message),
    }
    with closing(_connect(url)) as connection:
        connection.timeout = _REPLY_SECONDS
        # A timeout alone is for each read, so a reply that trickles in would never end.
        deadline = Timer(_REPLY_SECONDS, _hang_up, [connection.sock])
        deadline.start()
        try:
            body = message.payload.encode()
            connection.request("POST", url.request_uri, body, headers, preload_content=False)
            with closing(connection.getresponse()) as response:
                return response.status
        finally:
            deadline.cancel()


def _connect(url: Url) -> HTTPConnection:
    """Connect to an address that was checked, as the name may resolve otherwise next time."""
    *others, last = resolve(url, current_instance().webhook_networks)[:_MOST_ADDRESSES]
    for address in others:
        with suppress(OSError, HTTPError):
            return _connect_to(url, address)
    return _connect_to(url, last)


def _connect_to(url: Url, address: str) -> HTTPConnection:
    name = (url.host or "").strip("[]")
    connection = (
        HTTPSConnection(address, url.port or 443, timeout=_CONNECT_SECONDS, server_hostname=name)
        if url.scheme == "https"
        else HTTPConnection(address, url.port or 80, timeout=_CONNECT_SECONDS)
    )
    connection.connect()
    return connection


def _hang_up(connected: socket.socket) -> None:
    with suppress(OSError):
        connected.shutdown(socket.SHUT_RDWR)


def _signature(message: Message) -> dict[str, str]:
    timestamp = str(int(time.time()))
    key = base64.b64decode(message.secret.removeprefix(SECRET_PREFIX))
    digest = hmac.digest(key, f"{message.id}.{timestamp}.{message.payload}".encode(), "sha256")
    return {
        "webhook-id": message.id,
        "webhook-timestamp": timestamp,
        "webhook-signature": f"v1,{base64.b64encode(digest).decode()}",
    }
