import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.documents import base, project
from tests.pictures import picture


@pytest.fixture
def shop(server):
    """Another origin, with a strict policy. The path lists the projects that its page embeds."""

    class ShopPage(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.send_header("Content-Security-Policy", f"default-src 'self' data: {server.url}")
            self.end_headers()
            elements = "".join(
                f'<cpq-configurator project="{one}"></cpq-configurator>'
                for one in self.path.split("/")[1:]
            )
            script = f'<script async src="{server.url}/widget/v1.js"></script>'
            self.wfile.write(f"<!doctype html>{script}{elements}".encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), ShopPage) as http:
        threading.Thread(target=http.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


def test_widgets_on_another_origin_price_only_what_is_allowed_there(page, server, shop):
    server.api("GET", "/projects")
    url = json.loads(server.fetch("/api/v1/pictures", picture()))["picture"]["url"]
    ours = server.publish({**project(base(5), allowedOrigins=[shop]), "imageUrl": url})
    theirs = server.publish(project(base(7), allowedOrigins=["https://shop.example"]))
    page.goto(f"{shop}/{ours}/{theirs}/backup")
    expect(page.locator('[part="total"]')).to_have_text(["$5.00", "No price yet", "$50.00"])
    expect(page.locator("img").first).to_have_js_property("naturalWidth", 8)
