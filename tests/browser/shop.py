"""A shop on another origin, with a strict Content-Security-Policy."""

import threading
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

NONCE = "c2hvcA"
PROXY = "/prices"
"""The path under which the shop passes requests on to the server."""

_RECORDER = """
window.events = [];
for (const name of ["change", "add-to-cart", "quote", "error"])
  addEventListener(`cpq:${name}`, (event) => events.push({ name, ...event.detail }));
"""


def widget(project_id, **attributes):
    written = "".join(f" {name.replace('_', '-')}='{value}'" for name, value in attributes.items())
    return f'<cpq-configurator project="{project_id}"{written}></cpq-configurator>'


def form(*fields):
    button = '<button name="action" value="buy">Buy now</button>'
    return f'<form method="post" action="/cart">{"".join(fields)}{button}</form>'


def events(page, name):
    return [event for event in page.evaluate("events") if event["name"] == name]


def ask(page):
    page.get_by_role("button", name="Request a quote").click()


def send(page, email="buyer@example.com", **click):
    page.get_by_role("textbox", name="Name").fill("Purchasing")
    page.get_by_role("textbox", name="Email").fill(email)
    page.get_by_role("button", name="Send request").click(**click)


def made_quote(page):
    expect(page.get_by_role("link", name="View quote")).to_be_focused()
    (quote,) = events(page, "quote")
    return quote


class Shop:
    def __init__(self, server_url):
        self.server_url = server_url
        self.url = ""
        self.files = {}
        self.policy = f"default-src 'self' {server_url}; img-src 'self' data: {server_url}"
        self.script_tag = f'<script async src="{server_url}/widget/v1.js"></script>'
        self.orders = []
        """The fields of each form that was posted."""

    def show(self, page, html, *, css="", script="", path="/product"):
        self.files = {
            "/shop.css": ("text/css", css),
            "/shop.js": ("text/javascript", _RECORDER + script),
            "/product": (
                "text/html",
                '<!doctype html><html lang="en"><title>Shop</title>'
                '<meta name="viewport" content="width=device-width">'
                '<link rel="stylesheet" href="/shop.css">'
                f'<script nonce="{NONCE}" src="/shop.js"></script>'
                f"{self.script_tag}<main>{html}</main>",
            ),
        }
        page.goto(self.url + path)


@contextmanager
def serving_shop(server_url):
    shop = Shop(server_url)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            if self.path.startswith(PROXY):
                return self.pass_on()
            media_type, text = shop.files.get(urlsplit(self.path).path, ("text/html", "Thank you"))
            self.send_response(200)
            self.send_header("Content-Type", f"{media_type}; charset=utf-8")
            self.send_header("Content-Security-Policy", shop.policy)
            self.end_headers()
            self.wfile.write(text.encode())

        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            if self.path.startswith(PROXY):
                return self.pass_on(body)
            shop.orders.append(parse_qs(body.decode()))
            self.do_GET()

        def pass_on(self, body=None):
            with closing(HTTPConnection(urlsplit(server_url).netloc)) as connection:
                connection.request(self.command, self.path.removeprefix(PROXY), body)
                reply = connection.getresponse()
                self.send_response(reply.status)
                self.send_header("Content-Type", reply.headers["Content-Type"])
                self.end_headers()
                self.wfile.write(reply.read())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as http:
        threading.Thread(target=http.serve_forever, args=(0.02,), daemon=True).start()
        shop.url = f"http://127.0.0.1:{http.server_port}"
        yield shop
        http.shutdown()
