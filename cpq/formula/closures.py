"""The small Python functions that a compiled formula is built of."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from cpq.formula.numbers import ONE, ZERO, drop_guard_digits

Values = dict[Any, Any]
"""By symbol id, each symbol's value. A run also leaves values here, by node."""
Run = Callable[[Values], Decimal]
Test = Callable[[Values], object]
Operand = Run | Decimal
Recover = Callable[[ArithmeticError], Decimal]


def as_run(operand: Operand) -> Run:
    return (lambda _: operand) if isinstance(operand, Decimal) else operand


def call(apply: Callable[..., Decimal], operands: Sequence[Operand], recover: Recover) -> Run:
    if len(operands) == 2:
        left, right = operands
        if isinstance(right, Decimal):
            return _number_last(apply, as_run(left), right, recover)
        if isinstance(left, Decimal):
            return _number_first(apply, left, right, recover)
        return _binary(apply, left, right, recover)
    first, *rest = map(as_run, operands)
    if all(isinstance(operand, Decimal) for operand in operands[1:]):
        return _numbers_after(apply, first, tuple(operands[1:]), recover)

    def run(values: Values) -> Decimal:
        try:
            return apply(first(values), *[argument(values) for argument in rest])
        except ArithmeticError as error:
            return recover(error)

    return run


def _binary(apply: Callable[..., Decimal], left: Run, right: Run, recover: Recover) -> Run:
    def run(values: Values) -> Decimal:
        try:
            return apply(left(values), right(values))
        except ArithmeticError as error:
            return recover(error)

    return run


def _number_first(
    apply: Callable[..., Decimal], left: Decimal, right: Run, recover: Recover
) -> Run:
    def run(values: Values) -> Decimal:
        try:
            return apply(left, right(values))
        except ArithmeticError as error:
            return recover(error)

    return run


def _number_last(apply: Callable[..., Decimal], left: Run, right: Decimal, recover: Recover) -> Run:
    def run(values: Values) -> Decimal:
        try:
            return apply(left(values), right)
        except ArithmeticError as error:
            return recover(error)

    return run


def _numbers_after(
    apply: Callable[..., Decimal], first: Run, rest: tuple[Operand, ...], recover: Recover
) -> Run:
    def run(values: Values) -> Decimal:
        try:
            return apply(first(values), *rest)
        except ArithmeticError as error:
            return recover(error)

    return run


def comparison(holds: Callable[[Decimal, Decimal], bool], left: Operand, right: Operand) -> Test:
    first = as_run(left)
    if isinstance(right, Decimal):
        number = drop_guard_digits(right)
        return lambda values: holds(drop_guard_digits(first(values)), number)
    return lambda values: holds(drop_guard_digits(first(values)), drop_guard_digits(right(values)))


def is_true(operand: Operand) -> Test:
    run = as_run(operand)
    return lambda values: drop_guard_digits(run(values))


def branch(test: Test, then: Operand, otherwise: Operand = ZERO) -> Run:
    if isinstance(then, Decimal) and isinstance(otherwise, Decimal):
        return lambda values: then if test(values) else otherwise
    run_then, run_otherwise = as_run(then), as_run(otherwise)
    return lambda values: run_then(values) if test(values) else run_otherwise(values)


def first_that_is(decisive: bool, tests: Sequence[Test]) -> Run:
    found, not_found = (ONE, ZERO) if decisive else (ZERO, ONE)

    def run(values: Values) -> Decimal:
        for test in tests:
            if bool(test(values)) is decisive:
                return found
        return not_found

    return run
