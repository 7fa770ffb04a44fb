"""Amounts as a locale writes them."""

import re
from copy import copy
from decimal import Decimal, localcontext
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol, get_group_symbol

from cpq.errors import quoted
from cpq.formula.numbers import WIDE

_SAMPLE = Decimal(1234567890)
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


class MoneyFormat:
    """Babel decides how amounts look. Where digits go in threes, it is asked once and imitated."""

    def __init__(self, locale: Locale, currency: str, places: int) -> None:
        self.locale = locale
        self.currency = currency
        self._pattern = copy(locale.currency_formats["standard"])
        self._pattern.frac_prec = (places, places)
        self._digits = f",.{places}f"
        marks = {",": get_group_symbol(locale), ".": get_decimal_symbol(locale)}
        self._marks = None if marks == {",": ",", ".": "."} else str.maketrans(marks)
        digits = self._digits_of(_SAMPLE)
        sides = [self.by_babel(sample).split(digits) for sample in (_SAMPLE, _SAMPLE.copy_negate())]
        self._sides = sides if all(len(side) == 2 for side in sides) else None

    def __call__(self, rounded: Decimal) -> str:
        """Takes an amount that is already rounded: Babel would round ties to even."""
        if self._sides is None:
            return self.by_babel(rounded)
        return self._digits_of(rounded).join(self._sides[rounded.is_signed()])

    def by_babel(self, rounded: Decimal) -> str:
        with localcontext(WIDE):
            return str(
                self._pattern.apply(rounded, self.locale, self.currency, currency_digits=False)
            )

    def _digits_of(self, rounded: Decimal) -> str:
        digits = format(rounded.copy_abs(), self._digits)
        return digits.translate(self._marks) if self._marks else digits


money_format = lru_cache(maxsize=256)(MoneyFormat)
