"""`dead-option`: a variant that nobody can choose. It is told only where it is proven."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

from cpq.audit.budget import OutOfBudgetError
from cpq.audit.detectors.detector import Detector
from cpq.audit.findings import Code, Finding
from cpq.audit.space.axes import Point, moved
from cpq.audit.space.combinations import GaveUpError
from cpq.audit.space.decisions import Combination
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.errors import CpqError, listed, quoted
from cpq.formula.numbers import ONE, drop_guard_digits
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.calculation import total_price
from cpq.pricing.model.options import Option
from cpq.pricing.model.rules import Action, Rule

Value = str | Decimal
Dead = tuple[Option | Variable, Value, Trial]
"""With a trial that asks for it."""

_VERBS = {Action.HIDE: "hides", Action.DISABLE: "disables", Action.FORBID: "forbids"}


class DeadOptions(Detector):
    def __init__(self, walk: Walk) -> None:
        super().__init__(walk)
        self._combinations: set[Combination] = set()
        self._unseen = {
            index: {ONE} if axis.module else set(axis.points)
            for index, axis in enumerate(self.runner.axes)
            if axis.module or axis.is_list
        }
        """By axis, a list's values, or 1 for a module."""
        walk.runner.watchers.append(self._see)

    @property
    def _has_seen_all(self) -> bool:
        return self.walk.has_every_step and not self.walk.survey.loosely_ruled

    def _see(self, trial: Trial, _configuration: object) -> None:
        if not trial.is_valid:  # a table says that it cannot be made
            return
        self._combinations.add(trial.combination)
        for index, unseen in self._unseen.items():
            axis, value = self.runner.axes[index], trial.point[index]
            if unseen and axis.subject.id not in trial.hidden:
                unseen.discard(min(value, ONE) if axis.module else value)

    def findings(self) -> Iterator[Finding]:
        usual = self.walk.first
        if usual is None:  # that nothing can be bought is said once
            return
        groups: dict[tuple[str, str | None], list[Dead]] = defaultdict(list)
        for dead in (*self._dead_variants(usual), *self._dead_values(usual)):
            rule = self._rule_against(*dead)
            # Staff can set a private variable, so what one guards is for them.
            if not rule or self.model.plan.secret_ids.isdisjoint(rule.reads):
                groups[dead[0].id, rule.id if rule else None].append(dead)
        for group in groups.values():
            rule = self._rule_against(*group[0])
            subject, _, trial = group[0]
            values = [value for _, value, _ in group]
            what = f"{listed(quoted(_label(subject, value)) for value in values)} in {subject.name}"
            if rule and rule.action is Action.HIDE and not rule.values:
                what = f"anything in {subject.name}"
            message = f"Nobody can choose {what}, whatever else they choose."
            if rule:
                message += (
                    f" A rule {_VERBS[rule.action]} it when {rule.when.program.text.strip()}."
                )
            elif refusal := self._refusal_by_a_table(trial):
                message += f" {refusal}"
            causes = [(subject.id, value) for value in values]
            yield Finding(Code.DEAD_OPTION, causes, message, self.runner.body(trial), [subject.id])

    def _dead_variants(self, usual: Trial) -> Iterator[Dead]:
        decisions = self.walk.decisions
        self.walk.budget.allow(self.walk.budget.total / 8, 0)
        for position, option in enumerate(decisions.options):
            chosen = {value for each in {c[position] for c in self._combinations} for value in each}
            for index, decision in decisions.of(option.id):
                for value in decision.answers:
                    if value and value not in chosen and self._is_proven(index, value):
                        kept = usual.combination[position] if decision.tick else ()
                        combination = moved(usual.combination, position, (*kept, value))
                        trial = _asking(usual, combination, usual.point)
                        for variant in decisions.alike.get((option.id, value), [value]):
                            yield option, variant, trial

    def _is_proven(self, index: int, value: str) -> bool:
        if self._has_seen_all:
            return True
        with suppress(GaveUpError, OutOfBudgetError):
            return next(self.walk.combinations.matching({index: value}), None) is None
        return False

    def _dead_values(self, usual: Trial) -> Iterator[Dead]:
        for index, unseen in self._unseen.items() if self._has_seen_all else ():
            axis = self.runner.axes[index]
            for value in sorted(unseen):
                trial = _asking(usual, usual.combination, moved(usual.point, index, value))
                yield axis.subject, axis.module or value, trial

    def _refusal_by_a_table(self, trial: Trial) -> str | None:
        try:
            total_price(self.runner.again(trial))
        except CpqError as error:
            if any(fault.code == "unavailable" for fault in error.faults):
                return "A price table says that it cannot be made."
        return None

    def _rule_against(self, subject: Option | Variable, value: Value, trial: Trial) -> Rule | None:
        values = self.runner.again(trial).values
        for rule in sorted(self.model.rules, key=lambda rule: rule.action is Action.FORBID):
            is_aimed = rule.block_id == subject.id and (not rule.values or value in rule.values)
            if rule.action is Action.FORBID or (is_aimed and rule.action in _VERBS):
                with suppress(CpqError):
                    if drop_guard_digits(rule.when.evaluate(values)):
                        return rule
        return None


def _asking(usual: Trial, combination: Combination, point: Point) -> Trial:
    return replace(usual, combination=combination, point=point, hidden=frozenset())


def _label(subject: Option | Variable, value: Value) -> str:
    return (
        subject.label(str(value)) if isinstance(subject, Option) else subject.show(Decimal(value))
    )
