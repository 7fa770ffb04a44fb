import pytest

from tests.documents import base, project, variable


@pytest.fixture
def shop(api):
    return api.create(project(base(10), variable("Qty", 1, min=1), formula="@Base * qty"))


def test_each_item_of_a_batch_succeeds_or_fails_alone(api, shop):
    items = [{"variables": {"qty": 2}}, {"variables": {"qty": 0}}, 7, {"version": 9}, {}]
    results = api.post(f"{shop}/pricing-blocks/calculate/batch", {"items": items})["results"]
    assert [result.get("totalPrice") for result in results] == [20, None, None, None, 10]
    assert results[1]["error"]["details"][0]["path"] == "variables.qty"


def test_a_batch_holds_a_thousand_items_and_no_more(api, shop):
    path = f"{shop}/pricing-blocks/calculate/batch"
    assert len(api.post(path, {"items": [{}] * 1000})["results"]) == 1000
    assert api.post(path, {"items": [{}] * 1001}, expect=422).paths == ["items"]
    api.post("/projects/nothing/pricing-blocks/calculate/batch", {"items": []}, expect=404)


@pytest.mark.parametrize("field", ["totalPrice", "variabels", "customerId", "billingPeriod"])
def test_a_field_that_would_be_ignored_is_refused(api, shop, field):
    assert api.price(shop, {field: "0.01"}, expect=422).paths == [field]


def test_a_request_may_name_its_locale(api, shop):
    assert api.price(shop, {"locale": "de-DE"})["formatted"] == "10,00\u00a0$"


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"{", 400),
        (b'{"variables": {"qty": NaN}}', 400),
        (b'{"variables": {"qty": Infinity}}', 400),
        (b'{"variables": {"qty": 1e999999}}', 422),
        (b'{"variables": {"qty": 1e' + b"9" * 30 + b"}}", 400),
        (b'{"variables": {"qty": ' + b"9" * 5000 + b"}}", 400),
        (b'{"variables": {"\\ud800": 1}}', 400),
        (b"\xff\xfe\xfd", 400),
        (b"[]", 422),
        (b'{"variables": 3, "selections": {"dropdownSelections": "x"}, "strict": 1}', 422),
        (b"[" * 100_000, 400),
        (b'{"a":' * 64 + b"1" + b"}" * 64, 422),
        (b'{"a":' * 65 + b"1" + b"}" * 65, 400),
        (b"{}" + b" " * (256 * 1024 - 2), 200),
        (b"{}" + b" " * (256 * 1024 - 1), 413),
    ],
    ids=lambda item: str(item)[:30],
)
def test_an_odd_body_gets_its_documented_status(api, shop, body, status):
    assert api.post(f"{shop}/pricing-blocks/calculate", body, expect=status).status == status


def test_unknown_paths_and_methods_fail_in_the_same_shape(api):
    assert api.get("/nothing", expect=404)["error"]["code"] == "not-found"
    assert api.get("/projects/a%00b", expect=404)["error"]["code"] == "not-found"
    assert "POST" in api.delete("/projects", expect=405).headers["Allow"]
