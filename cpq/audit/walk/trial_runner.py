"""Runs a trial: one configuration through the real calculation, and its outcome."""

from collections.abc import Callable, Mapping, Sequence, Set
from copy import copy
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import IntEnum

from cpq.audit.budget import Budget
from cpq.audit.space.axes import Axis, Point, moved, sent_for
from cpq.audit.space.crossings import Readings
from cpq.audit.space.decisions import Combination
from cpq.audit.space.repeats import StepsOnLine
from cpq.audit.space.survey import Survey
from cpq.audit.space.switches import Switch
from cpq.errors import CpqError, Fault
from cpq.exact_json import Json
from cpq.pricing.blocks.base_price import BasePrice
from cpq.pricing.blocks.price_table import Miss
from cpq.pricing.blocks.table_index import Row
from cpq.pricing.calculation import total_price
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.evaluation import Evaluation, PlacedFormula
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import SELECTION_MAPS, Option, OptionType
from cpq.pricing.money.billing import BillingPeriod
from cpq.pricing.outcomes import OnRequestError, RefusedError
from cpq.pricing.request import Request

Period = BillingPeriod | None

_ON_PURPOSE = frozenset(
    (
        "forbidden",
        "disabled",
        "required",
        "nothing-on-offer",
        "out-of-range",
        "not-offered",
        "off-step",
        "too-long",
    )
)


class Outcome(IntEnum):
    NOT_ALLOWED = 0
    CANNOT_BE_MADE = 1
    FAILED = 2
    """This and those after it are what a shopper can choose."""
    ON_REQUEST = 3
    PRICED = 4


@dataclass(slots=True, eq=False)
class Trial:
    combination: Combination
    point: Point
    period: Period
    hidden: Set[str]
    rows: Mapping[str, list[Row]]
    misses: Sequence[Miss] = ()
    outcome: Outcome = Outcome.NOT_ALLOWED
    total: Decimal | None = None
    faults: Sequence[Fault] = ()
    readings: Readings | None = None

    @property
    def is_valid(self) -> bool:
        return self.outcome >= Outcome.FAILED


Watcher = Callable[[Trial, Configuration], None]


class TrialRunner:
    def __init__(
        self, model: Model, options: Sequence[Option], survey: Survey, budget: Budget
    ) -> None:
        self.model = model
        self.options = options
        self.axes = survey.axes
        self.base: Point = tuple(axis.base for axis in self.axes)
        self.periods: list[Period] = [*model.settings.billing_periods.values()] or [None]
        self.budget = budget
        self.count = 0
        self.watchers: list[Watcher] = []
        """Shown each trial that the rules allow."""
        self._request = Request(model, {}, for_shopper=False)
        self._sent_for_base = sent_for(self.axes, self.base)
        self._repeats = survey.repeats
        self._movable = [switch for switch in survey.movable if not switch.row_program]
        self._movable_in_rows: dict[int, list[Switch]] = {}
        for switch in survey.movable:
            if switch.row_program:
                self._movable_in_rows.setdefault(id(switch.row_program), []).append(switch)

    def run_trial(self, combination: Combination, point: Point, period: Period) -> Trial:
        self.budget.spend()
        self.count += 1
        configuration = self._resolve(self._request, combination, point, period)
        values = configuration.values
        trial = Trial(combination, point, period, configuration.hidden, values.matched_rows)
        if self._is_allowed(trial, configuration):
            try:
                trial.total, trial.outcome = total_price(configuration), Outcome.PRICED
            except OnRequestError:
                trial.outcome = Outcome.ON_REQUEST
            except RefusedError as refusal:
                trial.faults = [fault for fault in refusal.faults if fault.code != "unavailable"]
                is_meant = len(trial.faults) < len(refusal.faults)
                trial.outcome = Outcome.CANNOT_BE_MADE if is_meant else Outcome.FAILED
            # What is looked up from here on is no part of the price.
            trial.misses, values.misses, values.matched_rows = values.misses, [], {}
            for watcher in self.watchers:
                watcher(trial, configuration)
        if self._movable or self._movable_in_rows:
            trial.readings = self._readings(trial, configuration)
        values.failures.clear()  # their tracebacks are cycles, and collecting those is slow
        return trial

    def again(self, trial: Trial) -> Configuration:
        """Resolve a trial's configuration afresh, for inspection."""
        return self._resolve(copy(self._request), trial.combination, trial.point, trial.period)

    def total_with(self, trial: Trial, block_id: str, amount: Decimal) -> Decimal | None:
        """A trial's total if one block were worth this amount, or None if it would have none."""
        blocks = {**self.model.blocks, block_id: BasePrice(id=block_id, name="", amount=amount)}
        request = copy(self._request)
        request.model = replace(self.model, blocks=blocks)
        try:
            return total_price(self._resolve(request, trial.combination, trial.point, trial.period))
        except CpqError:
            return None

    def steps_on_line(self, trial: Trial, index: int) -> StepsOnLine:
        """The repeats of an axis, as they lie on the line through this trial."""

        def values_at(value: Decimal) -> Evaluation:
            self.budget.spend()
            return self.again(replace(trial, point=moved(trial.point, index, value))).values

        return StepsOnLine(self.axes[index], self._repeats[index], values_at, self.budget)

    def body(self, trial: Trial) -> Json:
        """The trial as a calculate body that a shopper could send."""
        sent = self._sent(trial.combination, trial.point)
        selections: Json = {}
        for option in self.model.options.values():
            if option.id in sent and option.id not in trial.hidden:
                value = sent[option.id]
                chosen = selections.setdefault(SELECTION_MAPS[option.type], {})
                chosen[option.id] = list(value) if isinstance(value, tuple) else value
        variables = {
            variable.key: variable.as_sent(value)
            for axis, value in zip(self.axes, trial.point, strict=True)
            if (variable := axis.variable) and variable.id not in trial.hidden
        }
        body: Json = {"selections": selections, "variables": variables}
        return body | {"billingPeriod": trial.period.key} if trial.period else body

    def _sent(self, combination: Combination, point: Point) -> dict[str, object]:
        sent = self._sent_for_base.copy() if point == self.base else sent_for(self.axes, point)
        for option, chosen in zip(self.options, combination, strict=True):
            if option.type is OptionType.CHECKBOX:
                sent[option.id] = chosen
            elif chosen:
                sent[option.id] = chosen[0]
        return sent

    def _resolve(
        self, request: Request, combination: Combination, point: Point, period: Period
    ) -> Configuration:
        request.sent, request.period = self._sent(combination, point), period
        return resolve(request)

    def _is_allowed(self, trial: Trial, configuration: Configuration) -> bool:
        """Whether it came through as it was sent. One that the rules changed is another trial."""
        for fault in configuration.faults:
            if fault.code in _ON_PURPOSE and not self._is_private(fault):
                return False
        values = configuration.values
        for option, chosen in zip(self.options, trial.combination, strict=True):
            if tuple(values.get(option.id, chosen)) != chosen:
                return False
        return all(
            _is_as_sent(axis, value, configuration)
            for axis, value in zip(self.axes, trial.point, strict=True)
        )

    def _is_private(self, fault: Fault) -> bool:
        """Whether the fault is a private variable with no value, which shoppers cannot mend."""
        block = self.model.blocks.get(fault.facts.get("blockId", ""))
        return fault.code == "required" and block is not None and block.private

    def _readings(self, trial: Trial, configuration: Configuration) -> Readings:
        switches = list(self._movable)
        for rows in trial.rows.values() if self._movable_in_rows else ():
            for row in rows:
                if isinstance(row.price, PlacedFormula):
                    switches += self._movable_in_rows.get(id(row.price.program), ())
        self.budget.spend(len(switches) / 20)
        return {switch: switch.read(configuration.values) for switch in switches}


def _is_as_sent(axis: Axis, value: Decimal, configuration: Configuration) -> bool:
    key = axis.subject.id
    if key in configuration.hidden:
        return value == axis.base
    if key not in configuration.values or axis.is_text:
        return True
    resolved = configuration.values[key]
    return bool((resolved if axis.module is None else resolved.get(axis.module, 0)) == value)
