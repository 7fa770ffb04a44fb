"""A server is killed again and again while it is written to."""

import os
import random
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException
from itertools import count
from urllib.error import HTTPError

import pytest

from tests.documents import base, flat, project
from tests.server import serving
from tests.web.quoting import CONTACT, blind, item

KILLS = int(os.environ.get("CPQ_TEST_KILLS", "4"))


@pytest.fixture
def app(make_app):
    return make_app(webhook_allowed_networks="127.0.0.1")


def until_killed(write):
    with suppress(OSError, HTTPException):
        while True:
            try:
                write()
            except HTTPError as refusal:
                pytest.fail(refusal.read().decode())


def everything(api, path, name):
    pages = (api.get(f"{path}?limit=1000&offset={offset}")[name] for offset in count(0, 1000))
    return [row for page in iter(lambda: next(pages), []) for row in page]


def test_nothing_acknowledged_is_lost_and_nothing_is_half_written(api, tmp_path):
    api.create(blind(), publish=True)
    hook = api.post("/webhooks", {"url": "http://127.0.0.1:9/"})["webhook"]["id"]
    shop = api.create(project(base(0)))
    names, moments = count(), random.Random(1)
    blocks, versions, quotes = [], [], []

    def edit():
        block = server.api("POST", f"{shop}/pricing-blocks", flat(f"T{next(names)}", 1))
        blocks.append(block["block"]["id"])
        versions.append(server.api("POST", f"{shop}/publish")["version"])

    def quote():
        body = {"projectId": "blind", "contact": CONTACT, "items": [item(), item("silk")]}
        made = server.api("POST", "/quotes", body)["quote"]
        quotes.append((made["id"], made["number"]))

    for _ in range(KILLS):
        with ThreadPoolExecutor() as pool, serving(tmp_path, "--workers", "2") as server:
            server.key, had = api.key, (len(versions), len(quotes))
            writers = [pool.submit(until_killed, write) for write in (edit, quote) * 3]
            while (len(versions) == had[0] or len(quotes) == had[1]) and not any(
                writer.done() for writer in writers
            ):
                time.sleep(0.01)
            time.sleep(moments.uniform(0.05, 0.3))
            server.kill()
        for writer in writers:
            writer.result()

    draft = api.get(shop)["project"]
    stored = {block["id"] for block in draft["pricingBlocks"]} - {"base"}
    assert stored >= set(blocks)
    assert (
        api.price(shop, {"version": "draft"})["totalPrice"] == len(stored) == draft["revision"] - 1
    )
    published = everything(api, f"{shop}/versions", "versions")
    assert [version["version"] for version in published] == [
        *range(draft["publishedVersion"], 0, -1)
    ]
    assert len(set(versions)) == len(versions) >= KILLS
    assert max(versions) <= draft["publishedVersion"]
    assert api.price(shop)["totalPrice"] == published[0]["revision"] - 1

    kept = everything(api, "/quotes", "quotes")
    assert {(one["id"], one["number"]) for one in kept} >= set(quotes)
    assert [int(one["number"][2:]) for one in kept] == [*range(len(kept), 0, -1)]
    assert {one["amounts"]["net"] for one in kept} == {"25.62"}  # 5.63 + 19.99
    assert api.get("/quotes?projectId=blind&limit=1")["pagination"]["total"] == len(kept)
    assert len(everything(api, f"/webhooks/{hook}/deliveries", "deliveries")) == len(kept)


@pytest.mark.sqlite
def test_workers_do_not_outlive_a_killed_server(app, tmp_path):
    with serving(tmp_path, "--workers", "2") as server:
        server.process.kill()
        try:
            with pytest.raises(ConnectionError):
                keep_connecting(int(server.url.rpartition(":")[2]))
        finally:
            server.kill()


def keep_connecting(port):
    for _ in range(100):
        socket.create_connection(("127.0.0.1", port)).close()
        time.sleep(0.1)
