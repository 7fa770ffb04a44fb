"""Resolves a request to a configuration: fills in defaults, applies rules, checks the values."""

from collections import defaultdict
from collections.abc import Mapping, Set
from contextlib import suppress
from decimal import Decimal
from typing import Annotated, Any, TypedDict

from cpq.errors import CpqError, Facts, Fault, listed
from cpq.formula.numbers import as_result, drop_guard_digits
from cpq.formula.scope import Kind
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.evaluation import Evaluation, PlacedFormula
from cpq.pricing.model.dependencies import Step
from cpq.pricing.model.options import SELECTION_MAPS, Choice, Option
from cpq.pricing.model.rules import Action, Rule
from cpq.pricing.outcomes import WITHHELD, OnRequestError, UndecidedError
from cpq.pricing.request import Request
from cpq.records import any_of, described_as, named

Value = str | Decimal
Selections = Annotated[dict[str, dict[str, Any]], described_as("Selections")]
"""What is chosen, by the name of its type's map and then by the option's id."""
_SETTABLE = (Option, Variable)
_RESTRICTING = (Action.HIDE, Action.DISABLE)


@named("Configuration")
class ConfigurationJson(TypedDict):
    """The selections and variables as resolved, in the shape of a request."""

    selections: Selections
    variables: dict[str, Annotated[Any, any_of("number", "boolean", "string")]]


class Restriction(TypedDict):
    """A hide or disable rule that is in force. With no `values`, it is about the whole block."""

    blockId: str
    values: list[Annotated[Any, any_of("string", "number")]] | None
    ruleId: str
    message: str | None


class Availability(TypedDict):
    hidden: list[Restriction]
    disabled: list[Restriction]


def resolve(request: Request) -> "Configuration":
    # A disable rule may depend on the very block it disables. A default that turns out to be
    # disabled is then passed over in another round; as none is taken back, the rounds end.
    passed_over: dict[str, set[Value]] = defaultdict(set)
    while (configuration := Configuration(request, passed_over)).disabled_defaults:
        for block_id, value in configuration.disabled_defaults:
            passed_over[block_id].add(value)
    return configuration


class Configuration:
    """The value of every option and variable for one request, with any faults and warnings."""

    def __init__(self, request: Request, passed_over: Mapping[str, set[Value]]) -> None:
        self.request = request
        self.model = model = request.model
        period_key = request.period.key if request.period else ""
        self.values = Evaluation(
            model.blocks, model.plan.secret_ids, request.undeclared, request.for_shopper, period_key
        )
        self.faults = list(request.faults)
        self.warnings = list(request.warnings)
        self.on_request: OnRequestError | None = None
        self.disabled_defaults: list[tuple[str, Value]] = []
        self._passed_over = passed_over
        self._verdicts: dict[str, bool | None] = {}
        self._defaulted: set[str] = set()
        self._hidden: set[str] = set()

        for step in model.plan.steps:
            self._resolve(step)
        for rule in model.rules:
            try:  # as `suppress` would take longer than most rules do
                if self._holds(rule):
                    self._enforce(rule)
            except UndecidedError:
                continue

    @property
    def hidden(self) -> Set[str]:
        """The ids of the options and variables that are hidden altogether."""
        return self._hidden

    def to_json(self) -> ConfigurationJson:
        selections: Selections = {name: {} for name in SELECTION_MAPS.values()}
        for option in self.model.options.values():
            if option.id in self.values and option.id not in self._hidden:
                chosen = option.as_sent(self.values[option.id])
                if chosen is not None:
                    selections[SELECTION_MAPS[option.type]][option.id] = chosen
        variables = {
            variable.key: variable.as_sent(self.values[variable.id])
            for variable in self.model.variables
            if variable.id in self.values and not self._is_secret(variable.id)
        }
        return {"selections": selections, "variables": variables}

    def availability(self) -> Availability:
        in_force: Availability = {"hidden": [], "disabled": []}
        for rule in self.model.rules:
            is_in_force = self._verdicts.get(rule.id) and rule.action in _RESTRICTING
            if is_in_force and rule.block_id and not self._is_secret(rule.block_id):
                option = self.model.options.get(rule.block_id)
                private = option.private_values if option and self.request.for_shopper else ()
                values = [value for value in rule.values if value not in private]
                if rule.values and not values:
                    continue
                in_force["hidden" if rule.action is Action.HIDE else "disabled"].append(
                    {
                        "blockId": rule.block_id,
                        "values": values or None,
                        "ruleId": rule.id,
                        "message": rule.message,
                    }
                )
        return in_force

    def _is_secret(self, block_id: str | None) -> bool:
        return self.request.for_shopper and block_id in self.model.plan.secret_ids

    def _report(self, *faults: Fault) -> None:
        for fault in faults:
            shown = WITHHELD if self._is_secret(fault.facts.get("blockId")) else fault
            if shown not in self.faults[-100:]:
                self.faults.append(shown)

    def _note(self, outcome: CpqError) -> UndecidedError:
        """Record why a value is missing, so that what depends on it need not say so again."""
        if isinstance(outcome, OnRequestError):
            self.on_request = self.on_request or outcome
        self._report(*outcome.faults)
        return UndecidedError()

    def _holds(self, rule: Rule) -> bool:
        if rule.id not in self._verdicts:
            try:
                self._verdicts[rule.id] = bool(drop_guard_digits(rule.when.evaluate(self.values)))
            except CpqError as outcome:
                self._verdicts[rule.id] = None
                self._note(outcome)
        verdict = self._verdicts[rule.id]
        if verdict is None:
            raise UndecidedError
        return verdict

    def _resolve(self, step: Step) -> None:
        subject = step.subject
        if not isinstance(subject, _SETTABLE):
            with suppress(CpqError):  # kept by the evaluation, for whoever asks for the block
                self.values[subject.id]
            return
        try:
            hidden: set[Value] = set()
            for rule in step.hide_rules:
                if self._holds(rule):
                    hidden.update(rule.values)
                    if not rule.values:
                        self._hidden.add(subject.id)
            if isinstance(subject, Option):
                self.values[subject.id] = self._choose(subject, hidden, step)
            else:
                self._assign(subject, hidden, step)
        except CpqError as outcome:
            self.values.failures[subject.id] = self._note(outcome)

    def _unavailable(self, step: Step, hidden: set[Value]) -> set[Value]:
        """Note that a block takes its default, and return the values that the default must skip."""
        self._defaulted.add(step.subject.id)
        if not step.disable_rules and not self._passed_over:
            return hidden
        disabled = {value for r in step.disable_rules if self._holds(r) for value in r.values}
        return hidden | disabled | self._passed_over.get(step.subject.id, set())

    def _drop(self, subject: Option | Variable, what: str, why: str = "hidden") -> None:
        message = f"{what} is {why} here, so what was sent for it was dropped."
        self.warnings.append(subject.fault("dropped", message))

    def _choose(self, option: Option, hidden: set[Value], step: Step) -> Choice:
        sent = self.request.sent.get(option.id)
        if option.id in self._hidden:
            if sent not in (None, "", [], {}):
                self._drop(option, option.name)
            return {}
        offer = option.for_shoppers if self.request.for_shopper else option
        choice = None if sent is None else offer.read(sent, hidden)
        if choice and (dropped := [value for value in choice if value in hidden]):
            self._drop(option, f"{option.name}: {listed(map(option.label, dropped))}")
            choice = {value: count for value, count in choice.items() if value not in hidden}
        if choice is None or (not choice and option.type.kind is Kind.ONE_CHOICE):
            choice = offer.fallback(self._unavailable(step, hidden))
        if option.required and not choice:
            verb = "Fill in" if option.type.kind is Kind.TEXT else "Choose"
            self._report(option.fault("required", f"{verb} {option.name}: it is required."))
        elif not choice and option.variants and option.type.kind is Kind.ONE_CHOICE:
            # Unlike a hidden option, it was meant to be chosen, so its tables must not be free.
            message = f"No {option.name} is available with the other choices."
            self._report(option.fault("nothing-on-offer", message))
        return choice

    def _assign(self, variable: Variable, hidden: set[Value], step: Step) -> None:
        sent = self.request.sent.get(variable.id)
        if not variable.enabled or variable.id in self._hidden:
            fixed = variable.hidden_value if variable.enabled else None
            fixed = variable.default if fixed is None else fixed
            if sent is not None:
                self._drop(variable, variable.name, "hidden" if variable.enabled else "not in use")
                sent = None
            if fixed is not None:
                self.values[variable.id] = fixed
                return
        if variable.formula:
            self._compute(variable, variable.formula, sent)
            return
        value = None if sent is None else variable.read(sent)
        if value is not None and value in hidden:
            self._drop(variable, f"{variable.name}: {variable.show(value)}")
            value = None
        if value is None:
            value = variable.fallback(self._unavailable(step, hidden))
        elif fault := variable.check(value):
            self._report(fault)
        self.values[variable.id] = value

    def _compute(self, variable: Variable, formula: PlacedFormula, sent: object) -> None:
        is_limited = variable.id not in self._hidden and (
            variable.minimum is not None or variable.maximum is not None
        )
        value = None
        try:
            self.values[variable.id] = value = formula.evaluate(self.values)
        except CpqError as outcome:
            # It fails only what needs it, as a branch that is not taken would.
            self.values.failures[variable.id] = self._note(outcome) if is_limited else outcome
        # A reply's configuration can be sent back whole, so its own value is let through.
        if sent is not None and (value is None or variable.read(sent) != as_result(value)):
            message = f"{variable.name} is computed, so it cannot be sent."
            self._report(variable.fault("computed", message))
        if value is not None and is_limited and (fault := variable.check(value)):
            self._report(fault)

    def _enforce(self, rule: Rule) -> None:
        subject = self._subject_of(rule)
        if rule.action is Action.ON_REQUEST:
            label = OnRequestError(rule.message)
            # The smallest label wins, so that the order of the rules does not matter.
            self.on_request = min(label, self.on_request or label, key=lambda one: one.message)
        elif rule.action is Action.FORBID:
            message = rule.message or "This combination is not available."
            is_shown = subject and not self._is_secret(subject.id)
            facts: Facts = {"ruleMessage": rule.message}
            fault = subject.fault("forbidden", message, **facts) if subject and is_shown else None
            self._report(fault or Fault("forbidden", "selections", message, facts))
        elif rule.action is Action.DISABLE and subject and subject.id not in self._hidden:
            self._refuse_disabled(rule, subject)

    def _subject_of(self, rule: Rule) -> Option | Variable | None:
        key = rule.block_id or ""
        subject = self.model.options.get(key) or self.model.blocks.get(key)
        return subject if isinstance(subject, _SETTABLE) else None

    def _refuse_disabled(self, rule: Rule, subject: Option | Variable) -> None:
        if subject.id not in self.values or (isinstance(subject, Variable) and not subject.enabled):
            return
        current = self.values[subject.id]
        for value in current if isinstance(subject, Option) else [current]:
            if value not in rule.values:
                continue
            if subject.id in self._defaulted:
                self.disabled_defaults.append((subject.id, value))
                continue
            label = subject.label(value) if isinstance(subject, Option) else subject.show(value)
            message = f"{subject.name}: {label} cannot be chosen. {rule.message or ''}"
            facts: Facts = {"label": label, "ruleMessage": rule.message}
            self._report(subject.fault("disabled", message.strip(), **facts))
