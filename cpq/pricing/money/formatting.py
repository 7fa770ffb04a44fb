"""Reads locales, and formats amounts of money as a locale writes them."""

import re
from contextlib import suppress
from copy import copy
from decimal import Decimal, localcontext
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol, get_group_symbol

from cpq.errors import quoted
from cpq.formula.numbers import WIDE

_SAMPLE = Decimal(1234567890)
# A subtag of one character begins the extensions, such as -u-co-phonebk, which are passed over.
_LANGUAGE_TAG = re.compile(
    r"([A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8}){0,6})(?:[-_][A-Za-z0-9](?:[-_][A-Za-z0-9]{1,8})+)?"
)


class LocaleError(ValueError):
    def __init__(self, name: object) -> None:
        super().__init__(f"{quoted(name)} is not a known locale. Write it like en_US or de_DE.")


def read_locale(name: object) -> Locale:
    """The known locale that is nearest to `de_DE`, or to a tag such as browsers send."""
    tag = _LANGUAGE_TAG.fullmatch(name) if isinstance(name, str) else None
    locale = tag and _nearest_locale(tag[1])
    if not locale:
        raise LocaleError(name)
    return locale


@lru_cache(maxsize=256)
def _nearest_locale(tag: str) -> Locale | None:
    """Find a locale by dropping subtags, as in RFC 4647: zh-Hant-US is zh-Hant, de-FR is de."""
    subtags = re.split("[-_]", tag)
    for count in range(len(subtags), 0, -1):
        with suppress(UnknownLocaleError, ValueError):
            return Locale.parse("_".join(subtags[:count]))
    # CLDR names more languages than it has formats for. One that it does not name is a slip.
    english = Locale("en")
    return english if subtags[0].lower() in english.languages else None


class MoneyFormat:
    """Formats one currency for one locale, as Babel does. For speed, it reuses Babel's layout."""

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
        """Format an amount, which must already be rounded: Babel would round ties to even."""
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
