"""Random formulas, each with its value worked out on Fractions, apart from the engine."""

import math
import operator
from fractions import Fraction

HALF = Fraction(1, 2)


def sign(x):
    return (x > 0) - (x < 0)


def segment(q, low_rate, high_rate):
    return min(q, 4) * low_rate + max(q - 4, 0) * high_rate


# symbol: (precedence, meaning)
INFIX = {
    "==": (4, operator.eq), "!=": (4, operator.ne), "<": (5, operator.lt), "<=": (5, operator.le),
    ">": (5, operator.gt), ">=": (5, operator.ge), "+": (6, operator.add), "-": (6, operator.sub),
    "*": (7, operator.mul), "/": (7, operator.truediv), "%": (7, operator.mod),
}  # fmt: skip
CALLS = {
    "MIN({}, {})": min,
    "max({},{},{})": max,
    "SUM({}, {})": operator.add,
    "AVG({}, {}, {})": lambda a, b, c: (a + b + c) / 3,
    "ABS({})": abs,
    "NOT({})": operator.not_,
    "INT({})": math.floor,
    "CEIL({})": math.ceil,
    "FLOOR({}, 0.25)": lambda x: Fraction(math.floor(x * 4), 4),
    "ROUND({}, 1)": lambda x: sign(x) * Fraction(math.floor(abs(x) * 10 + HALF), 10),
    "ROUNDUP({})": lambda x: sign(x) * math.ceil(abs(x)),
    "ROUNDDOWN({})": math.trunc,
    "MROUND(ABS({}), 0.5)": lambda x: Fraction(math.floor(abs(x) * 2 + HALF), 2),
    "POWER({}, 2)": lambda x: x * x,
    "SEGMENT({}, {}, 4, {})": segment,
    "TIER({}, {}, 4, {})": lambda q, low, high: q * (low if q <= 4 else high),
}
NUMBERS = ["0", "1", "2", "3", "3", "6", "7", "9", "0.5", ".1", "2.50", "1e1", "19.99"]


def random_formula(random, names, depth=4):
    """Text with no more brackets than it needs, and a function that gives its exact value."""
    text, _, value = _node(random, names, depth)
    return text, value


def _node(random, names, depth):
    def operand(precedence):
        text, own, value = _node(random, names, depth - 1)
        return (text if own >= precedence else f"({text})"), value

    roll, space = random.random(), random.choice(["", " ", " ", "  "])
    if depth == 0 or roll < 0.1:
        text = random.choice([*NUMBERS, *names, *names, *names])
        return text, 10, lambda: Fraction(names.get(text, text))
    if roll < 0.62:
        symbol = random.choice([*INFIX, *"++--***///"])
        precedence, apply = INFIX[symbol]
        (left, a), (right, b) = operand(precedence), operand(precedence + 1)
        return f"{left}{space}{symbol}{space}{right}", precedence, lambda: Fraction(apply(a(), b()))
    if roll < 0.67:
        text, a = operand(8)
        return f"-{text}", 8, lambda: -a()
    if roll < 0.70:
        text, a = operand(10)
        return f"{text}^3", 9, lambda: a() ** 3
    if roll < 0.73:
        (left, a), (right, b) = operand(3), operand(4)
        return f"{left} && {right}", 3, lambda: Fraction(bool(a() and b()))
    if roll < 0.76:
        (left, a), (right, b) = operand(2), operand(3)
        return f"{left} || {right}", 2, lambda: Fraction(bool(a() or b()))
    if roll < 0.82:
        (test, c), (left, a), (right, b) = operand(2), operand(1), operand(1)
        return f"{test} ? {left} : {right}", 1, lambda: a() if c() else b()
    pattern, call = random.choice(list(CALLS.items()))
    texts, values = zip(*(operand(0) for _ in range(pattern.count("{}"))), strict=True)
    return pattern.format(*texts), 10, lambda: Fraction(call(*[value() for value in values]))
