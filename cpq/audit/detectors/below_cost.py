"""`below-cost`: the price, net of tax, is less than the block that is named as the cost."""

from collections.abc import Iterator
from decimal import Decimal

from cpq.audit.detectors.detector import Detector, Examples
from cpq.audit.detectors.table_holes import Holes
from cpq.audit.findings import Code, Finding
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import money
from cpq.errors import CpqError, listed, quoted
from cpq.pricing.configuration import Configuration
from cpq.pricing.money.amounts import round_to_places
from cpq.pricing.outcomes import OnRequestError


class BelowCost(Detector):
    def __init__(self, walk: Walk, holes: Holes, cost_id: str) -> None:
        super().__init__(walk)
        self._holes = holes
        self._cost_id = cost_id
        self._cost = self.model.blocks.get(cost_id)
        self._unknown = Examples[str](self)
        self._worst: tuple[tuple[bool, Decimal], Trial, Decimal, Decimal] | None = None
        self._answers: set[tuple[int, str | None]] = set()
        """Those that any loss has. They name the finding, so that a new loss is not dismissed."""
        if self._cost and self._cost.enabled:
            walk.runner.watchers.append(self._see)

    def _see(self, trial: Trial, configuration: Configuration) -> None:
        if not trial.total or self._holes.explains(trial):
            return
        places = self.model.settings.decimal_places
        try:
            cost = round_to_places(configuration.values[self._cost_id], places)
        except OnRequestError:
            return
        except CpqError as error:
            self._unknown.offer(error.code, trial)
            return
        net = self.model.settings.tax.split(trial.total, places).net
        if net < cost:
            self._answers.update(enumerate(self.walk.decisions.answers(trial.combination)))
            rank = self.walk.is_in_price_range(trial), cost - net
            if self._worst is None or rank > self._worst[0]:
                self._worst = rank, trial, net, cost

    def findings(self) -> Iterator[Finding]:
        if self._cost is None or not self._cost.enabled:
            state = "no longer exists" if self._cost is None else "is switched off"
            message = f"The block named as the cost {state}, so no price was compared with it."
            yield Finding(Code.BELOW_COST, [self._cost_id], message, self.usual_body())
            return
        name, inputs = quoted(self._cost.name), self.inputs_of(self._cost_id)
        for code, trial in self._unknown.items():
            try:
                self.runner.again(trial).values[self._cost_id]
            except CpqError as error:
                message = f"The cost of {self.described(trial)} is not known. {error.message}"
                body = self.runner.body(trial)
                yield Finding(Code.BELOW_COST, [code], message, body, [self._cost_id, *inputs])
        if self._worst:
            _, trial, net, cost = self._worst
            before_tax = " before tax" if self.model.settings.tax.enabled else ""
            shared = list(self._shared_choices())
            inputs += [option_id for option_id, _ in shared]
            message = (
                f"The price is {money(self.model, net)}{before_tax} for "
                f"{self.described(trial, inputs)}, but {name} is {money(self.model, cost)}: "
                f"a loss of {money(self.model, cost - net)}."
            )
            if shared:
                message += f" Every loss that was found has {listed(w for _, w in shared)}."
            decisions = self.walk.decisions.all
            causes = [(decisions[i].option.id, answer) for i, answer in self._answers if answer]
            block_ids = [self._cost_id, *inputs, *self.unusual(trial)]
            body = self.runner.body(trial)
            yield Finding(Code.BELOW_COST, [self._cost_id, *causes], message, body, block_ids)

    def _shared_choices(self) -> Iterator[tuple[str, str]]:
        """Yield each option of which only some variants make a loss: its id, and those."""
        decisions = self.walk.decisions
        for index, decision in enumerate(decisions.all):
            option = decision.option
            lost = [answer for answer in decision.answers if (index, answer) in self._answers]
            if len(lost) == len(decision.answers):
                continue
            if decision.tick:
                yield option.id, f"{'' if lost[0] else 'no '}{option.label(decision.tick)}"
            elif None not in lost:
                values = (v for a in lost if a for v in decisions.alike.get((option.id, a), [a]))
                labels = listed((quoted(option.label(value)) for value in values), "or")
                yield option.id, f"{option.name} {labels}"
