"""What only a real server shows: bodies that end early, and bytes beyond ASCII."""

import json
import socket
from http.client import HTTPResponse
from urllib.parse import urlsplit

import pytest

from cpq import demos, exact_json
from tests.documents import project, variable
from tests.exchange.sheets.files import BY_WIDTH
from tests.pictures import picture
from tests.server import serving
from tests.web.quoting import CONTACT, blind, item

SHEET = "/api/v1/projects/sheet/pricing-blocks/grid"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("http")
    (folder / "config.toml").write_text("trusted_proxies = 1\npublic_quotes_per_minute = 1")
    with serving(folder) as running:
        running.publish(blind())
        running.publish(demos.document("desk"))
        running.publish({**project(variable("N", 1), formula="n * 5"), "id": "fives"})
        running.api("POST", "/projects", {**BY_WIDTH, "id": "sheet"})
        yield running
    assert "Traceback" not in running.output


def start(server, line, headers, body=b""):
    """An open connection, on which the request has been sent byte for byte."""
    connection = socket.create_connection(("127.0.0.1", urlsplit(server.url).port), timeout=30)
    sent = {"Host": "localhost", "Authorization": f"Bearer {server.key}", **headers}
    lines = [f"{line} HTTP/1.1", *(f"{name}: {v}" for name, v in sent.items() if v is not None)]
    connection.sendall("\r\n".join([*lines, "", ""]).encode(errors="surrogateescape") + body)
    return connection


def reply_on(connection):
    with connection:
        reply = HTTPResponse(connection)
        reply.begin()
        reply.text = reply.read().decode()
        return reply


def send(server, line, headers, body=None):
    data = b"" if body is None else exact_json.encode(body)
    return reply_on(start(server, line, {"Content-Length": len(data), **headers}, data))


def chunks(*parts):
    return b"".join(b"%x\r\n%s\r\n" % (len(part), part) for part in parts)


def stored(server):
    return server.api("GET", "/projects")["projects"], server.api("GET", "/quotes")["quotes"]


QUOTE = {"projectId": "blind", "contact": CONTACT, "items": [item()]}
FORM = "application/x-www-form-urlencoded"
# Each would be taken if it were all that was meant.
BODIES = {
    "sheet": (f"POST {SHEET}/import", "text/csv", b"Width,Price\n600,10\n900,17"),
    "long sheet": (f"POST {SHEET}/import", "text/csv", b"Width,Price\n600,17" + b" " * 900_000),
    "JSON": ("POST /api/v1/quotes", "application/json", exact_json.encode(QUOTE)),
    "document": ("PUT /api/v1/projects/fives", "application/json", b'{"name": "Cut"}'),
    "YAML": ("POST /api/v1/projects/import", None, b"saasName: A\nplans:\n  B:\n    price: 17"),
    "picture": ("POST /api/v1/pictures", "image/png", picture()),
    "no body yet": ("POST /api/v1/public/projects/fives/calculate", None, b""),
    "unused body": ("POST /api/v1/projects/sheet/publish", None, b"{"),
    "form": ("POST /shop/cart/remove", FORM, b"jti=1"),
    "multipart": ("POST /shop/cart/remove", "multipart/form-data; boundary=b", b"--b--\r\n"),
}


@pytest.mark.parametrize("framing", ["length", "no last chunk", "half a chunk"])
@pytest.mark.parametrize("name", BODIES)
def test_a_body_that_ends_early_is_refused(server, name, framing):
    line, media_type, body = BODIES[name]
    headers = {"Content-Type": media_type, "Transfer-Encoding": "chunked"}
    if framing == "length":
        headers |= {"Content-Length": len(body) + 1, "Transfer-Encoding": None}
    else:
        body = chunks(body) if framing == "no last chunk" and body else chunks(body + b"6")[:-3]
    before = stored(server)
    connection = start(server, line, headers, body)
    connection.shutdown(socket.SHUT_WR)
    reply = reply_on(connection)
    assert (reply.status, "ended early" in reply.text) == (400, True)
    assert stored(server) == before


def test_a_chunked_body_is_read_whole(server):
    chunked = {"Transfer-Encoding": "chunked"}
    line = "POST /api/v1/projects/fives/pricing-blocks/calculate"
    body = chunks(b'{"variables": {"n": 1', b"2}}", b"")
    assert json.loads(reply_on(start(server, line, chunked, body)).text)["totalPrice"] == 60

    body = chunks(b"Width,Price\n600,", *[b" " * 100_000] * 9, b"17", b"6", b"")
    assert reply_on(start(server, f"POST {SHEET}/import", chunked, body)).status == 200
    (row,) = json.loads(server.fetch(SHEET))["block"]["tableRows"]
    assert row["priceAdjustment"] == 176


def test_a_link_is_printed_for_the_user_and_the_address_that_are_named(server):
    server.api("POST", "/users", {"name": "Ed", "email": "ed@example.com", "role": "editor"})
    link = server.run("user", "link", "--email", "ed@example.com", "--url", f"{server.url}/")
    assert link.startswith(f"{server.url}/sign-in/")
    cookie = send(server, f"GET {urlsplit(link.strip()).path}", {}).headers["Set-Cookie"]
    headers = {"Authorization": None, "Cookie": cookie.partition(";")[0]}
    assert "ed@example.com" in send(server, "GET /api/v1/session", headers).text


def test_a_blank_idempotency_key_counts_as_none(server):
    replies = [send(server, "POST /api/v1/quotes", {"Idempotency-Key": ""}, QUOTE) for _ in "12"]
    assert len({json.loads(reply.text)["quote"]["number"] for reply in replies}) == 2


def test_an_idempotency_key_may_hold_any_bytes(server):
    def number(key):
        reply = send(server, "POST /api/v1/quotes", {"Idempotency-Key": key}, QUOTE)
        return json.loads(reply.text)["quote"]["number"]

    # Read as Latin-1, the last two differ only in a last byte that Python takes for white space.
    keys = ["küche-1", "köche-1", "k\udcfcche-1", "voilà", "voilÅ"]
    numbers = list(map(number, keys))
    assert (len(set(numbers)), list(map(number, keys))) == (5, numbers)


@pytest.mark.parametrize(
    ("line", "body", "headers", "status"),
    [
        ("PUT /api/v1/projects/fives", {"name": "B"}, {"If-Match": ""}, 412),
        ("PUT /api/v1/projects/fives", {"name": "B"}, {"If-Match": "“1”"}, 412),
        ("PUT /api/v1/projects/fives", {"name": "B"}, {"Authorization": "Bearer schlüssel"}, 401),
        ("PUT /api/v1/projects/fives", {"name": "B"}, {"Authorization": ""}, 401),
    ],
)
def test_a_condition_that_cannot_be_read_is_not_waived(server, line, body, headers, status):
    before = stored(server)
    assert send(server, line, headers, body).status == status
    assert stored(server) == before


def test_another_sites_cookie_does_not_sign_the_user_out(server):
    link = urlsplit(server.run("user", "link").split()[-1]).path
    ours = send(server, f"GET {link}", {}).headers["Set-Cookie"].partition(";")[0]
    for cookies in (f"city=Köln; {ours}", f"{ours}; city=K\udcf6ln", f'a="1; {ours}; b=2"'):
        headers = {"Authorization": None, "Cookie": cookies}
        assert send(server, "GET /api/v1/projects", headers).status == 200, cookies


def test_a_caller_cannot_hide_the_address_that_the_proxy_adds(server):
    def status(forwarded, **others):
        body = {"contact": CONTACT, "items": [item()]}
        headers = {"X-Forwarded-For": forwarded, **others}
        return send(server, "POST /api/v1/public/projects/blind/quotes", headers, body).status

    assert status("192.0.2.1") == 201
    assert [status("ü, 192.0.2.1"), status('", 192.0.2.1')] == [429, 429]
    assert status("192.0.2.1", X_Forwarded_For="192.0.2.2") == 429


@pytest.mark.parametrize("name", ["Host", "Origin", "Content-Type", "Accept", "X-Forwarded-Host"])
def test_other_headers_beyond_ascii_do_not_stop_a_price(server, name):
    line = "POST /api/v1/public/projects/fives/calculate"
    reply = send(server, line, {name: "küche\udcff"}, {"variables": {"n": 3}})
    assert json.loads(reply.text)["totalPrice"] == 15


def test_a_path_is_read_as_utf8(server):
    assert "küche" in send(server, "GET /api/v1/projects/k%C3%BCche", {}).text


def test_a_streamed_reply_arrives_whole(server):
    reply = send(server, "POST /api/v1/projects/fives/audit", {"Accept": "application/x-ndjson"})
    assert json.loads(reply.text.splitlines()[-1])["success"] is True
