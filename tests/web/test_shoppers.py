import pytest

from tests.api_client import Api
from tests.documents import base, option, project, rule, table, variable

SECRETS = ("argin", "arkup", "4242", "Supplier", "formula", "tableRows")


def document(**settings):
    return project(
        base(100),
        option("Wood", "oak", "ash", "elm"),
        variable("Width", 10),
        variable("Margin", 4242, private=True),
        variable("Markup", formula="margin / (width - 5)", max=4242),
        table("Supplier", ["@wood", "markup"], [("oak", 4242, 7), ("ash", 1, 8)]),
        table("Sizes", ["width"], [(50, 1)]),
        formula="@Base + @Supplier + @Sizes / (width - 20) * 0",
        rules=[rule("width > 30", "hide", "margin")],
        **settings,
    )


@pytest.fixture
def public(api):
    return f"/public{api.create(document(showBreakdown=True), publish=True)}"


def test_a_shopper_gets_the_same_total_as_a_key(api, shopper, public):
    keyed = api.price(public.removeprefix("/public"))
    assert shopper.post(f"{public}/calculate", {})["amounts"] == keyed["amounts"]
    assert keyed["amounts"]["gross"] == "107.00"


def test_the_breakdown_is_shown_only_where_the_merchant_wants(api, shopper):
    reply = shopper.post(f"/public{api.create(document(), publish=True)}/calculate", {})
    assert not [field for field in reply.body if "asePrice" in field or "djustments" in field]


def test_the_description_holds_nothing_private(shopper, public):
    reply = shopper.get(public)
    assert [entry["key"] for entry in reply["project"]["variables"]] == ["width"]
    assert not [secret for secret in SECRETS if secret in reply.text]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ({"variables": {"width": 40}}, 200),
        ({"variables": {"margi": 1}}, 200),
        ({"variables": {"width": 5}}, 422),
        ({"variables": {"width": "5.5"}}, 422),
        ({"variables": {"width": 20}}, 422),
        ({"variables": {"width": 60}}, 422),
        ({"selections": {"dropdownSelections": {"wood": "ash"}}}, 422),
        ({"selections": {"dropdownSelections": {"wood": "elm"}}}, 422),
    ],
)
def test_no_reply_reveals_anything_private(shopper, public, body, status):
    text = shopper.post(f"{public}/calculate", body, expect=status).text
    assert not [secret for secret in SECRETS if secret in text]


@pytest.mark.parametrize(
    "body",
    [
        {"variables": {"MARGIN": 0}},
        {"variables": {"markup": "848.4"}},
        {"version": "draft"},
        {"prices": {"pricelist": [1]}},
        {"customerId": "c"},
        {"totalPrice": "0.01"},
    ],
)
def test_a_shopper_cannot_send_what_only_a_key_may(shopper, public, body):
    assert shopper.post(f"{public}/calculate", body, expect=422).paths


def test_drafts_and_private_projects_do_not_exist_for_shoppers(app, api, shopper):
    for path in (api.create(document()), api.create(document(public=False), publish=True)):
        shopper.get(f"/public{path}", expect=404)
        shopper.post(f"/public{path}/calculate", {}, expect=404)
        assert app.test_client().get(path.replace("/projects", "/c")).status_code == 404


def test_undeclared_options_are_for_keys_alone(api, shopper):
    path = api.create(project(table("T", ["@"], [("oak", 1)])), publish=True)
    body = {"selections": {"dropdownSelections": {"wood": "oak"}}}
    assert api.price(path, body)["totalPrice"] == 1
    shopper.post(f"/public{path}/calculate", body, expect=422)


def test_each_address_has_its_own_rate_limit(make_app, public):
    behind_proxy = Api(make_app(public_calculations_per_minute=2, trusted_proxies=1), None)

    def ask(address, status):
        headers = {"X-Forwarded-For": address}
        return behind_proxy.post(f"{public}/calculate", {}, headers=headers, expect=status)

    ask("192.0.2.1", 200)
    ask("192.0.2.1", 200)
    assert 1 <= int(ask("192.0.2.9, 192.0.2.1", 429).headers["Retry-After"]) <= 60
    ask("192.0.2.2", 200)


@pytest.mark.parametrize(
    ("first", "again", "other"),
    [
        ("192.0.2.1:5001", "192.0.2.1:5002", "192.0.2.2:5001"),
        ("192.0.2.1", "192.0.2.9:1, 192.0.2.1:5002", "192.0.2.9"),
        ("[2001:db8::1]:5001", "[2001:db8::1]:5002", "[2001:db8::2]:5001"),
        ("2001:db8::1", "[2001:DB8:0::1]", "2001:db8::1:443"),
        ("192.0.2.1", "::ffff:192.0.2.1:5002", "unknown"),
    ],
)
def test_a_port_does_not_make_another_address(make_app, public, first, again, other):
    behind_proxy = Api(make_app(public_calculations_per_minute=1, trusted_proxies=1), None)
    for address, status in ((first, 200), (again, 429), (other, 200)):
        headers = {"X-Forwarded-For": address}
        behind_proxy.post(f"{public}/calculate", {}, headers=headers, expect=status)


@pytest.mark.parametrize(
    ("allowed", "is_open"),
    [
        (None, True),
        (["https://Shop.example:443/"], True),
        (["https://shop.example.org"], False),
        ([], False),
    ],
)
def test_other_origins_may_read_the_public_routes_only_and_only_where_allowed(
    app, api, allowed, is_open
):
    path = api.create(project(base(1), allowedOrigins=allowed), publish=True)

    def is_readable(method, url, body=None):
        headers = {"Origin": "https://shop.example", "Authorization": f"Bearer {api.key}"}
        response = app.test_client().open(
            f"/api/v1{url}", method=method, json=body, headers=headers
        )
        return response.access_control_allow_origin == "https://shop.example"

    assert is_readable("GET", f"/public{path}") is is_open
    assert is_readable("OPTIONS", f"/public{path}/calculate") is is_open
    assert is_readable("POST", f"/public{path}/calculate", {"locale": "?"}) is is_open
    assert not is_readable("GET", path)
