"""The table of operators, loosest first. The parser, the compiler and the help all read it."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from cpq.formula import arithmetic
from cpq.formula.numbers import WORKING
from cpq.formula.operations import Form, Operation


@dataclass(frozen=True, slots=True, kw_only=True)
class Operator(Operation):
    precedence: int
    operands: int = 2
    groups_right: bool = False


def _comparison(
    name: str, precedence: int, holds: Callable[[Decimal, Decimal], bool], meaning: str
) -> Operator:
    return Operator(
        name=name,
        precedence=precedence,
        holds=holds,
        carries=0,
        summary=f"1 if the left side is {meaning} the right, else 0.",
        example=f"2 {name} 3",
    )


# fmt: off
CONDITIONAL = Operator(
    name="? :", precedence=1, operands=3, groups_right=True, form=Form.BRANCH,
    summary="The middle value if the condition holds, else the last.", example="12 > 10 ? 8 : 9",
)
OPERATORS = (
    CONDITIONAL,
    Operator(name="||", precedence=2, form=Form.ANY, carries=0,
             summary="Or: 1 if either side holds.", example="1 > 2 || 3 > 2"),
    Operator(name="&&", precedence=3, form=Form.ALL, carries=0,
             summary="And: 1 if both sides hold.", example="1 > 2 && 3 > 2"),
    _comparison("==", 4, operator.eq, "equal to"),
    _comparison("!=", 4, operator.ne, "different from"),
    _comparison("<", 5, operator.lt, "less than"),
    _comparison("<=", 5, operator.le, "at most"),
    _comparison(">", 5, operator.gt, "more than"),
    _comparison(">=", 5, operator.ge, "at least"),
    Operator(name="+", precedence=6, apply=WORKING.add, summary="Adds.", example="0.1 + 0.2"),
    Operator(name="-", precedence=6, apply=WORKING.subtract,
             summary="Subtracts.", example="20 - 4.5"),
    Operator(name="*", precedence=7, apply=WORKING.multiply,
             summary="Multiplies.", example="160 * 2.5"),
    Operator(name="/", precedence=7, apply=arithmetic.divide, carries=1,
             summary="Divides.", example="1250 / 1000"),
    Operator(name="%", precedence=7, apply=arithmetic.modulo, carries=1,
             summary="The remainder of a division, with the divisor's sign.", example="14 % 4"),
    Operator(name="-", precedence=8, operands=1, apply=WORKING.minus,
             summary="Before a value, changes its sign.", example="-2 ^ 2"),
    Operator(name="+", precedence=8, operands=1, apply=WORKING.plus,
             summary="Before a value, changes nothing.", example="+5"),
    Operator(name="!", precedence=8, operands=1, apply=arithmetic.logical_not, carries=0,
             summary="Not: 1 if what follows does not hold.", example="!(1 > 2)"),
    Operator(name="^", precedence=9, groups_right=True, apply=arithmetic.power, carries=1,
             summary="Raises to a power.", example="2 ^ 3"),
)
# fmt: on

PREFIX = {entry.name: entry for entry in OPERATORS if entry.operands == 1}
INFIX = {entry.name: entry for entry in OPERATORS if entry.operands == 2}
INFIX |= {"=": INFIX["=="], "<>": INFIX["!="]}
