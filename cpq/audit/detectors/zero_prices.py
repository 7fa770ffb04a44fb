"""`zero-price`: a product or a choice that costs nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cpq.audit.detectors.cells import cell_json, on_cell
from cpq.audit.detectors.detector import Detector, Examples
from cpq.audit.detectors.hiding_rules import hiding_note
from cpq.audit.detectors.table_holes import Holes
from cpq.audit.dismissals import Dismissals
from cpq.audit.findings import Code, Finding
from cpq.audit.grids.tables import Cell
from cpq.audit.space.outline import spelled
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import money
from cpq.errors import quoted
from cpq.formula.numbers import ZERO
from cpq.formula.operations import Form
from cpq.formula.program import symbol_ids
from cpq.formula.tree import Node
from cpq.pricing.blocks.table_index import Choices, Sizes
from cpq.pricing.configuration import Configuration
from cpq.pricing.evaluation import Evaluation


class Cause(NamedTuple):
    block_id: str | None = None
    row: tuple[Choices, Sizes] | None = None
    part: str | None = None
    """Of the formula, where no block is 0."""


class ZeroPrices(Detector):
    def __init__(self, walk: Walk, holes: Holes, dismissals: Dismissals) -> None:
        super().__init__(walk)
        self._holes = holes
        self._dismissals = dismissals
        self._examples = Examples[Cause](self)
        self._reads: dict[Cause, Sequence[str]] = {}
        walk.runner.watchers.append(self._see)

    def _see(self, trial: Trial, configuration: Configuration) -> None:
        if trial.total != 0 or self._holes.explains(trial):
            return
        node = self._first_zero(configuration.values)
        block = self.model.blocks.get(node.symbol.id) if node.symbol else None
        while block and block.members:
            block = self.model.blocks[block.members[0]]
        if block and configuration.values.get(block.id) == 0:
            keys = [(row.choices, row.sizes) for row in trial.rows.get(block.id, ())]
            cause, reads = Cause(block.id, keys[0] if keys else None), [block.id]
        else:
            cause, reads = Cause(part=spelled(node)), list(symbol_ids(node.walk()))
        if self._examples.offer(cause, trial):
            self._reads[cause] = reads

    def _first_zero(self, values: Evaluation) -> Node:
        """Follows the 0 down the formula, leftmost first: in a sum, to the main price."""
        node = self.model.formula.program.tree.root
        while True:
            zeros = (part for part in carriers(node) if values.get(part) == 0)
            below = next((part for part in zeros if any(n.symbol for n in part.walk())), None)
            if below is None:
                return node
            node = below

    def findings(self) -> Iterator[Finding]:
        by_block = defaultdict(list)
        for cause in self._examples:
            by_block[cause.block_id].append(cause)
        self._dismissals.recognise_among(Code.ZERO_PRICE, by_block.values())
        for causes in by_block.values():
            yield from map(self._finding, causes)

    def _finding(self, cause: Cause) -> Finding:
        trial, keys = self._examples[cause], None
        if cause.block_id and cause.row:
            cell = Cell(cause.block_id, *cause.row)
            trial, keys = on_cell(self.runner, cell, trial), cell_json(self.runner, cell)
        inputs = self.inputs_of(*self._reads[cause])
        message = f"The price is {money(self.model, ZERO)} for {self.described(trial, inputs)}"
        if cause.block_id and cause.block_id not in inputs:
            message += f", where {quoted(self.model.name_of(cause.block_id))} is 0"
        message += "."
        if cause.block_id and not cause.row:
            message += hiding_note(self.runner.again(trial), cause.block_id)
        block_ids = [*filter(None, [cause.block_id]), *inputs, *self.unusual(trial)]
        body = self.runner.body(trial)
        return Finding(Code.ZERO_PRICE, [cause], message, body, block_ids, cell=keys)


def carriers(node: Node) -> tuple[Node, ...]:
    """The arguments whose amount goes into the result."""
    if node.operation is None or node.operation.form is Form.OPTION:
        return ()
    if node.operation.form is Form.BRANCH:
        return node.arguments[1:]
    return node.arguments[: node.operation.carries]
