"""Amounts as a locale writes them."""

import re
from copy import copy
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.numbers import NumberPattern

from cpq.errors import quoted
from cpq.formula.numbers import WIDE

_LOCALE_SHAPE = re.compile(r"[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8}){0,3}")


class LocaleError(ValueError):
    def __init__(self, name: object) -> None:
        super().__init__(f"{quoted(name)} is not a known locale. Write it like en_US or de_DE.")


def read_locale(name: object) -> Locale:
    """Read `de_DE`, or `de-DE` as browsers write it."""
    if not isinstance(name, str) or not _LOCALE_SHAPE.fullmatch(name):
        raise LocaleError(name)
    return _parse_locale(name)


@lru_cache(maxsize=256)
def _parse_locale(name: str) -> Locale:
    try:
        return Locale.parse(name.replace("-", "_"))
    except (UnknownLocaleError, ValueError):
        raise LocaleError(name) from None


@dataclass(frozen=True, slots=True)
class MoneyFormat:
    locale: Locale
    currency: str
    pattern: NumberPattern

    def __call__(self, rounded: Decimal) -> str:
        """Takes an amount that is already rounded: Babel would round ties to even."""
        with localcontext(WIDE):
            return str(
                self.pattern.apply(rounded, self.locale, self.currency, currency_digits=False)
            )


@lru_cache(maxsize=256)
def money_format(locale: Locale, currency: str, places: int) -> MoneyFormat:
    pattern = copy(locale.currency_formats["standard"])
    pattern.frac_prec = (places, places)
    return MoneyFormat(locale, currency, pattern)
