"""Two real servers on one PostgreSQL, with nothing else in common."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

import pytest

from tests.databases import engine_for
from tests.documents import base, project
from tests.server import starting
from tests.web.quoting import CONTACT, blind, item

pytestmark = pytest.mark.postgres
QUOTE = {"projectId": "blind", "contact": CONTACT, "items": [item()]}


@pytest.fixture(scope="module")
def servers(tmp_path_factory, cluster):
    """They start at the same moment, on an empty database."""
    folders = [tmp_path_factory.mktemp("server") for _ in range(2)]
    url = cluster.database_of(folders[0])
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CPQ_DATABASE_URL", url)
        patch.setenv("CPQ_WEBHOOK_ALLOWED_NETWORKS", "127.0.0.1")
        with (
            engine_for(url).connect() as gate,
            starting(folders[0]) as one,
            starting(folders[1]) as two,
        ):
            # Until this is rolled back, it holds up whoever makes the first table.
            gate.exec_driver_sql("CREATE TABLE alembic_version ()")
            waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"
            until(lambda: gate.exec_driver_sql(waiting).scalar() == 2)
            gate.rollback()
            one.wait_until_healthy()
            two.wait_until_healthy()
            one.publish(blind())
            two.key = one.key
            patch.undo()
            yield one, two


def until(is_true):
    deadline = time.monotonic() + 60
    while not is_true():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def quotes_from(servers, count):
    with ThreadPoolExecutor(8) as pool:
        made = pool.map(lambda n: servers[n % 2].api("POST", "/quotes", QUOTE), range(count))
        return [reply["quote"]["number"] for reply in made]


def test_both_migrate_at_once_and_keep_no_state(servers):
    for server in servers:
        assert server.api("GET", "/projects/blind")["project"]["name"] == "Blind"
        assert [file.name for file in server.folder.iterdir()] == ["server.log"]


def test_an_edit_on_one_is_priced_at_once_on_the_other(servers):
    shop = f"/projects/{servers[0].publish(project(base(1)))}"
    for amount in range(2, 8):
        editor, other = servers[amount % 2], servers[1 - amount % 2]
        editor.api("PUT", f"{shop}/pricing-blocks/base", {"basePrice": amount})
        draft = other.api("POST", f"{shop}/pricing-blocks/calculate", {"version": "draft"})
        editor.api("POST", f"{shop}/publish")
        public = other.api("POST", f"/public{shop}/calculate", {})
        assert draft["totalPrice"] == public["totalPrice"] == amount


def test_quote_numbers_neither_collide_nor_skip(servers):
    serials = sorted(int(number[2:]) for number in quotes_from(servers, 40))
    assert serials == list(range(serials[0], serials[0] + 40))


def assert_each_is_delivered_once(servers, receiver, count):
    hook = servers[0].api("POST", "/webhooks", {"url": receiver.url})["webhook"]["id"]
    numbers = quotes_from(servers, count)

    def deliveries():
        return servers[1].api("GET", f"/webhooks/{hook}/deliveries")["deliveries"]

    until(lambda: all(delivery["status"] == "delivered" for delivery in deliveries()))
    assert [delivery["attempts"] for delivery in deliveries()] == [1] * count
    told = [json.loads(body)["data"]["quote"]["number"] for *_, body in receiver.received]
    assert sorted(told) == sorted(numbers)
    servers[0].api("DELETE", f"/webhooks/{hook}")


def test_a_webhook_is_taken_by_one_server_only(servers, receiver):
    assert_each_is_delivered_once(servers, receiver, 40)


def test_they_answer_503_while_the_database_is_down_and_recover(servers, cluster, receiver):
    (before,) = quotes_from(servers, 1)
    cluster.stop()
    try:
        for server in servers:
            for path in ("/healthz", "/c/blind", "/api/v1/quotes", "/api/v1/public/projects/blind"):
                with pytest.raises(HTTPError) as refused:
                    server.fetch(path)
                assert (refused.value.code, refused.value.headers["Retry-After"]) == (503, "5")
                assert b"The database cannot be reached" in refused.value.read()
        until(lambda: all("deliver_due failed" in server.output for server in servers))
    finally:
        cluster.start()
    for server in servers:
        assert server.api("GET", "/quotes")["quotes"][0]["number"] == before
        assert "Traceback" not in server.output
    assert_each_is_delivered_once(servers, receiver, 2)
