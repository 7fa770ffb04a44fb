import base64
import time
from decimal import Decimal as D  # noqa: N817

import jwt
import pytest

from tests.documents import base, option, project, rule, table, variable

CHOICE = {"selections": {"dropdownSelections": {"wood": "oak"}}, "variables": {"width": D("1.5")}}


def desk(**settings):
    return {
        **project(
            base(100),
            option("Wood", "pine", "oak", "teak"),
            table("Top", ["@wood"], [("pine", 0), ("oak", 20), ("teak", {"priceLabel": "Ask"})]),
            variable("Width", 1, unit="m"),
            variable("Depth", 7),
            variable("Margin", D("1.1"), private=True),
            formula="(@Base + @Top) * width * margin",
            rules=[rule("true", "hide", "depth")],
            **(
                {"taxEnabled": True, "taxRate": 20, "taxRegions": {"DE": {"taxRate": 19}}}
                | settings
            ),
        ),
        "id": "desk",
        "name": "Desk",
    }


@pytest.fixture
def secret(api):
    return api.get(f"{api.create(desk(), publish=True)}/secret")["secret"]


def issue(shopper, body=CHOICE, **options):
    return shopper.post("/public/projects/desk/price-token", body, **options)


def verify(api, token, **options):
    return api.post("/price-tokens/verify", {"token": token}, **options)


def test_any_jwt_library_reads_the_price_and_what_it_is_for(shopper, secret):
    token = issue(shopper, CHOICE | {"taxRegion": "de", "locale": "de_DE"})["token"]
    claims = jwt.decode(token, secret, ["HS256"], audience="cpq:price")
    # 120 x 1.5 x 1.1 = 198, and 19% of it is 37.62.
    assert claims["amounts"] == {"net": "198.00", "tax": "37.62", "gross": "235.62"}
    assert claims["minorUnits"] == {"net": 19800, "tax": 3762, "gross": 23562, "exponent": 2}
    assert claims["summary"] == "Desk – Wood: oak; Width: 1,5 m"
    assert (claims["project"], claims["version"], claims["currency"]) == ("desk", 1, "USD")
    assert (claims["taxRegion"], claims["customerId"]) == ("DE", None)
    assert claims["exp"] - claims["iat"] == 30 * 60
    assert "argin" not in str(claims)


def test_the_verify_route_gives_the_signed_configuration_exactly(api, shopper, secret):
    width = D("1.00000000000000000001")
    first, second = (issue(shopper, {"variables": {"width": width}})["token"] for _ in range(2))
    reply = verify(api, first)
    assert reply["configuration"]["variables"]["width"] == width
    assert reply["amounts"]["gross"] == "132.00"
    assert reply["jti"] != verify(api, second)["jti"]


def test_a_forged_or_expired_token_is_refused(api, shopper, secret):
    token = issue(shopper)["token"]
    claims = jwt.decode(token, options={"verify_signature": False})
    head, payload, signature = token.split(".")
    cheaper = base64.urlsafe_b64decode(payload + "==").replace(b"237.60", b"000.01")
    forgeries = [
        f"{head}.{base64.urlsafe_b64encode(cheaper).decode().rstrip('=')}.{signature}",
        jwt.encode(claims, "another secret of a length that will do"),
        jwt.encode(claims, None, "none"),
        jwt.encode(claims | {"aud": "cpq:customer"}, secret),
        jwt.encode(claims | {"aud": ["cpq:price", "cpq:customer"]}, secret),
        jwt.encode(claims | {"project": "other"}, secret),
        jwt.encode(claims | {"project": ["desk"]}, secret),
        jwt.encode({k: v for k, v in claims.items() if k != "exp"}, secret),
        "",
        "ä.ö.ü",
    ]
    for forgery in forgeries:
        assert verify(api, forgery, expect=422)["error"]["code"] == "invalid-token"
    expired = jwt.encode(claims | {"exp": int(time.time()) - 1}, secret)
    assert verify(api, expired, expect=422)["error"]["code"] == "token-expired"


def test_rotating_the_secret_ends_every_token(api, shopper, secret):
    old = issue(shopper)["token"]
    assert api.post("/projects/desk/secret/rotate")["secret"] != secret
    verify(api, old, expect=422)
    verify(api, issue(shopper)["token"])
    assert api.get("/projects/desk/secret")["secret"] not in api.get("/projects/desk").text


def test_a_price_that_changed_since_it_was_shown_is_not_signed(api, shopper, secret):
    shown = CHOICE | {"expectedGross": "237.6", "expectedCurrency": "USD"}
    issue(shopper, shown)
    api.put("/projects/desk/pricing-blocks/base", {"basePrice": 180})
    issue(shopper, shown)
    api.post("/projects/desk/publish")
    assert "$396.00" in issue(shopper, shown, expect=409).message
    issue(shopper, shown | {"expectedGross": 396, "expectedCurrency": "EUR"}, expect=409)
    issue(shopper, shown | {"expectedGross": "much"}, expect=422)


@pytest.mark.parametrize(
    "body",
    [
        {"variables": {"widht": 2}, "strict": False},
        {"variables": {"margin": 0}},
        {"prices": {"pricelist": [1]}},
        {"customerId": "anyone"},
        {"version": 1},
        {"amounts": {"gross": "0.01"}},
        {"selections": {"dropdownSelections": {"wood": "teak"}}},
    ],
)
def test_nothing_doubtful_is_signed(shopper, secret, body):
    issue(shopper, body, expect=422)


@pytest.mark.parametrize(
    ("settings", "price", "gross"),
    [
        ({"currency": "JPY"}, "1234.5", 1235),
        ({"currency": "JOD"}, "2.755", 2755),
        ({"currency": "HUF", "decimalPlaces": 0}, "990", 99000),
        ({"decimalPlaces": 4}, "1.25", 125),
        ({"decimalPlaces": 4}, "0.0125", None),
        ({"billingPeriods": [{"key": "year", "factor": D("0.9"), "months": 12}]}, "30", 32400),
    ],
)
def test_minor_units_are_iso_4217s_and_never_rounded(api, shopper, settings, price, gross):
    api.create({**project(base(D(price)), **settings), "id": "desk"}, publish=True)
    units = verify(api, issue(shopper, {})["token"])["minorUnits"]
    assert (units and units["gross"]) == gross


def test_the_demo_shop_believes_only_a_genuine_token_for_that_product(app, api, shopper, secret):
    api.create({**project(base(1)), "id": "pergola"}, publish=True)
    browser, token = app.test_client(), issue(shopper)["token"]

    def add(product, token):
        form = {"price_token": token, "price": "0.01"}
        return browser.post(f"/shop/cart?product={product}", data=form, follow_redirects=True)

    assert add("desk", token[:-2]).status_code == 422
    assert "another product" in add("pergola", token).text
    add("desk", token)
    page = add("desk", token).text
    assert "Cart (1)" in page
    assert "<dd>$237.60</dd>" in page
