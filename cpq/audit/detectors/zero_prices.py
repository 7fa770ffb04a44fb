"""`zero-price`: something is given away."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cpq.audit.detectors.detector import MOST_ALIKE, Detector, Examples
from cpq.audit.detectors.holes import Holes
from cpq.audit.findings import Code, Finding
from cpq.audit.walk.bench import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import counted, money
from cpq.errors import quoted
from cpq.formula.numbers import ZERO
from cpq.formula.operations import Form
from cpq.formula.tree import Node
from cpq.pricing.blocks.price_group import PriceGroup
from cpq.pricing.blocks.table_index import Choices, Sizes
from cpq.pricing.configuration import Configuration
from cpq.pricing.evaluation import Evaluation


class Cause(NamedTuple):
    block_id: str | None
    row: tuple[Choices, Sizes] | None = None


class ZeroPrices(Detector):
    def __init__(self, walk: Walk, holes: Holes) -> None:
        super().__init__(walk)
        self._holes = holes
        self._examples = Examples[Cause](self)
        walk.bench.watchers.append(self._see)

    def _see(self, trial: Trial, configuration: Configuration) -> None:
        if trial.total == 0 and not self._holes.explains(trial):
            block_id = self._first_zero(configuration.values)
            rows = trial.rows.get(block_id or "", [])
            row = (rows[0].choices, rows[0].sizes) if rows else None
            self._examples.offer(Cause(block_id, row), trial)

    def _first_zero(self, values: Evaluation) -> str | None:
        """The leftmost block whose 0 is passed up to the total: in a sum, the main price."""
        pending = [self.model.formula.program.tree.root]
        while pending:
            node = pending.pop()
            if node.symbol and node.symbol.id in self.model.blocks:
                block = self.model.blocks[node.symbol.id]
                while isinstance(block, PriceGroup) and block.member_ids:
                    block = self.model.blocks[block.member_ids[0]]
                return block.id if values.get(block.id) == 0 else None
            pending += reversed([part for part in _carriers(node) if values.get(part) == 0])
        return None

    def findings(self) -> Iterator[Finding]:
        by_block = defaultdict(list)
        for cause in self._examples:
            by_block[cause.block_id].append(cause)
        for block_id, causes in by_block.items():
            for group in [causes] if len(causes) > MOST_ALIKE else [[cause] for cause in causes]:
                trial = self._examples[group[0]]
                blamed = [block_id] if block_id else []
                inputs = self.inputs_of(*blamed)
                message = (
                    f"The price is {money(self.model, ZERO)} for {self.described(trial, inputs)}"
                )
                if block_id and block_id not in inputs:
                    message += f", where {quoted(self.model.name_of(block_id))} is 0"
                if group[1:]:
                    message += f". The same goes for {counted(len(group) - 1, 'other row')}"
                block_ids = [*blamed, *inputs, *self.unusual(trial)]
                yield Finding(
                    Code.ZERO_PRICE, group, f"{message}.", self.bench.body(trial), block_ids
                )


def _carriers(node: Node) -> tuple[Node, ...]:
    """The arguments whose amount goes into the result."""
    if node.operation is None or node.operation.form is Form.OPTION:
        return ()
    if node.operation.form is Form.BRANCH:
        return node.arguments[1:]
    return node.arguments[: node.operation.carries]
