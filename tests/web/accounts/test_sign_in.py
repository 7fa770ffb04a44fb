import re
from datetime import timedelta

import pytest

from cpq.store.accounts import login_tokens, users
from tests.api_client import Api
from tests.documents import base, project, variable
from tests.web.accounts.test_keys import api_routes

PASSWORD = "a long enough password"


class Browser(Api):
    """Keeps its cookie, and sends the CSRF token as the builder does."""

    def __init__(self, app):
        super().__init__(app, None)
        self.csrf = ""

    def call(self, method, path, body=None, *, headers=None, **options):
        sent = {"X-CSRF-Token": self.csrf, "Content-Type": "application/json", **(headers or {})}
        reply = super().call(method, path, body, headers=sent, **options)
        self.csrf = reply.body.get("csrfToken", self.csrf)
        return reply

    def follow(self, link):
        self.client.get(link)
        self.get("/session")
        return self


def owner_link(app):
    with app.app_context():
        return login_tokens.link_path(users.first_owner())


@pytest.fixture
def owner(app):
    browser = Browser(app).follow(owner_link(app))
    browser.put("/session/account", {"email": "Owner@example.com", "password": PASSWORD})
    return browser


def colleague(app, api, role):
    added = api.post("/users", {"name": role, "email": f"{role}@example.com", "role": role})
    return Browser(app).follow(added["link"])


def test_a_link_signs_in_once_and_a_mail_scanner_does_not_use_it_up(app):
    link = owner_link(app)
    app.test_client().head(link)
    cookie = app.test_client().get(link, base_url="https://localhost").headers["Set-Cookie"]
    assert all(flag in cookie for flag in ("HttpOnly", "SameSite=Lax", "Secure"))
    late = Browser(app)
    assert late.client.get(link).location == "/sign-in?link=spent"
    late.get("/projects", expect=401)


def test_a_new_link_replaces_the_earlier_one_of_that_user_only(app, api):
    added = api.post("/users", {"name": "A", "email": "a@example.com", "role": "editor"})
    owners = owner_link(app)
    newer = api.post(f"/users/{added['user']['id']}/link")["link"]
    places = [app.test_client().get(link).location for link in (added["link"], newer, owners)]
    assert places == ["/sign-in?link=spent", "/?welcome", "/?welcome"]


def test_of_the_links_that_the_first_release_left_only_the_newest_works(app, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(login_tokens, "_withdraw_links", lambda _: None)
        older, newer = owner_link(app), owner_link(app)
    places = [app.test_client().get(link).location for link in (older, newer, older)]
    assert places == ["/sign-in?link=spent", "/?welcome", "/sign-in?link=spent"]


def test_a_new_password_ends_a_link(app, owner):
    link = owner_link(app)
    owner.put("/session/account", {"password": "another long one", "currentPassword": PASSWORD})
    assert app.test_client().get(link).location == "/sign-in?link=spent"


def test_an_old_link_does_not_sign_in(app, monkeypatch):
    monkeypatch.setitem(login_tokens.LIFETIMES, login_tokens.Kind.LINK, timedelta(seconds=-1))
    assert app.test_client().get(owner_link(app)).location == "/sign-in?link=spent"


def test_a_write_needs_the_csrf_token(owner):
    for token in ("", "guess", "é"):
        owner.post("/projects", {"name": "A"}, headers={"X-CSRF-Token": token}, expect=403)
    assert owner.get("/projects")["projects"] == []
    owner.post("/projects", {"name": "A"}, expect=201)


def test_a_password_signs_in_on_any_worker_but_not_from_a_foreign_form(make_app, owner):
    credentials = {"email": " owner@EXAMPLE.com", "password": PASSWORD}
    browser = Browser(make_app())
    browser.post("/session", credentials, headers={"Content-Type": "text/plain"}, expect=401)
    assert browser.post("/session", credentials)["user"]["role"] == "owner"


def test_signing_out_ends_the_session_on_the_server(app, owner):
    copy = Browser(app)
    copy.client.set_cookie("cpq_session", owner.client.get_cookie("cpq_session").value)
    copy.get("/projects")
    owner.delete("/session")
    copy.get("/projects", expect=401)


def test_a_new_password_needs_the_old_one_or_a_fresh_link_and_signs_others_out(app, owner):
    change = {"password": "another long password"}
    assert owner.put("/session/account", change, expect=422).paths == ["currentPassword"]
    assert owner.put("/session/account", {"password": "short"}, expect=422).paths == ["password"]
    owner.put("/session/account", {**change, "currentPassword": PASSWORD})
    Browser(app).follow(owner_link(app)).put("/session/account", {"password": PASSWORD})
    owner.get("/projects", expect=401)


def test_the_eleventh_try_after_ten_failures_is_refused_on_every_worker(app, make_app, owner):
    right = {"email": "owner@example.com", "password": PASSWORD}
    for _ in range(9):
        Browser(app).post("/session", {**right, "password": "wrong"}, expect=401)
    Browser(app).post("/session", right)
    Browser(app).post("/session", {**right, "email": "nobody@example.com"}, expect=401)
    refused = Browser(make_app()).post("/session", right, expect=429)
    assert 0 < int(refused.headers["Retry-After"]) <= 300
    Browser(app).post("/session", right, environ_base={"REMOTE_ADDR": "192.0.2.1"})


def test_failures_behind_a_proxy_count_together_whatever_their_port(make_app, owner):
    app = make_app(trusted_proxies=1, failed_sign_ins_per_5_minutes=1)
    wrong = {"email": "owner@example.com", "password": "wrong"}
    for port, status in ((5001, 401), (5002, 429)):
        forwarded = {"HTTP_X_FORWARDED_FOR": f"192.0.2.1:{port}"}
        Browser(app).post("/session", wrong, environ_base=forwarded, expect=status)


def reachable(app, browser):
    found = set()
    for method, path in api_routes(app):
        if "/public/" not in path and "/session" not in path:
            url, headers = re.sub("<.*?>", "1", path), {"X-CSRF-Token": browser.csrf}
            if browser.client.open(url, method=method, json={}, headers=headers).status_code != 403:
                found.add(f"{method} {path.removeprefix('/api/v1')}")
    return found


def test_a_salesperson_can_only_price_and_quote(app, api):
    assert reachable(app, colleague(app, api, "salesperson")) == {
        "GET /customers",
        "GET /customers/<customer_id>",
        "POST /customers/<customer_id>/calculate",
        "GET /quotes",
        "GET /quotes/export",
        "GET /quotes/<quote_id>",
        "POST /quotes",
        "POST /quotes/preview",
        "PUT /quotes/<quote_id>",
        "POST /price-tokens/verify",
        "GET /merchant",
        "GET /projects",
        "GET /projects/<project_id>/storefront",
        "POST /projects/<project_id>/pricing-blocks/calculate",
        "POST /projects/<project_id>/pricing-blocks/calculate/batch",
    }


def test_a_salesperson_sees_no_draft_and_nothing_private(app, api):
    document = project(
        base(10), variable("Margin", 2, private=True), formula="@Base * margin", public=False
    )
    draft, live = api.create(document), api.create(document, publish=True)
    seller = colleague(app, api, "salesperson")
    assert [f"/projects/{p['id']}" for p in seller.get("/projects")["projects"]] == [live]
    reply = seller.price(live)
    assert (reply["totalPrice"], "argin" in reply.text) == (20, False)
    seller.price(live, {"variables": {"margin": 1}}, expect=422)
    seller.price(live, {"version": "draft"}, expect=403)
    seller.price(draft, expect=404)


def test_an_editor_manages_projects_but_not_users_keys_or_the_merchant(app, api):
    withheld = reachable(app, colleague(app, api, "owner")) - reachable(
        app, colleague(app, api, "editor")
    )
    assert {route.split("/")[1] for route in withheld} == {"users", "keys", "merchant", "webhooks"}


def test_a_removed_user_is_signed_out_and_the_last_owner_stays(app, api, owner):
    editor = colleague(app, api, "editor")
    owner_id, editor_id = (user["id"] for user in owner.get("/users")["users"])
    owner.put(f"/users/{editor_id}", {"email": "owner@example.com"}, expect=409)
    owner.delete(f"/users/{editor_id}")
    editor.get("/projects", expect=401)
    owner.delete(f"/users/{owner_id}", expect=409)
    owner.put(f"/users/{owner_id}", {"role": "editor"}, expect=409)


def test_pages_have_a_strict_policy(app):
    policy = app.test_client().get("/projects/x/formula").headers["Content-Security-Policy"]
    assert "unsafe" not in policy
    assert all(part in policy for part in ("default-src 'none'", "frame-ancestors 'none'"))
