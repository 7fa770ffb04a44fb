"""`outlier`: a price that is far from what the cells around it imply."""

from collections.abc import Iterator, Mapping

from cpq.audit.detectors.cells import cell_in_words, cell_json, on_cell
from cpq.audit.detectors.detector import Detector, Examples
from cpq.audit.findings import Code, Finding
from cpq.audit.grids.tables import Cell, TableGrids
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.errors import quoted
from cpq.formula.numbers import plain


class Outliers(Detector):
    """Finds outliers. Ask it after `Falls`, which reports some of them itself."""

    def __init__(self, walk: Walk, tables: Mapping[str, TableGrids]) -> None:
        super().__init__(walk)
        self.tables = tables
        self._row_ids = {
            key: {grids.row(cell).id for cell in grids.outliers}
            for key, grids in tables.items()
            if grids.outliers
        }
        self._examples = Examples[Cell](self)
        self.told: set[Cell] = set()
        """Those that a `larger-costs-less` names."""
        self.former_ids: dict[Cell, str] = {}
        """For those that were dismissed as `larger-costs-less`, that finding's id."""
        if self._row_ids:
            walk.runner.watchers.append(self._see)

    def _see(self, trial: Trial, _configuration: object) -> None:
        for key, row_ids in self._row_ids.items() if trial.total else ():
            for row in trial.rows.get(key, ()):
                if row.id in row_ids:
                    period = trial.period.key if trial.period else None
                    self._examples.offer(self.tables[key].cell(row, period), trial)

    def findings(self) -> Iterator[Finding]:
        for grids in self.tables.values():
            for cell in grids.outliers:
                if cell in self._examples and cell not in self.told:
                    yield self._finding(grids, cell)

    def _finding(self, grids: TableGrids, cell: Cell) -> Finding:
        trial = on_cell(self.runner, cell, self._examples[cell])
        amount = grids.amount(cell)
        assert amount is not None
        keys = cell_in_words(self.runner, cell, trial)
        message = (
            f"In {quoted(grids.table.name)}, the price for {keys} is {amount:f}, but the prices "
            f"around it imply about {plain(grids.outliers[cell])}. "
            "If it is meant, dismiss this finding."
        )
        return Finding(
            Code.OUTLIER,
            [cell],
            message,
            self.runner.body(trial),
            [cell.table_id, *self.inputs_of(cell.table_id)],
            cell=cell_json(self.runner, cell),
            dismissed_as=self.former_ids.get(cell),
        )
