"""A tag that a browser sends gets the nearest known locale, wherever a locale is taken."""

import jwt
import pytest

import cpq
from cpq.pricing.money.formatting import LocaleError, read_locale
from tests.documents import base, project
from tests.web.quoting import CONTACT


@pytest.mark.parametrize(
    ("tag", "nearest"),
    [
        ("de-FR", "de"),
        ("en-BR", "en"),
        ("de-ch", "de_CH"),
        ("de-CH-1996", "de_CH"),
        ("de-DE-u-co-phonebk", "de_DE"),
        ("en-GB-x-a", "en_GB"),
        ("es-419", "es_419"),
        ("sr-Latn-XK", "sr_Latn_XK"),
        ("sr-Latn-US", "sr_Latn"),
        ("zh-Hans-US", "zh_Hans"),
        ("zh-Hant-US", "zh_Hant"),
        ("zh-TW", "zh_Hant_TW"),
        ("tlh", "en"),
    ],
)
def test_the_nearest_locale(tag, nearest):
    assert str(read_locale(tag)) == nearest


@pytest.mark.parametrize("tag", ["xx-DE", "german", "de-", "de-u", "de,en;q=0.9", "../de", "", 5])
def test_what_names_no_language_is_refused(tag):
    with pytest.raises(LocaleError):
        read_locale(tag)


def test_everything_that_takes_a_locale_falls_back(api, shopper):
    document, german = project(base(1234), currency="EUR"), "1.234,00\xa0€"
    path, body = api.create(document, publish=True), {"locale": "de-FR"}
    batch = api.post(f"{path}/pricing-blocks/calculate/batch", {"items": [body]})
    token = shopper.post(f"/public{path}/price-token", body)["token"]
    assert {
        cpq.load(document).calculate(**body).formatted,
        api.price(path, body)["formatted"],
        batch["results"][0]["formatted"],
        shopper.post(f"/public{path}/calculate", body)["formatted"],
        jwt.decode(token, options={"verify_signature": False})["formatted"],
    } == {german}
    quote = shopper.post(f"/public{path}/quotes", body | {"contact": CONTACT, "items": [{}]})
    assert german in shopper.client.get(quote["quote"]["url"]).text
