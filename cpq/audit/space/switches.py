"""Finds switches: the thresholds, breaks, divisors and caps where a price changes course.

Each is a part of one of the project's own formulas, compiled by the formula engine, together with
the values at which something happens. So `width * drop / 1e6 > 2` needs no algebra: it is watched
as the width grows, and the crossing is closed in on.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal
from enum import Enum, auto
from itertools import combinations, islice
from operator import itemgetter

from cpq.audit.space.outline import ROUNDINGS, TO_MULTIPLES, Input, Outline, option_test, spelled
from cpq.errors import CpqError
from cpq.formula.closures import Run
from cpq.formula.compiler import Options, compile_tree
from cpq.formula.numbers import WIDE, ZERO, drop_guard_digits
from cpq.formula.operations import Form
from cpq.formula.program import Program
from cpq.formula.tree import Node, Tree
from cpq.pricing.evaluation import Evaluation

READING = 0.05
"""What reading a switch costs, in calculations."""

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_MOST_DIGITS = Decimal(60)
_HALF = Decimal("0.5")
_MOST_PAIRS = 10


class Effect(Enum):
    JUMP = auto()
    BEND = auto()
    """The price changes its slope there, but does not jump."""
    REPEAT = auto()
    """It jumps wherever its reading rounds to another whole number."""
    RULE = auto()
    """It decides what is allowed, not what it costs."""


@dataclass(frozen=True, slots=True, eq=False)
class Switch:
    name: str
    """The same for as long as its part of the project says the same."""
    run: Run
    inputs: frozenset[Input]
    effect: Effect
    marks: Sequence[Decimal] = (ZERO,)
    """In rising order."""
    breaks_in: str | None = None
    """If the marks are a block's breaks, the id of the variable that they are values of."""
    row_program: Program | None = None
    """The row's formula that it is in, if it counts only while that row is matched."""
    source: tuple[Program, Node] | None = None
    """Where it stands, if in a formula."""
    rounding: str = ROUND_FLOOR
    """Which way it rounds, if it repeats."""
    is_rounded: bool = False
    """Whether it reads a rounding, so that it may flip again in each step of that."""

    def read(self, values: Evaluation) -> Decimal | None:
        try:
            return drop_guard_digits(self.run(values))
        except (CpqError, ArithmeticError):
            return None

    def side(self, reading: Decimal) -> int:
        """Number a reading's side: one more on reaching a mark, and again on leaving it."""
        if self.effect is Effect.REPEAT:
            return int(reading.to_integral_value(self.rounding))
        return bisect_left(self.marks, reading) + bisect_right(self.marks, reading)

    def mark_between(self, start: Decimal, end: Decimal) -> Decimal:
        """Return a mark between readings on different sides; a repeat's nearest to `start`."""
        if self.effect is not Effect.REPEAT:
            return self.marks[(self.side(start) + self.side(end) - 1) // 4]
        shift = _HALF if self.rounding == ROUND_HALF_UP else ZERO
        below = (start - shift).to_integral_value(ROUND_FLOOR) + shift
        way = 1 if end > start else -1
        if below == start and self.side(start + way * _HALF) == self.side(start):
            return below + way
        return below + 1 if below < start < end else below

    def jumps_between(self, before: Evaluation, after: Evaluation) -> bool:
        start, end = self.read(before), self.read(after)
        if start is None or end is None:
            return False
        operation = self.source[1].operation if self.source else None
        if operation and operation.holds:  # `n > 6` flips on leaving 6, not on reaching it
            return bool(operation.holds(start, ZERO) != operation.holds(end, ZERO))
        return self.side(start) != self.side(end)


def find_switches(outline: Outline) -> list[Switch]:
    found = [*_of_breaks(outline), *_of_limits(outline)]
    for program in outline.programs:
        found += _of_program(outline, program)
    for program in outline.row_programs:
        found += _of_program(outline, program, in_row=True)
    for program in outline.rule_programs:
        found += _of_program(outline, program, in_rule=True)
    return [switch for switch in found if switch.inputs]


def _of_breaks(outline: Outline) -> Iterator[Switch]:
    for block in (*outline.tables, *outline.other_blocks):
        for name, key, values, module in block.breaks or ():
            if values and module is None:  # a module's counts are points of its axis already
                run, inputs, marks = itemgetter(key), outline.inputs([key]), sorted(values)
                name, is_rounded = f"{block.id} {name}", key in outline.rounded_ids
                yield Switch(name, run, inputs, Effect.JUMP, marks, key, is_rounded=is_rounded)


def _of_limits(outline: Outline) -> Iterator[Switch]:
    for variable in outline.limited:
        limits = sorted({at for at in (variable.minimum, variable.maximum) if at is not None})
        inputs = outline.inputs([variable.id])
        run, is_rounded = itemgetter(variable.id), variable.id in outline.rounded_ids
        yield Switch(variable.id, run, inputs, Effect.RULE, limits, is_rounded=is_rounded)


def _of_program(
    outline: Outline, program: Program, in_row: bool = False, in_rule: bool = False
) -> Iterator[Switch]:
    options = Options(outline.model.settings.zero_on_division_by_zero)
    root = program.tree.root
    watched = [(node, *each) for node in program.tree.nodes for each in _watched(node)]
    if in_rule and not _is_condition(root):
        watched.append((root, Effect.JUMP, (root,)))
    for node, effect, parts in watched:
        if node is outline.model.formula.program.tree.root and _is_to_cents(outline, node):
            continue
        name = node.operation.name if node.operation else ""
        symbols = [below.symbol for part in parts for below in part.walk() if below.symbol]
        if all(outline.has(symbol.id) for symbol in symbols):  # price codes are not watched
            yield Switch(
                name=spelled(node),
                run=_joined([_compiled(part, options) for part in parts], effect, name),
                inputs=outline.inputs_below(parts),
                effect=Effect.RULE if in_rule and effect is not Effect.REPEAT else effect,
                row_program=program if in_row else None,
                source=(program, node),
                rounding=ROUNDINGS.get(name, ROUND_FLOOR),
                is_rounded=outline.is_rounded(parts),
            )


def _is_to_cents(outline: Outline, node: Node) -> bool:
    """Whether it rounds to the currency's decimals, as every total is in the end anyway."""
    if not node.operation or node.operation.name != "ROUND":
        return False
    digits = spelled(node.arguments[1]) if node.arguments[1:] else "0"
    return digits.isdecimal() and int(digits) >= outline.model.settings.decimal_places


def _watched(node: Node) -> Iterator[tuple[Effect, Sequence[Node]]]:
    """Yield a node's switches: one part that matters at 0, or two that matter where they meet."""
    if not node.operation or option_test(node):
        return
    name, form, arguments = node.operation.name, node.operation.form, node.arguments
    if name in _COMPARISONS:
        yield Effect.JUMP, arguments
    elif name in ("TIER", "SEGMENT"):
        effect = Effect.JUMP if name == "TIER" else Effect.BEND
        yield from ((effect, (arguments[0], end)) for end in arguments[2::2])
    elif name in ("MIN", "MAX"):
        yield from ((Effect.BEND, pair) for pair in islice(combinations(arguments, 2), _MOST_PAIRS))
    elif name in ("ABS", "SQRT", "^", "POWER"):
        yield Effect.BEND, arguments[:1]
    elif name in ROUNDINGS:
        yield Effect.REPEAT, arguments
    elif form in (Form.BRANCH, Form.ALL, Form.ANY) or name in ("!", "NOT"):
        conditions = arguments[:1] if form is Form.BRANCH else arguments
        yield from ((Effect.JUMP, (part,)) for part in conditions if not _is_condition(part))
    if name in ("/", *TO_MULTIPLES) and arguments[1:]:
        yield Effect.BEND, arguments[1:]


def _is_condition(node: Node) -> bool:
    """Whether it is 1 or 0, by parts that are watched themselves."""
    names = (*_COMPARISONS, "&&", "||", "!", "AND", "OR", "NOT")
    return node.operation is not None and node.operation.name in names


def _compiled(root: Node, options: Options) -> Run:
    postfix = list(root.walk(lambda node: node.arguments[::-1]))[::-1]
    return compile_tree(Tree(postfix, {}), options)


def _joined(runs: Sequence[Run], effect: Effect, name: str) -> Run:
    if len(runs) == 1:
        return runs[0]
    left, right = runs
    if effect is not Effect.REPEAT:
        return lambda values: WIDE.subtract(left(values), right(values))
    if name in TO_MULTIPLES:
        return lambda values: WIDE.divide(left(values), right(values))
    return lambda values: WIDE.scaleb(
        left(values), int(min(drop_guard_digits(right(values)), _MOST_DIGITS))
    )
