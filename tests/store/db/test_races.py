"""Two requests at once end as if one had come after the other.

A rival request is let in before each statement of the first in turn, so every order is tried.
"""

from concurrent.futures import ThreadPoolExecutor
from itertools import count
from threading import Event, get_ident

import pytest
from sqlalchemy import event

from cpq.store.db import prepared
from cpq.store.db.database import db
from tests.documents import base, project, variable
from tests.web.quoting import CONTACT

SHOP = "/projects/shop"
ENTRIES = f"{SHOP}/price-entries"
DOCUMENT = {**project(base(100), variable("Seats", 2), formula="@Base"), "id": "shop"}


@pytest.fixture
def app(make_app):
    return make_app(webhook_allowed_networks="127.0.0.1")


class Race:
    def __init__(self, api, monkeypatch):
        self.api, self.pool, self.own_thread = api, ThreadPoolExecutor(1), get_ident()
        self.steps_left, self.is_locked, self.rival_is_at_rest = 0, False, Event()
        run = prepared._Link.run

        def run_in_step(link, sql, parameters):
            self.step(sql)
            return run(link, sql, parameters)

        monkeypatch.setattr(prepared._Link, "run", run_in_step)
        with api.app.app_context():
            event.listen(db.engine, "before_cursor_execute", lambda *call: self.step(call[2]))

    def step(self, sql):
        takes_lock = sql == "BEGIN IMMEDIATE" or "pg_advisory" in sql
        if get_ident() != self.own_thread:
            if takes_lock and self.is_locked:
                self.rival_is_at_rest.set()
            return
        self.steps_left -= 1
        if self.steps_left == 0:
            self.rival = self.pool.submit(self.send, *self.rivals_request)
            self.rival.add_done_callback(lambda _: self.rival_is_at_rest.set())
            assert self.rival_is_at_rest.wait(15)
        # On SQLite, any write takes the lock.
        self.is_locked |= takes_lock or sql.startswith(("INSERT", "UPDATE", "DELETE"))

    def send(self, method, path, body=None):
        headers = {"Authorization": f"Bearer {self.api.key}"}
        client = self.api.app.test_client()
        reply = client.open(f"/api/v1{path}", method=method, json=body, headers=headers)
        assert reply.status_code < 500, reply.text
        return reply

    def __call__(self, prepare, first, rival):
        """The two replies, for each point at which the rival can come."""
        for steps in count(1):
            prepare()
            self.rivals_request, self.steps_left, self.is_locked = rival, steps, False
            self.rival_is_at_rest = Event()
            reply = self.send(*first)
            if self.steps_left > 0:
                self.steps_left = 0
                assert steps > 2
                return
            rivals_reply = self.rival.result()
            self.pool.submit(int).result()  # its callback has run too
            yield reply, rivals_reply


@pytest.fixture
def race(api, monkeypatch):
    racing = Race(api, monkeypatch)
    yield racing
    racing.pool.shutdown()


@pytest.fixture
def anew(api, race):
    """Makes the project and the customer afresh, with these entries."""

    def make(*entries, **customer):
        for path in ("/customers/ann", SHOP):
            race.send("DELETE", path)
        for path, body in [
            ("/projects", DOCUMENT),
            (f"{SHOP}/publish", None),
            ("/customers", {"id": "ann", "name": "Ann", **customer}),
            *((ENTRIES, {"id": "e", "code": "pricelist", **entry}) for entry in entries),
        ]:
            assert race.send("POST", path, body).status_code < 300

    return make


def successes(*replies):
    return sum(reply.status_code < 300 for reply in replies)


def test_two_changes_to_an_entry_leave_one_of_them_whole(api, race, anew):
    api.post("/customer-groups", {"id": "trade", "name": "Trade"})
    one = {"price": 70, "priceFormula": None, "customerId": "ann", "groupId": None}
    other = {"price": None, "priceFormula": "80", "customerId": None, "groupId": "trade"}
    path = f"{ENTRIES}/e"
    for replies in race(lambda: anew({"price": 90}), ("PUT", path, one), ("PUT", path, other)):
        assert successes(*replies) == 2
        entry = api.get(path)["entry"]
        stored = [
            entry.get(name) for name in ("price", "priceFormulaText", "customerId", "groupId")
        ]
        price = api.price(SHOP, {"customerId": "ann"})["totalPrice"]
        assert (stored, price) in [
            ([70, None, "ann", None], 70),
            ([None, "80", None, "trade"], 100),
        ]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("entry", "edit"),
    [
        ({"priceFormula": "seats * 5"}, ("DELETE", f"{SHOP}/pricing-blocks/seats")),
        ({"price": 5}, ("PUT", f"{SHOP}/pricing-formula", {"formula": "@Base * seats"})),
        ({"price": 5, "code": "vip"}, ("POST", f"{SHOP}/pricing-blocks", variable("Vip", 1))),
    ],
    ids=["variable deleted", "price made to vary", "code taken as a key"],
)
def test_an_entry_and_an_edit_that_breaks_it_are_not_both_saved(race, anew, entry, edit, order):
    requests = [("POST", ENTRIES, {"code": "pricelist", **entry}), edit]
    for replies in race(anew, *requests[::order]):
        assert successes(*replies) == 1


@pytest.mark.parametrize("order", [1, -1])
def test_a_project_is_not_deleted_while_it_becomes_a_plan(race, anew, order):
    requests = [("PUT", "/customers/ann", {"projectId": "shop"}), ("DELETE", SHOP)]
    for replies in race(anew, *requests[::order]):
        assert successes(*replies) == 1


def test_a_customer_who_is_deleted_meanwhile_is_not_quoted_the_list_price(race, anew):
    body = {"projectId": "shop", "customerId": "ann", "contact": CONTACT, "items": [{}]}
    outcomes = {
        reply.json["quote"]["formatted"] if successes(reply) else reply.json["error"]["code"]
        for reply, _ in race(
            lambda: anew({"price": 70, "customerId": "ann"}),
            ("POST", "/quotes", body),
            ("DELETE", "/customers/ann"),
        )
    }
    assert outcomes == {"$70.00", "unknown-customer"}


def test_two_changes_to_a_customers_usage_both_survive(api, race, anew):
    def prepare():
        anew(projectId="shop")
        api.post(f"{SHOP}/pricing-blocks", variable("Sites", 1))
        api.post(f"{SHOP}/publish")

    changes = [("PATCH", "/customers/ann", {"variables": {key: 9}}) for key in ("seats", "sites")]
    for _ in race(prepare, *changes):
        assert api.get("/customers/ann")["customer"]["variables"] == {"seats": 9, "sites": 9}


def test_renaming_a_group_does_not_bring_back_a_project_it_has_lost(api, race):
    api.create(DOCUMENT)
    api.post("/customer-groups", {"id": "trade", "name": "Trade"})
    path = "/customer-groups/trade"
    for _ in race(
        lambda: api.put(path, {"name": "Trade", "projectIds": ["shop"]}),
        ("PUT", path, {"name": "Agents"}),
        ("PUT", path, {"projectIds": []}),
    ):
        group = api.get(path)["group"]
        assert (group["name"], group["projectIds"]) == ("Agents", [])


@pytest.mark.parametrize("order", [1, -1])
def test_a_group_is_not_deleted_while_it_gets_a_key(api, race, order):
    def prepare():
        for key in api.get("/keys")["keys"][1:]:
            race.send("DELETE", f"/keys/{key['id']}")
        race.send("POST", "/customer-groups", {"id": "trade", "name": "Trade"})

    new_key = ("POST", "/keys", {"name": "Agent", "groupId": "trade"})
    for replies in race(prepare, *[new_key, ("DELETE", "/customer-groups/trade")][::order]):
        assert successes(*replies) == 1


def test_two_owners_cannot_both_step_down(api, race):
    people = [{"name": name, "email": f"{name}@example.com", "role": "owner"} for name in "ab"]
    paths = [f"/users/{api.post('/users', person)['user']['id']}" for person in people]
    for replies in race(
        lambda: [api.put(path, {"role": "owner"}) for path in paths],
        *(("PUT", path, {"role": "editor"}) for path in paths),
    ):
        assert successes(*replies) == 1


def test_two_changes_to_a_webhook_leave_one_of_them_whole(api, race):
    one = {"url": "http://127.0.0.1:9/one", "events": ["quote.created"]}
    other = {"url": "http://127.0.0.1:9/other", "events": ["quote.accepted"]}
    start = one | {"url": "http://127.0.0.1:9/"}
    path = f"/webhooks/{api.post('/webhooks', start)['webhook']['id']}"
    for _ in race(lambda: api.put(path, start), ("PUT", path, one), ("PUT", path, other)):
        hook = api.get(path)["webhook"]
        assert {"url": hook["url"], "events": hook["events"]} in (one, other)


def test_two_new_links_leave_one_that_works(api, race):
    user = api.post("/users", {"name": "A", "email": "a@example.com", "role": "editor"})["user"]
    new_link = ("POST", f"/users/{user['id']}/link")
    for replies in race(lambda: None, new_link, new_link):
        places = [api.app.test_client().get(reply.json["link"]).location for reply in replies]
        assert sorted(places) == ["/?welcome", "/sign-in?link=spent"]
