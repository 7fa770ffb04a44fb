"""`table-hole`: a cell that is marked as unavailable, amid cells that have prices."""

from collections.abc import Iterator, Mapping

from cpq.audit.detectors.cells import cell_in_words, cell_json, on_cell
from cpq.audit.detectors.detector import Detector, Examples
from cpq.audit.detectors.meant_gaps import Hole
from cpq.audit.findings import Code, Finding
from cpq.audit.grids.tables import Cell, TableGrids
from cpq.audit.walk.trial_runner import Outcome, Trial
from cpq.audit.walk.walk import Walk
from cpq.errors import quoted


class Blanks(Detector):
    def __init__(self, walk: Walk, tables: Mapping[str, TableGrids]) -> None:
        super().__init__(walk)
        self._blanks = {
            (key, grids.row(cell).id): cell
            for key, grids in tables.items()
            for cell in grids.blanks()
        }
        self._examples = Examples[Cell](self)
        if self._blanks:
            walk.runner.watchers.append(self._see)

    def _see(self, trial: Trial, _configuration: object) -> None:
        for table_id, rows in trial.rows.items() if trial.outcome is Outcome.CANNOT_BE_MADE else ():
            for row in rows:
                if cell := self._blanks.get((table_id, row.id)):
                    self._examples.offer(cell, trial)

    def findings(self) -> Iterator[Finding]:
        for cell in filter(self._examples.__contains__, self._blanks.values()):
            trial = on_cell(self.runner, cell, self._examples[cell])
            message = (
                f"{quoted(self.model.name_of(cell.table_id))} has no price for "
                f"{cell_in_words(self.runner, cell, trial)}, so shoppers cannot buy that. "
                "The cell is blank, with prices on both sides of it."
            )
            yield Finding(
                Code.TABLE_HOLE,
                [Hole(cell.table_id, cell.choices, cell.sizes)],  # as if it had no row
                message,
                self.runner.body(trial),
                [cell.table_id, *self.inputs_of(cell.table_id)],
                cell=cell_json(self.runner, cell),
            )
