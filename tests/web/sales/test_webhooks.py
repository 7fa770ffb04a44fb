import json
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address, ip_network
from threading import Thread

import pytest
from standardwebhooks import Webhook

from cpq.store.db.table import now
from cpq.store.sales import outbox
from cpq.web.webhooks import sending
from cpq.web.webhooks.addresses import TargetError, is_allowed, read_url
from cpq.web.webhooks.delivery_threads import DeliveryThreads
from cpq.web.webhooks.sending import deliver_due
from tests.server import serving
from tests.web.quoting import CONTACT, ask, blind, item, path_of

LOOPBACK = {"webhook_allowed_networks": "127.0.0.0/8"}


@pytest.fixture
def app(make_app):
    return make_app(**LOOPBACK)


@pytest.fixture
def receiver():
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            server.received.append((self.path, dict(self.headers), body))
            self.send_response(server.status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.received, server.status = [], 204
    server.url = f"http://127.0.0.1:{server.server_port}/hook?shop=1"
    Thread(target=server.serve_forever, args=(0.01,)).start()
    yield server
    server.shutdown()
    server.server_close()


@pytest.fixture
def webhook(api, receiver):
    api.create(blind(), publish=True)
    return api.post("/webhooks", {"url": receiver.url}, expect=201)["webhook"]


@pytest.fixture
def wait(monkeypatch):
    """Moves the outbox's clock on."""
    passed = []
    monkeypatch.setattr(outbox, "now", lambda: now() + sum(passed, timedelta()))
    return passed.append


def deliver(app):
    with app.app_context():
        deliver_due()


def deliveries(api, webhook):
    return api.get(f"/webhooks/{webhook['id']}/deliveries")["deliveries"]


def test_new_and_accepted_quotes_arrive_signed(app, shopper, webhook, receiver):
    quote = ask(shopper, item(label="Küche"))["quote"]
    for _ in range(2):
        app.test_client().post(f"{path_of(quote['url'])}/accept")
    deliver(app)
    events = [Webhook(webhook["secret"]).verify(body, head) for _, head, body in receiver.received]
    assert [(event["type"], event["data"]["quote"]["status"]) for event in events] == [
        ("quote.created", "new"),
        ("quote.accepted", "accepted"),
    ]
    assert events[0]["data"]["quote"]["amounts"] == quote["amounts"]
    assert receiver.received[0][0] == "/hook?shop=1"


def test_a_webhook_gets_only_its_events(app, api, shopper, webhook, receiver):
    api.put(f"/webhooks/{webhook['id']}", {"events": ["quote.accepted"]})
    ask(shopper)
    api.post(f"/webhooks/{webhook['id']}/test")
    deliver(app)
    assert [json.loads(body)["type"] for *_, body in receiver.received] == ["webhook.test"]


def test_a_failure_is_retried_later_under_one_id_then_given_up(
    app, api, shopper, webhook, receiver, wait
):
    receiver.status = 500
    ask(shopper)
    deliver(app)
    deliver(app)
    assert len(receiver.received) == 1
    for delay in [*outbox.RETRY_DELAYS, timedelta(days=99)]:
        wait(delay)
        deliver(app)
    (failed,) = deliveries(api, webhook)
    assert (failed["status"], failed["attempts"]) == ("failed", 10)
    assert {headers["webhook-id"] for _, headers, _ in receiver.received} == {failed["id"]}
    receiver.status = 200
    api.post(f"/webhooks/{webhook['id']}/deliveries/{failed['id']}/retry")
    deliver(app)
    assert deliveries(api, webhook)[0]["status"] == "delivered"


def test_a_redirect_is_not_followed(app, api, shopper, webhook, receiver):
    receiver.status = 307
    ask(shopper)
    deliver(app)
    assert len(receiver.received) == 1
    assert deliveries(api, webhook)[0]["status"] == "pending"


def test_a_message_whose_worker_died_is_taken_again(app, shopper, webhook, receiver, wait):
    ask(shopper)
    with app.app_context():
        assert outbox.take()
    deliver(app)
    assert receiver.received == []
    wait(outbox.LEASE)
    deliver(app)
    assert len(receiver.received) == 1


def test_each_message_is_taken_by_one_worker(make_app, shopper, webhook, receiver):
    for _ in range(12):
        ask(shopper)
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(deliver, [make_app(**LOOPBACK) for _ in range(3)]))
    assert len({headers["webhook-id"] for _, headers, _ in receiver.received}) == 12
    assert len(receiver.received) == 12


def test_a_receiver_that_never_answers_holds_up_only_its_own_messages(
    app, api, webhook, receiver, monkeypatch
):
    monkeypatch.setattr(sending, "_REPLY_SECONDS", 600)
    threads = DeliveryThreads(app)
    with socket.create_server(("127.0.0.1", 0)) as silent, app.app_context():
        url = f"http://127.0.0.1:{silent.getsockname()[1]}/"
        stuck = api.post("/webhooks", {"url": url}, expect=201)["webhook"]
        for _ in range(2):
            api.post(f"/webhooks/{stuck['id']}/test")
        (waiting,) = threads.deliver_due()
        with silent.accept()[0]:
            api.post(f"/webhooks/{webhook['id']}/test")
            (other,) = threads.deliver_due()
            other.join()
            assert len(receiver.received) == 1
            assert sorted(one["attempts"] for one in deliveries(api, stuck)) == [0, 1]
            silent.close()
    waiting.join()
    assert [one["attempts"] for one in deliveries(api, stuck)] == [1, 1]


def test_a_server_delivers_what_was_waiting_when_it_started(tmp_path, shopper, webhook, receiver):
    ask(shopper)
    (tmp_path / "config.toml").write_text('webhook_allowed_networks = "127.0.0.1"')
    with serving(tmp_path):
        deadline = time.monotonic() + 30
        while not receiver.received and time.monotonic() < deadline:
            time.sleep(0.05)
    assert json.loads(receiver.received[0][2])["data"]["quote"]["contact"] == CONTACT


def test_loopback_is_refused_on_saving_and_on_sending_unless_allowed(
    make_app, api, shopper, webhook, receiver
):
    guarded = type(api)(make_app(), api.key)
    for host in ("127.0.0.1", "localhost", "2130706433"):
        url = f"http://{host}:{receiver.server_port}/"
        assert "loopback" in guarded.post("/webhooks", {"url": url}, expect=422).message
    ask(shopper)
    deliver(guarded.app)
    assert receiver.received == []
    assert "loopback" in deliveries(api, webhook)[0]["lastOutcome"]


@pytest.mark.parametrize(
    "address",
    [
        *("127.0.0.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.0.1"),
        *("100.64.0.1", "224.0.0.1", "255.255.255.255", "::1", "::", "fe80::1", "fd00::1"),
        *("fec0::1", "ff0e::1", "::ffff:10.0.0.1", "::10.0.0.1", "64:ff9b::a00:1", "2002:a00:1::"),
    ],
)
def test_the_address_check_refuses_what_is_not_on_the_internet(address):
    assert not is_allowed(ip_address(address), [])


def test_the_address_check_lets_through_public_and_listed_addresses():
    assert is_allowed(ip_address("8.8.8.8"), [])
    assert is_allowed(ip_address("2606:4700::1"), [])
    assert is_allowed(ip_address("::ffff:10.0.0.1"), [ip_network("10.0.0.0/24")])
    assert not is_allowed(ip_address("10.0.1.1"), [ip_network("10.0.0.0/24")])


@pytest.mark.parametrize(
    "url", ["ftp://example.com", "example.com", "https://u:p@example.com", "http://"]
)
def test_only_plain_web_addresses_are_read(url):
    with pytest.raises(TargetError):
        read_url(url)
