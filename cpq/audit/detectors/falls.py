"""`larger-costs-less`: the total falls as a size or a quantity rises."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from cpq.audit.detectors.detector import MOST_ALIKE, Detector
from cpq.audit.detectors.discounts import has_order, is_discount
from cpq.audit.detectors.fall_causes import Cause, blame
from cpq.audit.detectors.holes import Holes
from cpq.audit.findings import Code, Finding
from cpq.audit.space.axes import Axis
from cpq.audit.walk.bench import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import counted, formula_part, in_words, money, row_in_words
from cpq.errors import listed, quoted
from cpq.formula.numbers import plain
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.variable import Variable, VariableType
from cpq.pricing.options import Option


@dataclass(frozen=True, slots=True)
class Fall:
    index: int
    """Of the axis."""
    smaller: Trial
    larger: Trial
    oddness: int


class Falls(Detector):
    def __init__(self, walk: Walk, holes: Holes) -> None:
        super().__init__(walk)
        self._holes = holes
        self._has_order = [has_order(axis) for axis in self.bench.axes]
        self._changed_by_hiding = {
            *(v.id for v in self.model.variables if v.formula or v.hidden_value is not None),
            *(a.subject.id for a in self.bench.axes if isinstance(a.subject, Option) and a.base),
        }
        self._rises: dict[int, tuple[Trial, Trial]] = {}
        self._falling: set[int] = set()
        self._causes: dict[tuple[object, ...], Cause] = {}
        self._falls: dict[tuple[int, Cause], Fall] = {}
        walk.sweeper.watchers.append(self._see)

    def _see(self, index: int, line: Sequence[Trial]) -> None:
        # A price of 0 is a finding of its own, and a named text has no place among lengths.
        priced = [(trial, trial.total) for trial in line if trial.total]
        if self.bench.axes[index].texts:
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
        oddness = self.oddness(larger) - (larger.point[index] != self.bench.base[index])
        if key not in self._falls or oddness < self._falls[key].oddness:
            self._falls[key] = Fall(index, smaller, larger, oddness)

    def _is_meant(self, index: int) -> bool:
        return index not in self._rises and is_discount(self.bench.axes[index])

    def caveats(self) -> Iterator[str]:
        discounts, codes = [], []
        for index in sorted(self._falling):
            axis = self.bench.axes[index]
            if self._has_order[index]:
                discounts += [axis.name] * self._is_meant(index)
            elif isinstance(axis.subject, Variable) and axis.subject.type is VariableType.SELECT:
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
        by_table = defaultdict(list)
        for cause, fall in falls.items():
            if cause.rows:
                by_table[cause.block_id].append(cause)
            else:
                yield self._finding(fall, [cause], self._advice(cause))
        for causes in by_table.values():
            clusters = _sharing_rows(causes)
            for cluster in [causes] if len(clusters) > MOST_ALIKE else clusters:
                shown = min(cluster, key=lambda cause: falls[cause].oddness)
                advice, suspect = self._table_advice(falls[shown], shown, cluster)
                finding = self._finding(falls[shown], cluster, advice)
                yield replace(finding, suspect=self.bench.body(suspect))

    def _finding(self, fall: Fall, causes: Sequence[Cause], advice: str) -> Finding:
        axis, smaller, larger = self.bench.axes[fall.index], fall.smaller, fall.larger
        others = [key for key in self.unusual(larger) if key != axis.subject.id or axis.module]
        setting = in_words(self.bench.again(smaller), others)
        if axis.module:
            setting = [words for words in setting if not words.endswith(f" × {axis.name}")]
        assert smaller.total is not None
        assert larger.total is not None
        if is_discount(axis):
            rise = self._going(fall.index, *self._rises[fall.index])
            advice = f"It also rises as {rise}. {advice}"
        message = (
            f"The price falls from {money(self.model, smaller.total)} to "
            f"{money(self.model, larger.total)} as {self._going(fall.index, smaller, larger)}"
            f"{f', with {listed(setting)}' if setting else ''}. {advice} "
            "If it is meant, dismiss this finding."
        )
        blamed = [key for key in [causes[0].block_id] if key]
        block_ids = [*blamed, axis.subject.id, *self.inputs_of(*blamed), *others]
        return Finding(Code.LARGER_COSTS_LESS, causes, message, self.bench.body(larger), block_ids)

    def _going(self, index: int, *trials: Trial) -> str:
        axis = self.bench.axes[index]
        start, end = (_shown(axis, trial.point[index]) for trial in trials)
        return f"{axis.name} goes from {start} to {end}"

    def _advice(self, cause: Cause) -> str:
        if cause.block_id:
            return f"Check {quoted(self.model.name_of(cause.block_id))}."
        for switch in self.walk.survey.switches:
            if switch.name == cause.switch and switch.source:
                part = formula_part(self.model, *switch.source)
                return f"Check the step made by {part}." if cause.is_step else f"Check {part}."
        return "The formula charges less for more."

    def _table_advice(
        self, fall: Fall, shown: Cause, cluster: Sequence[Cause]
    ) -> tuple[str, Trial]:
        """With the trial that has the row to look at."""
        table = self.model.blocks[shown.block_id or ""]
        assert isinstance(table, PriceTable)
        values = self.bench.again(fall.larger).values
        rows = {row.id: row for cause in cluster for row in cause.row_pair(table)}
        (top, count), (_, next_count) = Counter(
            row.id for cause in cluster for row in cause.row_pair(table)
        ).most_common(2)
        if count == len(cluster) > next_count:
            keys = row_in_words(table, rows[top], values)
            suspect = fall.smaller if shown.row_pair(table)[0].id == top else fall.larger
            return f"In {quoted(table.name)}, check the price for {keys}.", suspect
        more = f" It falls at {counted(len(cluster) - 1, 'other step')} too." if cluster[1:] else ""
        keys = row_in_words(table, shown.row_pair(table)[1], values)
        advice = f"In {quoted(table.name)}, compare the price for {keys} with the one before."
        return advice + more, fall.larger


def _sharing_rows(causes: Sequence[Cause]) -> list[list[Cause]]:
    """One wrong cell makes a fall along each of its axes, and those are one finding."""
    by_row = defaultdict(list)
    for cause in causes:
        for row in cause.rows:
            by_row[row].append(cause)
    clusters, seen = [], set[Cause]()
    for first in causes:
        cluster = [] if first in seen else [first]
        seen.add(first)
        for cause in cluster:
            fresh = {
                other: None for row in cause.rows for other in by_row[row] if other not in seen
            }
            seen.update(fresh)
            cluster += fresh
        clusters.append(cluster)
    return list(filter(None, clusters))


def _shown(axis: Axis, value: Decimal) -> str:
    if isinstance(axis.subject, Variable):
        return axis.subject.show(value)
    return counted(int(value), "character") if axis.is_text else plain(value)
