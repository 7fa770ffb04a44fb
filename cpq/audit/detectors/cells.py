"""Points a finding at one cell of a table: in words, by its keys, and with an example on it."""

from dataclasses import replace

from cpq.audit.findings import TableCell
from cpq.audit.grids.tables import Cell
from cpq.audit.space.axes import moved
from cpq.audit.walk.trial_runner import Trial, TrialRunner
from cpq.audit.wording import row_in_words
from cpq.errors import CpqError, quoted
from cpq.formula.numbers import plain
from cpq.pricing.blocks.table_index import Row
from cpq.pricing.calculation import total_price


def cell_in_words(runner: TrialRunner, cell: Cell, trial: Trial) -> str:
    row = Row("", cell.choices, cell.sizes, None)
    keys = row_in_words(runner.model.tables[cell.table_id], row, runner.again(trial).values)
    period = runner.model.settings.billing_periods.get(cell.period or "")
    return f"{keys} in the billing period {quoted(period.label)}" if period else keys


def cell_json(runner: TrialRunner, cell: Cell) -> TableCell:
    table = runner.model.tables[cell.table_id]
    grid = table.index.grids.get(cell.choices)
    row = grid.rows.get(cell.sizes) if grid else None
    ids = [column.id for column in table.option_columns] + [c.id for c in table.variable_columns]
    keys = [*cell.choices, *(None if size is None else plain(size) for size in cell.sizes)]
    return {
        "blockId": table.id,
        "rowId": row.id if row else None,
        "keys": {column: key for column, key in zip(ids, keys, strict=True) if key is not None},
        "billingPeriod": cell.period,
    }


def on_cell(runner: TrialRunner, cell: Cell, trial: Trial) -> Trial:
    """Move a trial to the cell's own breaks, as far as the same rows are looked up there."""
    looked_up = _lookups(runner, trial)
    columns = runner.model.tables[cell.table_id].variable_columns
    for column, size in zip(columns, cell.sizes, strict=True):
        for index, axis in enumerate(runner.axes):
            if size is not None and axis.subject.id == column.variable_id and axis.holds(size):
                there = replace(trial, point=moved(trial.point, index, size))
                if there.point != trial.point and _lookups(runner, there) == looked_up:
                    trial = there
    return trial


def _lookups(runner: TrialRunner, trial: Trial) -> object:
    """Return the rows that a trial's tables find, and whether it is free or refused."""
    configuration = runner.again(trial)
    try:
        outcome: object = total_price(configuration) == 0
    except CpqError as error:
        outcome = [error.code, *(fault.code for fault in error.faults)]
    values = configuration.values
    return values.matched_rows, values.misses, outcome, configuration.warnings
