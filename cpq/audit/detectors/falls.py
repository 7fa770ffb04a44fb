"""`larger-costs-less`: the total falls as a size or a quantity rises."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from cpq.audit.detectors.cells import cell_in_words, cell_json, on_cell
from cpq.audit.detectors.detector import Detector
from cpq.audit.detectors.discounts import has_order, is_discount
from cpq.audit.detectors.fall_causes import Cause, Fall, blame
from cpq.audit.detectors.outliers import Outliers
from cpq.audit.detectors.table_falls import TableFalls
from cpq.audit.detectors.table_holes import Holes
from cpq.audit.dismissals import Dismissals
from cpq.audit.findings import Code, Finding
from cpq.audit.grids.tables import Cell, TableGrids
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import formula_part, in_words, money
from cpq.errors import counted, listed, quoted
from cpq.pricing.blocks.variable import VariableType


class Falls(Detector):
    def __init__(
        self, walk: Walk, holes: Holes, outliers: Outliers, dismissals: Dismissals
    ) -> None:
        super().__init__(walk)
        self._holes = holes
        self._outliers = outliers
        self._dismissals = dismissals
        self._has_order = [not a.variable or has_order(a.variable) for a in self.runner.axes]
        self._changed_by_hiding = {
            *(v.id for v in self.model.variables if v.formula or v.hidden_value is not None),
            *(a.subject.id for a in self.runner.axes if not a.variable and a.base),
        }
        self._rises: dict[int, tuple[Trial, Trial]] = {}
        self._falling: set[int] = set()
        self._causes: dict[tuple[object, ...], Cause] = {}
        self._falls: dict[tuple[int, Cause], Fall] = {}
        walk.sweeper.watchers.append(self._see)

    def _see(self, index: int, line: Sequence[Trial]) -> None:
        # A price of 0 is a finding of its own, and a named text has no place among lengths.
        priced = [(trial, trial.total) for trial in line if trial.total]
        if self.runner.axes[index].texts:
            priced = [each for each in priced if each[0].point[index] >= 0]
        for (smaller, before), (larger, after) in pairwise(priced):
            if after > before:
                self._rises.setdefault(index, (smaller, larger))
            elif after < before and self._changed_by_hiding.isdisjoint(
                smaller.hidden ^ larger.hidden
            ):
                self._falling.add(index)
                if self._has_order[index]:
                    self._note(index, smaller, larger)

    def _note(self, index: int, smaller: Trial, larger: Trial) -> None:
        if self._holes.explains(smaller) or self._holes.explains(larger):
            return
        changed = [
            (key, tuple(row.id for row in (*rows, *larger.rows.get(key, ()))))
            for key, rows in smaller.rows.items()
            if rows != larger.rows.get(key)
        ]
        sight = index, smaller.point[index], larger.point[index], *changed
        if sight not in self._causes:
            self._causes[sight] = blame(self.walk, index, smaller, larger)
        key = index, self._causes[sight]
        oddness = self.oddness(larger) - (larger.point[index] != self.runner.base[index])
        if key not in self._falls or oddness < self._falls[key].oddness:
            self._falls[key] = Fall(index, smaller, larger, oddness)

    def _is_meant(self, index: int) -> bool:
        return index not in self._rises and is_discount(self.runner.axes[index])

    def caveats(self) -> Iterator[str]:
        discounts, codes = [], []
        for index in sorted(self._falling):
            axis = self.runner.axes[index]
            if self._has_order[index]:
                discounts += [axis.name] * self._is_meant(index)
            elif axis.variable and axis.variable.type is VariableType.SELECT:
                codes.append(axis.name)
        for names, kind in (discounts, "a discount"), (codes, "a list in no order"):
            if names:
                each = "each taken" if names[1:] else "taken"
                along = listed(names, most=len(names))
                yield f"The price may fall with {along}, {each} for {kind}."

    def findings(self) -> Iterator[Finding]:
        falls: dict[Cause, Fall] = {}
        for (index, cause), fall in self._falls.items():
            if not self._is_meant(index):
                falls.setdefault(cause, fall)
        by_table: dict[str, dict[Cause, Fall]] = defaultdict(dict)
        for cause, fall in falls.items():
            if cause.block_id and cause.rows:
                by_table[cause.block_id][cause] = fall
            else:
                yield self._finding(fall, [cause], self._advice(cause))
        for table_id, grids in self._outliers.tables.items():
            if grids.outliers or by_table[table_id]:
                yield from self._of_table(grids, by_table[table_id])

    def _of_table(self, grids: TableGrids, falls: Mapping[Cause, Fall]) -> Iterator[Finding]:
        table = TableFalls(self.runner, grids, falls)
        table.recognise(self._dismissals)

        def finding(causes: Sequence[Cause], cell: Cell | None = None) -> Finding:
            shown = min(causes, key=lambda cause: falls[cause].oddness)
            fall, step = falls[shown], table.steps[shown]
            suspect = cell or step.after
            trial = fall.larger if suspect == step.after else fall.smaller
            keys = cell_in_words(self.runner, suspect, trial)
            if cell and table.is_clear(cell):
                advice = f"check the price for {keys}."
            else:
                side = "before" if suspect == step.after else "after"
                advice = f"compare the price for {keys} with the one {side}."
                if causes[1:]:
                    advice += f" It falls at {counted(len(causes) - 1, 'other step')} too."
            return replace(
                self._finding(fall, causes, f"In {quoted(grids.table.name)}, {advice}"),
                suspect=self.runner.body(on_cell(self.runner, suspect, trial)),
                cell=cell_json(self.runner, suspect),
            )

        for cell, causes in table.by_cell.items():
            # Amid falls that are meant, one more says little, so such a cell is told as an outlier.
            is_outlier = table.is_amid_design(cell) or self._dismissals.has(Code.OUTLIER, [cell])
            if not (is_outlier and cell in grids.outliers):
                self._outliers.told.add(cell)
                yield finding(causes, cell)
        for cell in grids.outliers:
            if key := self._dismissals.id_for(Code.LARGER_COSTS_LESS, table.falls_of(cell)):
                self._outliers.former_ids[cell] = key
        yield from map(finding, table.runs(self._dismissals))

    def _finding(self, fall: Fall, causes: Sequence[Cause], advice: str) -> Finding:
        axis, smaller, larger = self.runner.axes[fall.axis], fall.smaller, fall.larger
        others = [key for key in self.unusual(larger) if key != axis.subject.id or axis.module]
        setting = in_words(self.runner.again(smaller), others)
        if axis.module:
            setting = [words for words in setting if not words.endswith(f" × {axis.name}")]
        assert smaller.total is not None
        assert larger.total is not None
        if is_discount(axis):
            rise = self._going(fall.axis, *self._rises[fall.axis])
            advice = f"It also rises as {rise}. {advice}"
        message = (
            f"The price falls from {money(self.model, smaller.total)} to "
            f"{money(self.model, larger.total)} as {self._going(fall.axis, smaller, larger)}"
            f"{f', with {listed(setting)}' if setting else ''}. {advice} "
            "If it is meant, dismiss this finding."
        )
        blamed = [key for key in [causes[0].block_id] if key]
        block_ids = [*blamed, axis.subject.id, *self.inputs_of(*blamed), *others]
        return Finding(Code.LARGER_COSTS_LESS, causes, message, self.runner.body(larger), block_ids)

    def _going(self, index: int, *trials: Trial) -> str:
        axis = self.runner.axes[index]
        start, end = (axis.show(trial.point[index]) for trial in trials)
        return f"{axis.name} goes from {start} to {end}"

    def _advice(self, cause: Cause) -> str:
        if cause.block_id:
            return f"Check {quoted(self.model.name_of(cause.block_id))}."
        for switch in self.walk.survey.switches:
            if switch.name == cause.switch and switch.source:
                part = formula_part(self.model, *switch.source)
                return f"Check the step made by {part}." if cause.is_step else f"Check {part}."
        return "The formula charges less for more."
