"""The units and currencies that stand beside numbers and in headings."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple

from babel.numbers import list_currencies

from cpq.formula.numbers import WIDE


class Unit(NamedTuple):
    symbol: str
    measures: str
    size: Decimal


def _units(measures: str, sizes: dict[str, str]) -> dict[str, Unit]:
    return {
        spelling.casefold(): Unit(spellings.split()[0], measures, Decimal(size))
        for spellings, size in sizes.items()
        for spelling in spellings.split()
    }


_UNITS = {
    **_units("length", {
        "mm millimetre millimetres millimeter millimeters мм": "1",
        "cm cms centimetre centimetres centimeter centimeters zentimeter см": "10",
        "m metre metres meter meters mtr mtrs lfm м": "1000",
        'in inch inches ins zoll " ″ ” \'\'': "25.4",
        "ft foot feet ' ′ ’": "304.8",
        "yd yard yards": "914.4",
        "km": "1000000",
    }),
    **_units("area", {
        "m² m2 sqm qm м²": "10000", "cm² cm2": "1", "mm² mm2": "0.01", "ft² ft2 sqft": "929.0304",
    }),
    **_units("weight", {
        "g gram grams gramm": "1", "kg kgs kilo kilos kilogram kilograms кг": "1000",
        "t tonne tonnes": "1000000", "lb lbs": "453.59237", "oz": "28.349523125",
    }),
    **_units("volume", {"ml": "1", "l litre litres liter liters": "1000", "m³ m3 cbm": "1000000"}),
    **_units("time", {"h hr hrs hour hours": "1", "days day": "24", "weeks week": "168"}),
    **_units("count", {"pcs pc piece pieces unit units each ea item items stk stück st szt": "1"}),
    **_units("share", {"% percent": "1"}),
    # A terabyte is 1,000 or 1,024 gigabytes, so these are never converted.
    **_units("megabytes", {"MB": "1"}),
    **_units("gigabytes", {"GB": "1"}),
    **_units("terabytes", {"TB": "1"}),
}  # fmt: skip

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
_MILLIONTH = Decimal("0.000001")


def unit_named(text: str) -> Unit | None:
    return _UNITS.get(text.casefold().replace(".", "").replace(" ", ""))


def is_small_length(unit: Unit) -> bool:
    """Sizes are given in these, but nothing is sold by them."""
    return unit.symbol in ("mm", "cm", "in")


def units_like(unit: Unit) -> list[Unit]:
    return list(dict.fromkeys(u for u in _UNITS.values() if u.measures == unit.measures))


def converted(size: Decimal, source: Unit, target: Unit) -> Decimal:
    """Exact, unless the quotient does not end within six decimals."""
    quotient = WIDE.divide(WIDE.multiply(size, source.size), target.size)
    return WIDE.add(WIDE.normalize(WIDE.quantize(quotient, _MILLIONTH)), 0)


@cache
def _codes() -> set[str]:
    return list_currencies()


def currencies_named(text: str) -> frozenset[str]:
    """The codes that a sign or a code may stand for; none if it is no currency."""
    text = text.removesuffix(".")
    if text.upper() in _codes():
        return frozenset([text.upper()])
    return _SIGNS.get(text.casefold(), frozenset())
