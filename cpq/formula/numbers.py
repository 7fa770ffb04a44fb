"""Reads and computes exact numbers, and drops the noise in a quotient's last digits."""

import re
from collections.abc import Callable
from decimal import (
    ROUND_HALF_UP,
    Clamped,
    Context,
    Decimal,
    DecimalException,
    InvalidOperation,
    Rounded,
    Subnormal,
)
from typing import Any

from cpq.errors import quoted

ZERO = Decimal(0)
ONE = Decimal(1)
MAX_DIGITS = 50
MAX_EXPONENT = 29
UNSIGNED_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"

WORKING = Context(prec=100, Emax=MAX_EXPONENT, Emin=-100, rounding=ROUND_HALF_UP)
"""Formulas compute in this context, which raises Overflow at 1e30."""

WIDE = Context(prec=200, rounding=ROUND_HALF_UP)
"""Room for any sum or product of two working numbers."""

# A low Emin makes these contexts also drop everything past the 60th decimal.
_SIGNIFICANT = Context(prec=MAX_DIGITS, Emin=-11, rounding=ROUND_HALF_UP)
_REPEATING = Context(prec=28, Emin=-33, rounding=ROUND_HALF_UP)
# These two give an ordinary number back as it is, in one step, and raise for any other.
_unless_too_long = Context(prec=MAX_DIGITS, Emin=-11, traps=[Rounded, Clamped]).add
_LIMITED = Context(
    prec=MAX_DIGITS, Emax=MAX_EXPONENT, Emin=-MAX_DIGITS, traps=[Rounded, Subnormal, Clamped]
)
_unless_beyond_limits = _LIMITED.add
_SIGNED_NUMBER = re.compile(f"[+-]?{UNSIGNED_NUMBER}")
_FIRST_TOO_LARGE = 10 ** (MAX_EXPONENT + 1)
_TOO_LARGE = "The number is too large: it must be under 1e30."

if_ordinary: Callable[[Any], Decimal] = _LIMITED.plus
"""Raises unless it is given a Decimal or an int within the limits. NaN and infinity get through."""

drop_guard_digits = _SIGNIFICANT.plus
"""Round off the lower half of the working digits, so that 1/3*3 is 1 and 1/3*3-1 is 0.

Every comparison and rounding does this to its operand first.
"""


class NumberError(ValueError):
    """A value that is no number, or one past the limits."""


def as_result(number: Decimal) -> Decimal:
    """Tidy a number for a reply: exact where it ends, else 28 digits; never -0 or 2E+2."""
    try:
        return _unless_too_long(number, ZERO)
    except DecimalException:
        ending = _SIGNIFICANT if drop_guard_digits(number) == number else _REPEATING
        return _SIGNIFICANT.add(ending.normalize(number), ZERO)


def read_number(value: object) -> Decimal:
    """Read a Decimal, an int, a float (by its repr) or plain digits as text."""
    if isinstance(value, Decimal):
        try:
            if value and value.is_finite():
                return _unless_beyond_limits(value, ZERO)
        except DecimalException:
            pass  # the checks below say which limit it is
        return _within_limits(value)
    if type(value) is int:
        if abs(value) >= _FIRST_TOO_LARGE:
            raise NumberError(_TOO_LARGE)
        return Decimal(value)
    if isinstance(value, float):
        return _within_limits(Decimal(float.__repr__(value)))
    if not isinstance(value, str):
        raise NumberError("Expected a number.")
    if not _SIGNED_NUMBER.fullmatch(value.strip()[:1000]) or len(value) > 1000:
        hint = " Write it with a decimal point and no thousands marks." if "," in value else ""
        raise NumberError(f"{quoted(value)} is not a number.{hint}")
    try:
        return _within_limits(Decimal(value, WIDE))
    except InvalidOperation:
        raise NumberError(f"The exponent of {quoted(value)} is out of range.") from None


def _within_limits(number: Decimal) -> Decimal:
    if not number.is_finite():
        raise NumberError(f"{number} is not a number.")
    if not number:
        return number.copy_abs() if -MAX_DIGITS < number.adjusted() <= 0 else ZERO
    if number.adjusted() > MAX_EXPONENT:
        raise NumberError(_TOO_LARGE)
    if number.adjusted() < -MAX_DIGITS:
        raise NumberError("The number is too close to zero: it must be 0, or at least 1e-50.")
    written = str(number)
    is_far_too_long = len(written) > 2 * MAX_DIGITS  # and a tuple of millions would fill the memory
    if is_far_too_long or (len(written) > MAX_DIGITS and number.as_tuple().digits[MAX_DIGITS:]):
        raise NumberError(f"The number has more than {MAX_DIGITS} digits.")
    return WIDE.add(number, ZERO) if "E" in written else number


def plain(number: Decimal) -> str:
    """Write a number for a message: no exponent and no trailing zeros."""
    return f"{WIDE.normalize(as_result(number)):f}"
