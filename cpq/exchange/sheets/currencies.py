"""The currencies that a sign or a code beside a number may stand for."""

from functools import cache

from babel.numbers import list_currencies

_CODES_BY_SIGN = {
    "$": "USD CAD AUD NZD SGD HKD MXN ARS CLP COP TWD",
    "€ euro euros": "EUR",
    "£": "GBP EGP",
    "¥ ￥": "JPY CNY",
    "kr": "SEK NOK DKK ISK",
    "rs ₨": "INR PKR LKR NPR",
    "us$": "USD", "c$ ca$": "CAD", "a$ au$": "AUD", "nz$": "NZD", "s$": "SGD", "hk$": "HKD",
    "r$": "BRL", "fr sfr": "CHF", "zł zl": "PLN", "kč": "CZK", "ft": "HUF", "lei": "RON",
    "₹": "INR", "₽ руб р": "RUB", "₴ грн": "UAH", "₺ tl": "TRY", "₩ 원": "KRW", "円": "JPY",
    "元": "CNY", "₪": "ILS", "฿": "THB", "₫": "VND", "₱": "PHP", "₦": "NGN", "лв": "BGN",
    "r": "ZAR", "rm": "MYR", "rp": "IDR",
}  # fmt: skip
_SIGNS = {
    sign: frozenset(codes.split())
    for signs, codes in _CODES_BY_SIGN.items()
    for sign in signs.split()
}


@cache
def _codes() -> set[str]:
    return list_currencies()


def currencies_named(text: str) -> frozenset[str]:
    """The codes that a sign or a code may stand for; none if it is no currency."""
    text = text.removesuffix(".")
    if text.upper() in _codes():
        return frozenset([text.upper()])
    return _SIGNS.get(text.casefold(), frozenset())
