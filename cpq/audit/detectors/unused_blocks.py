"""`unused-block`: a block that nothing refers to, or that no price would miss."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from cpq.audit.detectors.detector import Detector
from cpq.audit.findings import Code, Finding
from cpq.audit.walk.trial_runner import Outcome, Trial
from cpq.audit.walk.walk import Walk
from cpq.errors import quoted
from cpq.formula.numbers import ZERO
from cpq.pricing.blocks.block import Block
from cpq.pricing.configuration import Configuration

_STAND_IN = Decimal(1000)
"""For a block that is worth 0 itself."""
_LEFT_OUT = "never affects a price: the formula leaves it out."
_NEVER_READ = "never affects a price: no formula, table or rule uses it."


class UnusedBlocks(Detector):
    def __init__(self, walk: Walk, cost_id: str | None) -> None:
        super().__init__(walk)
        blocks, outline = self.model.blocks, walk.outline
        # What a rule, a limit, the cost or a block that is switched off needs is there on purpose.
        self._needed = self._reached(
            *(program.reads for program in outline.rule_programs),
            self.model.policy.formula.reads if self.model.policy.formula else (),
            (variable.id for variable in outline.limited),
            (block.id for block in blocks.values() if not block.enabled or block.id == cost_id),
        )
        self._priced = self._reached(self.model.formula.program.reads)
        self._unproven = {
            key: None
            for key, block in blocks.items()
            if key in self._priced - self._needed and block.is_amount and block.members is None
        }
        # Staff can set a private variable, and may reach blocks that way which shoppers cannot.
        if any(v.private and not v.formula and v.id in self._priced for v in self.model.variables):
            self._unproven = {}
        self._tests_left = walk.budget.total // 2
        walk.runner.watchers.append(self._see)

    def _reached(self, *starts: Iterable[str]) -> set[str]:
        reached, pending = set(), [key for start in starts for key in start]
        while pending:
            key = pending.pop()
            if key not in reached and key in self.model.blocks:
                reached.add(key)
                pending += self.model.blocks[key].reads
        return reached

    def _see(self, trial: Trial, configuration: Configuration) -> None:
        values = configuration.values
        for key in [key for key in self._unproven if key in values or key in values.failures]:
            if trial.outcome is Outcome.PRICED:
                if self._changes_price(key, trial, values.get(key)):
                    del self._unproven[key]
            elif key in values.failures:  # it is why there is no price
                del self._unproven[key]

    def _changes_price(self, block_id: str, trial: Trial, value: Decimal | None) -> bool:
        self._tests_left -= 1
        if self._tests_left < 0:
            return True
        return self.runner.total_with(trial, block_id, ZERO if value else _STAND_IN) != trial.total

    def findings(self) -> Iterator[Finding]:
        used = self._priced | self._needed
        unused = {key: block for key, block in self.model.blocks.items() if key not in used}
        # A folder whose members are used one by one is only a folder.
        unused = {key: block for key, block in unused.items() if not _is_folder(block, used)}
        through_others = {key for block in unused.values() for key in block.reads}
        for key, block in unused.items():
            if key not in through_others:
                yield self._finding(block, _LEFT_OUT if block.is_amount else _NEVER_READ)
        if self.walk.has_every_step and self.walk.cheapest:
            idle = [self.model.blocks[key] for key in self._unproven]
            through_others = {key for block in idle for key in self._reached(block.reads)}
            for block in idle:
                if block.id not in through_others:
                    why = "is in the formula, but none of the prices that were tried depends on it."
                    yield self._finding(block, why)

    def _finding(self, block: Block, why: str) -> Finding:
        message = f"{quoted(block.name)} {why}"
        return Finding(Code.UNUSED_BLOCK, [block.id], message, self.usual_body(), [block.id])


def _is_folder(block: Block, used: set[str]) -> bool:
    return block.members is not None and not (block.members and used.isdisjoint(block.members))
