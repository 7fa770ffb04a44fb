from decimal import Decimal

from babel import Locale
from babel.localedata import locale_identifiers

from cpq.pricing.money.formatting import MoneyFormat

AMOUNTS = ["0.00", "-0.05", "999.99", "-1000.00", "123456789012345678901234567890.12"]


def test_amounts_are_written_as_babel_writes_them_in_every_language():
    names = [name for name in locale_identifiers() if "_" not in name]
    for name in [*names, "de_CH", "de_AT", "fr_CH", "en_IN", "pt_CV", "nl_BE", "es_MX"]:
        for currency in ("USD", "CVE"):
            show = MoneyFormat(Locale.parse(name), currency, 2)
            amounts = list(map(Decimal, AMOUNTS))
            assert list(map(show, amounts)) == list(map(show.by_babel, amounts)), name


def test_digits_that_do_not_go_in_threes():
    assert MoneyFormat(Locale.parse("en_IN"), "INR", 0)(Decimal(12345678)) == "₹1,23,45,678"
