"""`table-hole`, and sizes beyond a grid: the lookups that shoppers can cause and no row answers."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from cpq.audit.detectors.cells import cell_in_words, cell_json, on_cell
from cpq.audit.detectors.detector import Detector, Examples
from cpq.audit.detectors.hiding_rules import hiding_note
from cpq.audit.detectors.meant_gaps import Gaps, Hole
from cpq.audit.dismissals import Dismissals
from cpq.audit.findings import Code, Finding
from cpq.audit.grids.tables import Cell
from cpq.audit.walk.trial_runner import Outcome, Trial
from cpq.audit.walk.walk import Walk
from cpq.errors import counted, listed, quoted
from cpq.formula.numbers import drop_guard_digits
from cpq.pricing.blocks.price_table import Miss, NoMatch
from cpq.pricing.configuration import Configuration

_CONSEQUENCES = {
    NoMatch.ERROR: "so shoppers cannot buy that",
    NoMatch.ZERO: "so it adds nothing to the price there",
    NoMatch.ON_REQUEST: "so the price is on request there",
}
_IDLE_ROW = "A row whose size is empty or * never matches beside rows with sizes. Give it a size."


class Edge(NamedTuple):
    table_id: str
    column_id: str
    side: str
    """above, below or between."""


class Holes(Detector):
    def __init__(self, walk: Walk, dismissals: Dismissals) -> None:
        super().__init__(walk)
        self._dismissals = dismissals
        self._gaps = {table.id: Gaps(table) for table in walk.outline.tables}
        self._holes, self._edges = Examples[Hole](self), Examples[Edge](self)
        self._misses: dict[Edge, Miss] = {}
        self._unpriced = Examples[tuple[str, str]](self)
        walk.runner.watchers.append(self._see)

    def explains(self, trial: Trial) -> bool:
        """Whether its price is off because of a hole, which is then the one thing to report."""
        return any(
            gaps.hole(miss) or (miss.beyond and gaps.has_idle_rows(miss))
            for miss in trial.misses
            for gaps in [self._gaps[miss.table_id]]
        )

    def _see(self, trial: Trial, configuration: Configuration) -> None:
        if not trial.is_valid or not (trial.misses or trial.outcome is Outcome.FAILED):
            return
        failed = {
            block_id
            for block_id, failure in configuration.values.failures.items()
            if any(fault.code == "no-price" and fault in trial.faults for fault in failure.faults)
        }
        for miss in trial.misses:
            gaps = self._gaps[miss.table_id]
            table = gaps.table
            if table.no_match is NoMatch.ERROR and table.id not in failed:
                continue
            if hole := gaps.hole(miss):
                self._holes.offer(hole, trial)
            elif miss.beyond and (table.id in failed or gaps.has_idle_rows(miss)):
                column, nearest = miss.beyond
                is_above = drop_guard_digits(configuration.values[column.variable_id]) > nearest[0]
                side = "between" if nearest[1:] else "above" if is_above else "below"
                if self._edges.offer(edge := Edge(table.id, column.id, side), trial):
                    self._misses[edge] = miss
        for block in self.walk.outline.other_blocks:
            if block.id in failed and failed.isdisjoint(block.reads):
                options = self.walk.outline.single_choices_of(block)
                chosen = (value for o in options for value in configuration.values.get(o.id, ()))
                self._unpriced.offer((block.id, "".join(chosen)), trial)

    def findings(self) -> Iterator[Finding]:
        by_table = defaultdict(list)
        for hole in self._holes:
            by_table[hole.table_id].append(hole)
        self._dismissals.recognise_among(Code.TABLE_HOLE, by_table.values())
        yield from (self._of_hole(hole) for holes in by_table.values() for hole in holes)
        yield from (self._of_edge(edge, trial) for edge, trial in self._edges.items())
        for cause, trial in self._unpriced.items():
            inputs = self.inputs_of(cause[0])
            message = (
                f"{quoted(self.model.name_of(cause[0]))} has no price for "
                f"{self.described(trial, inputs)}, {_CONSEQUENCES[NoMatch.ERROR]}."
                f"{hiding_note(self.runner.again(trial), cause[0])}"
            )
            body = self.runner.body(trial)
            yield Finding(Code.TABLE_HOLE, [cause], message, body, [cause[0], *inputs])
        yield from self._of_idle_rows()

    def _of_hole(self, hole: Hole) -> Finding:
        table = self._gaps[hole.table_id].table
        cell = Cell(table.id, hole.choices, hole.sizes or (None,) * len(table.variable_columns))
        trial = on_cell(self.runner, cell, self._holes[hole])
        place = cell_in_words(self.runner, cell, trial) or "anything"
        lack = f"has no {'price' if hole.sizes else 'row'} for {place}"
        message = f"{quoted(table.name)} {lack}, {_CONSEQUENCES[table.no_match]}."
        if loose := [column for column in table.option_columns if column.option is None]:
            message = (
                f"The column {quoted(loose[0].label)} of {quoted(table.name)} belongs to no "
                "option, so only a program with a key can get a price. Add the option."
            )
        block_ids = [table.id, *self.inputs_of(table.id)]
        body, keys = self.runner.body(trial), cell_json(self.runner, cell)
        return Finding(Code.TABLE_HOLE, [hole], message, body, block_ids, cell=keys)

    def _of_edge(self, edge: Edge, trial: Trial) -> Finding:
        table, miss = self._gaps[edge.table_id].table, self._misses[edge]
        assert miss.beyond is not None
        column, nearest = miss.beyond
        variable = self.model.variables_by_id[column.variable_id]
        keys = zip(table.option_columns, miss.chosen, strict=True)
        among = listed(option_column.show(value) for option_column, value in keys)
        asked = variable.show(self.runner.again(trial).values[variable.id])
        message = (
            f"{quoted(table.name)} has no price for {variable.name} {edge.side} "
            f"{listed(map(variable.show, nearest))}{f' with {among}' if among else ''}, but "
            f"{variable.name} can be {asked}, {_CONSEQUENCES[table.no_match]}."
        )
        if self._gaps[table.id].has_idle_rows(miss):
            message += f" {_IDLE_ROW}"
        code = Code.FAILS if table.no_match is NoMatch.ERROR else Code.TABLE_HOLE
        block_ids = [table.id, *self.inputs_of(table.id)]
        return Finding(code, [edge], message, self.runner.body(trial), block_ids)

    def _of_idle_rows(self) -> Iterator[Finding]:
        misses = self._misses.values()
        told = {miss.table_id for miss in misses if self._gaps[miss.table_id].has_idle_rows(miss)}
        for table_id, gaps in self._gaps.items():
            rows = [row for rows in gaps.idle_rows.values() for row in rows]
            if rows and table_id not in told:
                message = (
                    f"{quoted(gaps.table.name)} has {counted(len(rows), 'row')} that nothing can "
                    f"match. {_IDLE_ROW}"
                )
                causes = [(table_id, row.choices, row.sizes) for row in rows]
                yield Finding(Code.UNUSED_BLOCK, causes, message, self.usual_body(), [table_id])
