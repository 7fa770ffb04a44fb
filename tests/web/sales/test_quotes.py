import csv
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from decimal import Decimal as D  # noqa: N817

import pytest

from tests.api_client import Api
from tests.web.quoting import CONTACT, ask, blind, item, offer, path_of

TODAY = datetime.now(UTC).date()


@pytest.fixture(autouse=True)
def _published(api):
    api.create(blind(), publish=True)


def test_totals_are_the_sum_of_the_lines_each_taxed_once(shopper):
    quote = ask(shopper, item(label="Kitchen", quantity=4), item("silk", label="Bedroom"))["quote"]
    assert [(line["label"], line["amounts"]) for line in quote["items"]] == [
        ("Kitchen", {"net": "22.52", "tax": "4.95", "gross": "27.47"}),
        ("Bedroom", {"net": "19.99", "tax": "4.40", "gross": "24.39"}),
    ]
    assert quote["amounts"] == {"net": "42.51", "tax": "9.35", "gross": "51.86"}
    assert (quote["status"], quote["formatted"]) == ("new", "$51.86")
    assert quote["validUntil"] >= str(TODAY + timedelta(30))


def test_nothing_that_happens_to_the_project_changes_a_quote(app, api, shopper):
    api.put("/merchant", {"name": "Before"})
    quote = ask(shopper)["quote"]

    def seen():
        return api.get(f"/quotes/{quote['id']}").text, app.test_client().get(quote["url"]).text

    before = seen()
    api.put("/projects/blind", {"name": "Other", "formula": "1", "settings": {"currency": "EUR"}})
    api.post("/projects/blind/publish")
    api.put("/merchant", {"name": "After"})
    assert seen() == before
    api.delete("/projects/blind")
    assert seen() == before


def test_a_number_is_never_used_again(api, shopper):
    first = ask(shopper)["quote"]
    api.delete(f"/quotes/{first['id']}")
    assert (first["number"], ask(shopper)["quote"]["number"]) == ("Q-00001", "Q-00002")


def test_one_idempotency_key_makes_one_quote_also_at_the_same_moment(make_app, api):
    workers = [Api(make_app(), None) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        twins = list(pool.map(lambda worker: ask(worker, key="click")["quote"], workers))
        others = list(pool.map(lambda worker: ask(worker)["quote"], workers))
    assert len({quote["url"] for quote in twins}) == 1
    assert sorted(quote["number"][-1] for quote in others) == ["2", "3", "4", "5"]
    ask(workers[0], item("silk"), key="click", expect=409)
    assert api.get("/quotes")["pagination"]["total"] == 5


@pytest.mark.parametrize(
    ("items", "fields", "path"),
    [
        ([item(price=1)], {}, "items[0].price"),
        ([item(prices={"pricelist": 1})], {}, "items[0].prices"),
        ([item(), item(variables={"margin": 0})], {}, "items[1].variables.margin"),
        ([item(variables={"typo": 0})], {}, "items[0].variables.typo"),
        ([item(projectId="other")], {}, "items[0].projectId"),
        ([item(quantity=0)], {}, "items[0].quantity"),
        ([item()], {"discount": {"percent": 50}}, "discount"),
        ([item()], {"customerId": "c"}, "customerId"),
        ([item()], {"taxRegion": "XX"}, "taxRegion"),
        ([item()], {"contact": {"name": "x", "email": "x"}}, "contact.email"),
    ],
)
def test_a_shopper_has_no_say_in_the_price(api, shopper, items, fields, path):
    assert ask(shopper, *items, expect=422, **fields).paths == [path]
    assert api.get("/quotes")["quotes"] == []


def test_a_shopper_is_not_quoted_a_price_other_than_the_one_shown(shopper):
    ask(shopper, item(expectedGross="6.87", quantity=3))
    assert ask(shopper, item(expectedGross="6.00"), expect=409).paths == ["items[0].expectedGross"]


def test_quotes_have_a_rate_limit_of_their_own(make_app):
    shopper = Api(make_app(public_quotes_per_minute=1), None)
    ask(shopper)
    assert ask(shopper, expect=429).headers["Retry-After"]
    shopper.post("/public/projects/blind/calculate")


def test_a_retry_gets_its_quote_and_does_not_count_against_the_limit(make_app):
    shopper = Api(make_app(public_quotes_per_minute=2), None)
    first = ask(shopper, key="one")["quote"]
    assert ask(shopper, key="one")["quote"] == first
    ask(shopper, key="two")
    ask(shopper, key="three", expect=429)
    assert ask(shopper, key="one")["quote"] == first
    ask(shopper, item("silk"), key="one", expect=409)


def test_a_discount_rounds_what_is_left_to_pay(api):
    assert offer(api, item("silk"), discount={"percent": 25})["quote"]["amounts"]["net"] == "14.99"


def test_a_discount_is_spread_over_the_lines_without_losing_a_cent(api):
    quote = offer(api, item(), item(), item(), discount={"amount": 1})["quote"]
    assert [line["discountAmount"] for line in quote["items"]] == ["0.33", "0.34", "0.33"]
    assert quote["amounts"]["net"] == "15.89"


@pytest.mark.parametrize(
    "discount",
    [{"amount": 6}, {"amount": D("0.001")}, {"percent": 101}, {"percent": 1, "amount": 1}],
)
def test_an_impossible_discount_is_refused(api, discount):
    assert offer(api, discount=discount, expect=422).paths[0].startswith("discount")


def test_prices_that_include_tax_keep_their_gross(api):
    api.put("/projects/blind/settings", {"taxMode": "inclusive", "taxRate": 20})
    api.post("/projects/blind/publish")
    amounts = offer(api, item("own", price=D("9.99")))["quote"]["amounts"]
    assert amounts == {"net": "8.33", "tax": "1.66", "gross": "9.99"}


def test_a_billing_period_is_quoted_for_its_whole_term(api):
    periods = [{"key": "year", "label": "Yearly", "factor": D("0.5"), "months": 12}]
    api.put("/projects/blind/settings", {"billingPeriods": periods})
    api.post("/projects/blind/publish")
    (line,) = offer(api, item("silk"))["quote"]["items"]
    assert (line["amounts"]["net"], line["months"]) == ("120.00", 12)
    assert line["choices"][-1] == {"name": "Billing", "value": "Yearly"}


def test_items_in_different_currencies_cannot_be_added_up(api):
    api.create({**blind(currency="EUR"), "id": "euro"}, publish=True)
    assert "EUR, not USD" in offer(api, item(), item(projectId="euro"), expect=422).message


def test_an_item_on_request_waits_for_the_salespersons_price(api, shopper):
    quote = ask(shopper, item(), item("own", quantity=2))["quote"]
    path = f"/quotes/{quote['id']}"
    assert (quote["amounts"], quote["formatted"]) == (None, "On request")
    api.put(path, {"status": "accepted"}, expect=409)
    api.put(path, {"itemPrices": [1, 50]}, expect=422)
    assert api.put(path, {"itemPrices": [None, 50]})["quote"]["amounts"]["net"] == "105.63"
    api.put(path, {"itemPrices": [None, 60]}, expect=422)
    assert offer(api, item(price=1), expect=422).paths == ["items[0].price"]


def test_private_variables_stay_with_the_merchant(app, api):
    quote = offer(api, item(variables={"margin": D("1.37")}))["quote"]
    assert quote["items"][0]["privateVariables"] == {"margin": D("1.37")}
    assert "argin" not in app.test_client().get(quote["url"]).text


def test_the_buyer_accepts_once_by_the_private_link(app, api, shopper):
    quote, buyer = ask(shopper)["quote"], app.test_client()
    path, link = f"/quotes/{quote['id']}", path_of(quote["url"])
    assert buyer.get(f"{link}/accept").status_code == 405
    assert buyer.get(f"/q/{quote['id']}").status_code == 404
    assert api.put(path, {"status": "sent"})["quote"]["status"] == "sent"
    for decision in ("accept", "accept", "decline"):
        assert "was accepted" in buyer.post(f"{link}/{decision}", follow_redirects=True).text
    api.put(path, {"status": "new"}, expect=409)


def test_an_expired_quote_cannot_be_accepted_until_it_is_extended(app, api, shopper):
    quote = ask(shopper)["quote"]
    path, accept = f"/quotes/{quote['id']}", f"{path_of(quote['url'])}/accept"
    assert api.put(path, {"validUntil": TODAY - timedelta(1)})["quote"]["status"] == "expired"
    assert "has expired" in app.test_client().post(accept, follow_redirects=True).text
    assert [len(api.get(f"/quotes?status={s}")["quotes"]) for s in ("expired", "new")] == [1, 0]
    api.put(path, {"validUntil": TODAY + timedelta(1)})
    assert "was accepted" in app.test_client().post(accept, follow_redirects=True).text


def test_searching_ignores_case_and_accents_and_takes_no_wildcards(api, shopper):
    ask(shopper, item(label="Küche"), contact={**CONTACT, "company": "Окна 100%"})
    ask(shopper)

    def found(search):
        return [quote["number"] for quote in api.get("/quotes", query_string=search)["quotes"]]

    assert found({}) == found({"projectId": "blind"}) == ["Q-00002", "Q-00001"]
    assert found({"search": "ОКНА kuche"}) == found({"search": "%"}) == ["Q-00001"]
    assert found({"search": "q-00002"}) == ["Q-00002"]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1"])
def test_the_csv_keeps_text_from_becoming_a_formula(api, shopper, name):
    ask(shopper, contact={**CONTACT, "name": name}, message='Two\nlines, "quoted"')
    text = api.download("/quotes/export").decode("utf-8-sig")
    (row,) = csv.DictReader(text.splitlines(keepends=True))
    assert (row["Name"], row["Gross"]) == (f"'{name}", "6.87")
    assert row["Message"] == 'Two\nlines, "quoted"'
