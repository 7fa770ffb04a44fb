"""`fails`: a configuration that shoppers may choose and a formula cannot price."""

import re
from collections.abc import Iterator

from cpq.audit.detectors.below_zero import culprit
from cpq.audit.detectors.detector import Detector, Examples
from cpq.audit.findings import Code, Finding
from cpq.audit.walk.trial_runner import Outcome, Trial
from cpq.audit.walk.walk import Walk
from cpq.errors import Fault
from cpq.pricing.configuration import Configuration, resolve
from cpq.pricing.request import Request

_PLACE = re.compile(r'In (?:row \d+ of )?(the \w+ formula|[^"]*".*?"): ')


class Failures(Detector):
    def __init__(self, walk: Walk) -> None:
        super().__init__(walk)
        self._examples = Examples[tuple[object, ...]](self)
        self._faults: dict[tuple[object, ...], Fault] = {}
        walk.runner.watchers.append(self._see)

    def _see(self, trial: Trial, _configuration: Configuration) -> None:
        if trial.outcome is Outcome.FAILED:
            for fault in trial.faults:
                if fault.code != "no-price":
                    place = _PLACE.match(fault.message)
                    where = place[1] if place else fault.path
                    cause = fault.code, where, fault.facts.get("tokenIndex")
                    if self._examples.offer(cause, trial):
                        self._faults[cause] = fault

    def findings(self) -> Iterator[Finding]:
        for cause, trial in self._examples.items():
            fault = self._faults[cause]
            why, blamed = fault.message, list[str]()
            if fault.code == "negative-price":
                found = culprit(self.runner.again(trial))
                why, blamed = f"{why} {found.sentence}", list(found.block_ids)
            inputs = self.inputs_of(*blamed)
            message = f"There is no price for {self.described(trial, inputs)}. {why}"
            block_ids = [*blamed, *inputs, *self.unusual(trial)]
            yield Finding(Code.FAILS, [cause], message, self.runner.body(trial), block_ids)
        if not self.walk.valid:
            yield self._nothing_allowed()

    def _nothing_allowed(self) -> Finding:
        tried = "" if self.walk.has_every_step else " that was tried"
        faults = resolve(Request(self.model, {}, for_shopper=False)).faults
        why = f" The default one is refused: {faults[0].message}" if faults else ""
        message = f"No configuration{tried} can be bought.{why}"
        return Finding(Code.FAILS, ["nothing-allowed"], message, {})
