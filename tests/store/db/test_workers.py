"""Several workers on one database."""

from concurrent.futures import ThreadPoolExecutor

from tests.api_client import Api
from tests.documents import base, flat, project


def test_an_edit_or_a_publish_on_one_worker_is_priced_at_once_on_another(api, make_app):
    other, shop = Api(make_app(), api.key), api.create(project(base(1)))
    for amount in (2, 3):
        api.put(f"{shop}/pricing-blocks/base", {"basePrice": amount})
        assert other.price(shop, {"version": "draft"})["totalPrice"] == amount
        api.post(f"{shop}/publish")
        assert other.post(f"/public{shop}/calculate", {})["totalPrice"] == amount


def in_parallel(api, make_app, count, work):
    apps = [api.app, make_app()]
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(lambda n: work(Api(apps[n % 2], api.key), n), range(count)))


def test_edits_to_different_blocks_at_the_same_moment_all_survive(api, make_app):
    shop = api.create(project(*[flat(f"T{n}", 0) for n in range(12)]))

    def edit(client, n):
        return client.put(f"{shop}/pricing-blocks/t{n}", {"tableRows": [{"priceAdjustment": 2**n}]})

    revisions = sorted(reply["revision"] for reply in in_parallel(api, make_app, 12, edit))
    assert revisions == list(range(2, 14))
    assert api.price(shop)["totalPrice"] == 2**12 - 1


def test_of_edits_with_the_same_if_match_exactly_one_wins(api, make_app):
    shop = api.create(project())
    headers = {"Authorization": f"Bearer {api.key}", "If-Match": '"1"'}

    def rename(client, n):
        return client.client.put(
            f"/api/v1{shop}", json={"name": str(n)}, headers=headers
        ).status_code

    assert sorted(in_parallel(api, make_app, 8, rename)) == [200] + [412] * 7


def test_publishes_at_the_same_moment_take_different_numbers(api, make_app):
    shop = api.create(project())
    numbers = in_parallel(
        api, make_app, 8, lambda client, _: client.post(f"{shop}/publish")["version"]
    )
    assert sorted(numbers) == list(range(1, 9))


def test_a_cache_too_small_for_any_model_still_prices(api, make_app):
    shop = api.create(project(base(5)))
    assert Api(make_app(model_cache_megabytes=0), api.key).price(shop)["totalPrice"] == 5
