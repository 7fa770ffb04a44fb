"""The arithmetic behind each operator and function."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from functools import reduce
from itertools import pairwise

from cpq.formula.numbers import ONE, WIDE, WORKING, ZERO, drop_guard_digits, plain

_COUNTING = Context(prec=WORKING.prec, Emax=48)
"""For how often one number fits into another: past this, dropping guard digits
would lose whole units."""


class UndefinedError(ArithmeticError):
    """The operation has no result for these numbers."""


def truth(holds: object) -> Decimal:
    return ONE if holds else ZERO


def logical_not(number: Decimal) -> Decimal:
    return truth(not drop_guard_digits(number))


def divide(dividend: Decimal, divisor: Decimal) -> Decimal:
    if not drop_guard_digits(divisor):
        raise ZeroDivisionError
    return WORKING.divide(dividend, divisor)


def modulo(dividend: Decimal, divisor: Decimal) -> Decimal:
    times = _times(dividend, divisor)
    whole = times.to_integral_value(ROUND_FLOOR)
    if whole == times:
        return ZERO
    return WORKING.subtract(dividend, WIDE.multiply(whole, divisor))


def power(base: Decimal, exponent: Decimal) -> Decimal:
    rounded = drop_guard_digits(exponent)
    if not drop_guard_digits(base):
        if rounded < 0:
            raise ZeroDivisionError
        if not rounded:
            raise UndefinedError("0 to the power of 0 has no value.")
        return ZERO
    if rounded == rounded.to_integral_value():
        return WORKING.power(base, rounded.to_integral_value())
    if base < 0:
        raise UndefinedError("A negative number cannot be raised to a fractional power.")
    return WORKING.power(base, exponent)


def square_root(number: Decimal) -> Decimal:
    if drop_guard_digits(number) < 0:
        raise UndefinedError("A negative number has no square root.")
    return WORKING.sqrt(number) if drop_guard_digits(number) else ZERO


def lowest(*numbers: Decimal) -> Decimal:
    return min(numbers)


def highest(*numbers: Decimal) -> Decimal:
    return max(numbers)


def total(*numbers: Decimal) -> Decimal:
    return reduce(WORKING.add, numbers, ZERO)


def average(*numbers: Decimal) -> Decimal:
    return WORKING.divide(reduce(WIDE.add, numbers), len(numbers))


def to_digits(rounding: str) -> Callable[..., Decimal]:
    def rounded(number: Decimal, digits: Decimal = ZERO) -> Decimal:
        # No number has digits outside these.
        places = max(-40, min(int(drop_guard_digits(digits)), 60))
        return WORKING.plus(
            drop_guard_digits(number).quantize(WIDE.scaleb(ONE, -places), rounding, WIDE)
        )

    return rounded


def ceiling(number: Decimal, multiple: Decimal = ONE) -> Decimal:
    return _to_multiple(number, multiple, ROUND_CEILING) if drop_guard_digits(multiple) else ZERO


def floor(number: Decimal, multiple: Decimal = ONE) -> Decimal:
    return _to_multiple(number, multiple, ROUND_FLOOR) if drop_guard_digits(number) else ZERO


def nearest_multiple(number: Decimal, multiple: Decimal) -> Decimal:
    if drop_guard_digits(number) < 0 < drop_guard_digits(multiple):
        raise UndefinedError("MROUND needs a number and a multiple of the same sign.")
    return _to_multiple(number, multiple, ROUND_HALF_UP) if drop_guard_digits(multiple) else ZERO


def _to_multiple(number: Decimal, multiple: Decimal, rounding: str) -> Decimal:
    if drop_guard_digits(multiple) < 0 < drop_guard_digits(number):
        raise UndefinedError("A positive number cannot be rounded to a negative multiple.")
    return WORKING.multiply(_times(number, multiple).to_integral_value(rounding), multiple)


def _times(number: Decimal, unit: Decimal) -> Decimal:
    if not drop_guard_digits(unit):
        raise ZeroDivisionError
    return drop_guard_digits(_COUNTING.divide(number, unit))


def graduated(quantity: Decimal, *bands: Decimal) -> Decimal:
    reached = _band_of(quantity, bands)
    price = start = ZERO
    for index in range(0, reached, 2):
        end = bands[index + 1]
        price, start = WORKING.fma(bands[index], WORKING.subtract(end, start), price), end
    return WORKING.fma(bands[reached], WORKING.subtract(quantity, start), price)


def volume(quantity: Decimal, *bands: Decimal) -> Decimal:
    return WORKING.multiply(quantity, bands[_band_of(quantity, bands)])


def _band_of(quantity: Decimal, bands: Sequence[Decimal]) -> int:
    """The index of the rate that a quantity reaches, among rates and breaks in turn."""
    breaks = bands[1::2]
    check_breaks(breaks)
    return 2 * bisect_left(breaks, drop_guard_digits(quantity), key=drop_guard_digits)


def check_breaks(breaks: Sequence[Decimal]) -> None:
    if breaks and drop_guard_digits(breaks[0]) < 0:
        raise UndefinedError("A break cannot be below zero.")
    for lower, upper in pairwise(breaks):
        if drop_guard_digits(upper) <= drop_guard_digits(lower):
            raise UndefinedError(
                f"Breaks must rise, but {plain(upper)} follows {plain(lower)}. "
                "Each break is the quantity at which its band ends."
            )


def has(chosen: Mapping[str, int], value: str) -> Decimal:
    """Return 1 if the value is among those chosen. An empty text stands for nothing chosen."""
    return truth(value in chosen if value else not chosen)


def lacks(chosen: Mapping[str, int], value: str) -> Decimal:
    return logical_not(has(chosen, value))


def count(chosen: Mapping[str, int], value: str | None = None) -> Decimal:
    return WORKING.plus(Decimal(sum(chosen.values()) if value is None else chosen.get(value, 0)))


def length(chosen: Mapping[str, int]) -> Decimal:
    return Decimal(sum(map(len, chosen)))
