"""Lists the sizes worth trying after a refusal: those at limits, table breaks and thresholds."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from heapq import nsmallest
from itertools import islice, product

from cpq.errors import CpqError
from cpq.formula.numbers import ZERO, NumberError, drop_guard_digits, read_number
from cpq.formula.tokens import TokenType
from cpq.pricing.blocks.price_table import NoMatch, PriceTable
from cpq.pricing.blocks.table_index import Grid, Match
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.configuration import Configuration
from cpq.pricing.evaluation import Evaluation

_BREAKS_A_SIDE = 100
_MOST_GRIDS = 20
_MOST_THRESHOLDS = 100
_MOST_SIZES = 200

Edge = tuple[Decimal, Match]
"""A value at which something changes, and the side that the value itself belongs to."""


def size_candidates(
    refused: Configuration, variable: Variable, table: PriceTable | None
) -> Iterator[Decimal]:
    """Allowed values, the nearest first, less those that the refusing `table` would refuse too."""
    current = drop_guard_digits(refused.values[variable.id])
    sizes = set(variable.choices or _around_edges(refused, variable, current)) - {current}
    grids = list(islice(_grids(table, refused.values), _MOST_GRIDS)) if table else []
    for size in nsmallest(_MOST_SIZES, sizes, key=lambda one: (abs(one - current), one)):
        if variable.check(size):
            continue
        if not table or all(_has_price(table, g, refused.values, variable, size) for g in grids):
            yield size


def _around_edges(refused: Configuration, variable: Variable, current: Decimal) -> set[Decimal]:
    start = _within_limits(variable, current)
    edges = {*_breaks(refused, variable, start)}
    for threshold in islice(_thresholds(refused, variable), _MOST_THRESHOLDS):
        edges |= {(threshold, Match.UP_TO), (threshold, Match.FROM)}
    if variable.on_step(current) != current:
        edges.add((current, Match.UP_TO))
    sizes = {start}
    for value, match in edges:
        below, above = _sides(variable, value, match)
        if below < current:
            sizes.add(_within_limits(variable, below))
        if above > current:
            sizes.add(_within_limits(variable, above))
    return sizes


def _within_limits(variable: Variable, size: Decimal) -> Decimal:
    if variable.maximum is not None and size > variable.maximum:
        return variable.on_step(variable.maximum)
    return size if variable.minimum is None else max(size, variable.minimum)


def _sides(variable: Variable, value: Decimal, match: Match) -> tuple[Decimal, Decimal]:
    """The last step before an edge and the first after it. With no steps, the edge is both."""
    step = ZERO if match is Match.EXACT else variable.step or ZERO
    below = variable.on_step(value)
    if match is Match.FROM and below == value:
        below -= step
    return below, below + step


def _breaks(refused: Configuration, variable: Variable, start: Decimal) -> Iterator[Edge]:
    columns = (
        (grid.breaks[index], column.match)
        for table in refused.model.tables.values()
        if table.enabled
        for index, column in enumerate(table.variable_columns)
        if column.variable_id == variable.id
        and not _is_secret(refused, [one.variable_id for one in table.variable_columns])
        for grid in _grids(table, refused.values)
    )
    for breaks, match in islice(columns, _MOST_GRIDS):
        middle = bisect_left(breaks, start)
        for value in breaks[max(middle - _BREAKS_A_SIDE, 0) : middle + _BREAKS_A_SIDE]:
            yield value, match


def _thresholds(refused: Configuration, variable: Variable) -> Iterator[Decimal]:
    """The numbers that are written in the rules about a variable."""
    for rule in refused.model.rules:
        if variable.id in rule.reads and not _is_secret(refused, [*rule.reads]):
            for node in rule.when.program.tree.nodes:
                if node.token.type is TokenType.NUMBER:
                    with suppress(NumberError):
                        yield read_number(node.token.value)


def _is_secret(refused: Configuration, block_ids: list[str]) -> bool:
    return refused.request.for_shopper and not refused.model.plan.secret_ids.isdisjoint(block_ids)


def _grids(table: PriceTable, values: Evaluation) -> Iterator[Grid]:
    """A table's grids for the chosen options. There are none while one of those is at fault."""
    with suppress(CpqError):
        choices = product(*[column.chosen(values) for column in table.option_columns])
        yield from filter(None, map(table.index.grid_for, islice(choices, _MOST_GRIDS)))


def _has_price(
    table: PriceTable, grid: Grid, values: Evaluation, variable: Variable, size: Decimal
) -> bool:
    """Whether a grid may have a price at a size. It is far quicker than a whole calculation."""
    picked = []
    for column, breaks in zip(table.variable_columns, grid.breaks, strict=True):
        value = size if column.variable_id == variable.id else values.get(column.variable_id)
        if breaks and (value is None or values.blocks[column.variable_id].reads):
            return True
        picked.append(
            column.match.pick(breaks, drop_guard_digits(value)) if value is not None else None
        )
    row = grid.rows.get(tuple(picked))
    return row.price is not None if row else table.no_match is NoMatch.ZERO
