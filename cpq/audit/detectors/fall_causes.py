"""Finds what made a price fall between two trials: two rows, a block, or a formula's threshold."""

from contextlib import suppress
from typing import NamedTuple

from cpq.audit.space.switches import Effect
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.errors import CpqError
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.table_index import Choices, Row, Sizes
from cpq.pricing.evaluation import Evaluation


class Cause(NamedTuple):
    block_id: str | None = None
    rows: tuple[tuple[Choices, Sizes], ...] = ()
    """The keys of the row that the smaller one matched, and of the larger one's."""
    switch: str | None = None
    sloping_id: str | None = None
    """With nothing to blame, the axis along which the price slopes down."""
    is_step: bool = True
    """Whether it is at a break or a threshold, and not all along."""

    def row_pair(self, table: PriceTable) -> list[Row]:
        return [table.index.grids[choices].rows[sizes] for choices, sizes in self.rows]


class Fall(NamedTuple):
    axis: int
    """Its index."""
    smaller: Trial
    larger: Trial
    oddness: int


def blame(walk: Walk, index: int, smaller: Trial, larger: Trial) -> Cause:
    axis = walk.runner.axes[index]
    before, after = (walk.runner.again(trial).values for trial in (smaller, larger))
    steps = [
        Cause(table_id, ((old.choices, old.sizes), (new.choices, new.sizes)))
        for table_id, rows in smaller.rows.items()
        for old, new in zip(rows, larger.rows.get(table_id, ()), strict=False)
        if old is not new and old.choices == new.choices
    ]
    if fallen := [step for step in steps if _has_fallen(step.block_id or "", before, after)]:
        return fallen[0]
    for block in walk.outline.other_blocks:
        if _has_fallen(block.id, before, after):
            return Cause(block.id)
    for effect in (Effect.JUMP, Effect.REPEAT):
        for switch in walk.survey.switches:
            if (
                switch.effect is effect
                and switch.source
                and switch.source[0] not in walk.outline.rule_programs
                and axis.input in switch.inputs
                and switch.jumps_between(before, after)
            ):
                return Cause(switch=switch.name, is_step=effect is Effect.JUMP)
        if steps:  # a table of discounts, which lowers the price by rising
            return steps[0]
    lost = (
        key
        for key in (*smaller.rows, *larger.rows)
        if key not in larger.rows or _has_fallen(key, before, after)
    )
    if table_id := next(lost, None):
        return Cause(table_id, is_step=False)
    return Cause(sloping_id=f"{axis.subject.id} {axis.module}", is_step=False)


def _has_fallen(block_id: str, before: Evaluation, after: Evaluation) -> bool:
    with suppress(CpqError):
        return bool(after[block_id] < before[block_id])
    return False
