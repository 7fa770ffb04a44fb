"""The database fails, or is given what one kind of database takes and the other does not."""

import re
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from sqlalchemy import event, select
from sqlalchemy.exc import OperationalError

from cpq.store.accounts import request_counts
from cpq.store.db import engines
from cpq.store.db.database import HISTORY, db
from cpq.store.sales import outbox, webhooks
from cpq.store.sales.tables import CounterRow
from tests.api_client import Api
from tests.documents import base, project
from tests.web.quoting import CONTACT, blind, item, offer


@pytest.fixture
def app(make_app, monkeypatch):
    monkeypatch.setattr(engines, "BUSY_SECONDS", 0.1)
    return make_app(webhook_allowed_networks="127.0.0.1")


@pytest.fixture
def engine(app):
    with app.app_context():
        return db.engine


def test_a_locked_database_says_so_and_still_reads(api, engine):
    shop = api.create(project(base(1)))
    with engine.connect() as other:
        other.exec_driver_sql("UPDATE projects SET name = 'Held'")
        refused = api.put(shop, {"name": "New"}, expect=503)
        assert ("is locked" in refused.message, refused.headers["Retry-After"]) == (True, "5")
        assert api.get(shop)["project"]["name"] == "Test"
    assert api.put(shop, {"name": "New"})["revision"] == 2


@pytest.mark.parametrize(
    ("method", "route"), [("OPTIONS", "/quotes"), ("GET", ""), ("POST", "/calculate")]
)
def test_another_origin_can_read_that_the_database_is_down(api, method, route):
    shop = api.create(project(base(1)), publish=True)

    def fail(dialect, *_):
        raise dialect.loaded_dbapi.OperationalError("The server has gone away.")

    with api.app.app_context():
        for engine in db.engines.values():
            engine.dispose()
            event.listen(engine, "do_connect", fail)
    origin = "https://shop.example"
    reply = api.client.open(
        f"/api/v1/public{shop}{route}", method=method, headers={"Origin": origin}
    )
    assert (reply.status_code, reply.json["error"]["code"]) == (503, "database-unavailable")
    assert (reply.headers["Retry-After"], reply.access_control_allow_origin) == ("5", origin)
    assert "Retry-After" in reply.access_control_expose_headers


@pytest.mark.sqlite
def test_calculations_that_cannot_be_recorded_are_refused(api, engine):
    shop = api.create(project(base(1)))
    with engine.connect() as other, ThreadPoolExecutor(4) as pool:
        other.exec_driver_sql("BEGIN IMMEDIATE")
        refusals = pool.map(lambda _: Api(api.app, api.key).price(shop, expect=503), range(4))
        assert all("is locked" in refused.message for refused in refusals)
    assert api.price(shop)["totalPrice"] == 1


@pytest.mark.sqlite
def test_a_full_disk_says_so_and_loses_nothing(api, engine):
    shop = api.create(project(base(1)))
    large = {"imageUrl": "/" + "x" * 500_000}

    def fill_disk(connection, *_):
        connection.execute("PRAGMA max_page_count = 1")  # which stops at the pages in use

    event.listen(engine, "checkout", fill_disk)
    assert "disk is full" in api.put(shop, large, expect=503).message
    assert api.get(shop)["revision"] == 1
    event.remove(engine, "checkout", fill_disk)
    engine.dispose()
    assert api.put(shop, large)["revision"] == 2


@pytest.mark.postgres
def test_a_full_disk_under_a_quote_leaves_no_part_of_it(api, engine):
    api.create(blind(), publish=True)
    with engine.begin() as connection:
        connection.exec_driver_sql(
            "CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql "
            "AS 'BEGIN RAISE disk_full; END';"
            "CREATE TRIGGER disk BEFORE INSERT ON quoted_projects EXECUTE FUNCTION fail()"
        )
    try:
        assert "disk is full" in offer(api, expect=503).message
    finally:
        with engine.begin() as connection:
            connection.exec_driver_sql("DROP FUNCTION fail CASCADE")
    assert offer(api)["quote"]["number"] == "Q-00001"


@pytest.mark.postgres
def test_a_connection_to_a_standby_is_given_up(api, engine):
    engine.dispose()
    with engine.begin() as connection:
        connection.exec_driver_sql("SET default_transaction_read_only = on")
    assert "takes no writes" in api.post("/projects", project(), expect=503).message
    api.post("/projects", project(), expect=201)


@pytest.mark.postgres
def test_a_connection_may_die_at_any_point_of_a_request(api, engine, cluster):
    api.create(blind(), publish=True)
    steps_left = [0]

    def step(connection, *_):
        steps_left[0] -= 1
        if steps_left[0] == 0:
            backend = connection.connection.driver_connection.info.backend_pid
            cluster.run(f"SELECT pg_terminate_backend({backend}, 5000)")

    for name in ("before_cursor_execute", "commit", "rollback"):
        event.listen(engine, name, step)

    def statuses(method, path, **options):
        for steps in range(1, 50):
            steps_left[0] = steps
            headers = {"Authorization": f"Bearer {api.key}"}
            yield api.client.open(path, method=method, headers=headers, **options).status_code
            if steps_left[0] > 0:
                break
        steps_left[0] = 0

    body = {"projectId": "blind", "contact": CONTACT, "items": [item()]}
    made = list(statuses("POST", "/api/v1/quotes", json=body))
    assert set(made) == {503, 201}
    assert len(api.get("/quotes")["quotes"]) == made.count(201)
    assert list(statuses("GET", "/healthz")) == [503, 200, 200]  # the second dies once answered


@pytest.mark.postgres
def test_a_calculations_own_connection_may_die_too(api, cluster):
    shop = api.create(project(base(1)))

    def end(connection, *_):
        cluster.run(f"SELECT pg_terminate_backend({connection.info.backend_pid}, 5000)")

    with api.app.app_context():
        event.listen(db.engines[HISTORY], "checkout", end, once=True)
    assert "cannot be reached" in api.price(shop, expect=503).message
    assert api.price(shop)["totalPrice"] == 1


def test_ids_are_sorted_alike_in_any_database(api):
    ids = ["B", "Z", "_x", "a", "é"]
    for project_id in ids:
        api.create({**project(), "id": project_id})
    group = api.post("/customer-groups", {"name": "All", "projectIds": ids[::-1]})["group"]
    assert group["projectIds"] == ids


def test_a_search_finds_a_sign_by_its_letters(api):
    api.post("/customers", {"name": "Acme™ № 5"})
    assert len(api.get("/customers?search=ACMEtm+no")["customers"]) == 1


def test_a_url_that_is_too_long_once_encoded_is_refused(api):
    refused = api.post("/webhooks", {"url": "http://127.0.0.1:9/" + "é" * 400}, expect=422)
    assert refused.paths == ["url"]


def test_a_receivers_reply_is_noted_whatever_it_holds(api):
    api.create(blind(), publish=True)
    hook = api.post("/webhooks", {"url": "http://127.0.0.1:9/"})["webhook"]["id"]
    offer(api)
    with api.app.app_context():
        outbox.record_attempt(outbox.take(), False, "not\x00HTTP" + "!" * 900)
    (delivery,) = api.get(f"/webhooks/{hook}/deliveries")["deliveries"]
    assert delivery["lastOutcome"] == "not HTTP".ljust(500, "!")


@pytest.mark.postgres
def test_a_webhook_cannot_be_deleted_under_a_quote_that_announces_itself(api, engine):
    api.post("/webhooks", {"url": "http://127.0.0.1:9/"})
    with api.app.app_context(), engine.connect() as other:
        webhooks.listening_for(webhooks.Event.QUOTE_CREATED)
        with pytest.raises(OperationalError, match="lock timeout"):
            other.exec_driver_sql("DELETE FROM webhooks")


@pytest.mark.parametrize("odd", ["a%00b", "9" * 25, "x" * 3000], ids=["nul", "huge", "long"])
def test_no_odd_id_or_parameter_gets_as_far_as_the_database(api, odd, caplog):
    api.create(blind(), publish=True)
    names = ("search", "customerId", "groupId", "projectId", "code", "status", "version", "offset")
    headers = {"Authorization": f"Bearer {api.key}"}
    for rule in api.app.url_map.iter_rules():
        method = min(rule.methods - {"HEAD", "OPTIONS"})
        own = re.sub(r"<project_id>", "blind", rule.rule)
        paths = {re.sub(r"<.*?>", odd, path) for path in (rule.rule, own)} - {own}
        if method == "GET" and "<" not in own and not own.endswith(".json"):
            paths |= {f"{own}?{name}={odd}" for name in names} if "/api/" in own else set()
        for path in paths:
            reply = api.client.open(path, method=method, headers=headers, data="{}", buffered=True)
            assert reply.status_code < 500, path
    assert caplog.messages == []


def test_shared_rate_limits_hold_across_workers(api, make_app, monkeypatch):
    api.create(blind(), publish=True)
    clock = SimpleNamespace(time=lambda: 60 * 30_000_000 + 5)
    monkeypatch.setattr(request_counts, "time", clock)

    def statuses(address, **configuration):
        workers = [make_app(public_calculations_per_minute=3, **configuration) for _ in range(2)]
        path, origin = "/api/v1/public/projects/blind/calculate", {"REMOTE_ADDR": address}
        return [
            worker.test_client().post(path, json=item(), environ_base=origin).status_code
            for worker in workers * 2
        ]

    assert statuses("192.0.2.1") == [200] * 4
    assert statuses("192.0.2.1", share_rate_limits=True) == [200, 200, 200, 429]
    assert statuses("192.0.2.2", share_rate_limits=True) == [200, 200, 200, 429]
    clock.time = lambda: 60 * 30_000_002
    assert statuses("192.0.2.1", share_rate_limits=True) == [200, 200, 200, 429]
    offer(api)
    with api.app.app_context():
        request_counts.prune()
        assert sorted(db.session.scalars(select(CounterRow.value))) == [1, 4]  # the quote's, too
