"""The places where a project changes its behaviour: thresholds, breaks, divisors and caps.

Each is a part of one of the project's own formulas, compiled by the formula engine, together with
the values at which something happens. So `width * drop / 1e6 > 2` needs no algebra: it is watched
as the width grows, and the crossing is closed in on.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from itertools import combinations, islice
from math import ceil, floor
from operator import itemgetter

from cpq.audit.space.outline import Input, Outline, option_test, spelled
from cpq.errors import CpqError
from cpq.formula.closures import Run
from cpq.formula.compiler import Options, compile_tree
from cpq.formula.numbers import WIDE, ZERO, settle
from cpq.formula.operations import Form
from cpq.formula.program import Program
from cpq.formula.tree import Node, Tree
from cpq.pricing.blocks.price_table import VariableColumn
from cpq.pricing.evaluation import Evaluation

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_MULTIPLES = ("%", "MOD", "CEIL", "CEILING", "FLOOR", "MROUND")
_ROUNDINGS = (*_MULTIPLES, "INT", "ROUND", "ROUNDUP", "ROUNDDOWN")
_MOST_PAIRS = 10


class Effect(Enum):
    JUMP = auto()
    BEND = auto()
    """The price changes its slope there, but does not jump."""
    REPEAT = auto()
    """It jumps at every whole value."""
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
    table_column: VariableColumn | None = None
    """The column whose breaks the marks are."""
    row_program: Program | None = None
    """The row's formula that it is in, if it counts only while that row is matched."""
    source: tuple[Program, Node] | None = None
    """Where it stands, if in a formula."""

    def read(self, values: Evaluation) -> Decimal | None:
        try:
            return settle(self.run(values))
        except (CpqError, ArithmeticError):
            return None

    def side(self, reading: Decimal) -> int:
        """Rises by one on reaching a mark, and again on leaving it."""
        return bisect_left(self.marks, reading) + bisect_right(self.marks, reading)

    def jumps_between(self, before: Evaluation, after: Evaluation) -> bool:
        start, end = self.read(before), self.read(after)
        if start is None or end is None:
            return False
        operation = self.source[1].operation if self.source else None
        if operation and operation.holds:  # `n > 6` flips on leaving 6, not on reaching it
            return bool(operation.holds(start, ZERO) != operation.holds(end, ZERO))
        if self.effect is Effect.REPEAT:
            return floor(start) != floor(end) or ceil(start) != ceil(end)
        return self.side(start) != self.side(end)


def find_switches(outline: Outline) -> list[Switch]:
    found = [*_of_tables(outline), *_of_limits(outline)]
    for program in outline.programs:
        found += _of_program(outline, program)
    for program in outline.row_programs:
        found += _of_program(outline, program, in_row=True)
    for program in outline.rule_programs:
        found += _of_program(outline, program, in_rule=True)
    return [switch for switch in found if switch.inputs]


def _of_tables(outline: Outline) -> Iterator[Switch]:
    for table in outline.tables:
        for index, column in enumerate(table.variable_columns):
            key = column.variable_id
            if breaks := {at for grid in table.index.grids.values() for at in grid.breaks[index]}:
                name, inputs = f"{table.id} {column.id}", outline.inputs([key])
                yield Switch(name, itemgetter(key), inputs, Effect.JUMP, sorted(breaks), column)


def _of_limits(outline: Outline) -> Iterator[Switch]:
    for variable in outline.limited:
        limits = sorted({at for at in (variable.minimum, variable.maximum) if at is not None})
        inputs = outline.inputs([variable.id])
        yield Switch(variable.id, itemgetter(variable.id), inputs, Effect.RULE, limits)


def _of_program(
    outline: Outline, program: Program, in_row: bool = False, in_rule: bool = False
) -> Iterator[Switch]:
    options = Options(outline.model.settings.zero_on_division_by_zero)
    root = program.tree.root
    watched = [(node, *each) for node in program.tree.nodes for each in _watched(node)]
    if in_rule and not _is_condition(root):
        watched.append((root, Effect.JUMP, (root,)))
    for node, effect, parts in watched:
        symbols = [below.symbol for part in parts for below in part.walk() if below.symbol]
        if all(outline.has(symbol.id) for symbol in symbols):  # price codes are not watched
            yield Switch(
                name=spelled(node),
                run=_joined([_compiled(part, options) for part in parts], effect),
                inputs=outline.inputs_below(parts),
                effect=Effect.RULE if in_rule and effect is not Effect.REPEAT else effect,
                row_program=program if in_row else None,
                source=(program, node),
            )


def _watched(node: Node) -> Iterator[tuple[Effect, Sequence[Node]]]:
    """One part that matters where it is 0, or two that matter where they meet."""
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
    elif name in _ROUNDINGS:
        yield Effect.REPEAT, arguments if name in _MULTIPLES else arguments[:1]
    elif form in (Form.BRANCH, Form.ALL, Form.ANY) or name in ("!", "NOT"):
        conditions = arguments[:1] if form is Form.BRANCH else arguments
        yield from ((Effect.JUMP, (part,)) for part in conditions if not _is_condition(part))
    if name in ("/", *_MULTIPLES) and arguments[1:]:
        yield Effect.BEND, arguments[1:]


def _is_condition(node: Node) -> bool:
    """Whether it is 1 or 0, by parts that are watched themselves."""
    names = (*_COMPARISONS, "&&", "||", "!", "AND", "OR", "NOT")
    return node.operation is not None and node.operation.name in names


def _compiled(root: Node, options: Options) -> Run:
    postfix = list(root.walk(lambda node: node.arguments[::-1]))[::-1]
    return compile_tree(Tree(postfix, {}), options)


def _joined(runs: Sequence[Run], effect: Effect) -> Run:
    if len(runs) == 1:
        return runs[0]
    left, right = runs
    join = WIDE.divide if effect is Effect.REPEAT else WIDE.subtract
    return lambda values: join(left(values), right(values))
