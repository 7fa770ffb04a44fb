"""The base class of detectors, and the examples that their findings show."""

from collections.abc import Hashable, Iterable, Iterator
from typing import TypeVar

from cpq.audit.findings import Finding
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import in_words
from cpq.errors import listed
from cpq.exact_json import Json

Cause = TypeVar("Cause", bound=Hashable)


class Detector:
    """Finds one kind of fault: it adds its watchers before the walk, and is asked afterwards."""

    def __init__(self, walk: Walk) -> None:
        self.walk = walk
        self.model = walk.model
        self.runner = walk.runner

    def findings(self) -> Iterator[Finding]:
        raise NotImplementedError

    def caveats(self) -> Iterable[str]:
        """Return what it saw and let pass, for the report's coverage."""
        return ()

    def unusual(self, trial: Trial) -> list[str]:
        """The ids of the options and variables that are not at their defaults."""
        decisions = self.walk.decisions
        answers = zip(decisions.all, decisions.answers(trial.combination), strict=True)
        values = zip(self.runner.axes, trial.point, strict=True)
        return [
            *(decision.option.id for decision, answer in answers if answer != decision.answers[0]),
            *(axis.subject.id for axis, value in values if value != axis.base),
        ]

    def oddness(self, trial: Trial) -> int:
        return len(self.unusual(trial)) + (trial.period is not self.runner.periods[0])

    def described(self, trial: Trial, also: Iterable[str] = ()) -> str:
        """Describe how a trial differs from the defaults, and what it has in these blocks."""
        words = in_words(self.runner.again(trial), {*self.unusual(trial), *also})
        return listed(words) or "the default configuration"

    def usual_body(self) -> Json:
        """The example for a finding that holds everywhere."""
        return self.runner.body(self.walk.first) if self.walk.first else {}

    def inputs_of(self, *block_ids: str) -> list[str]:
        """The ids of the options and variables that these blocks depend on."""
        found = {key for key, _ in self.walk.outline.inputs(block_ids)}
        return [key for key in (*self.model.options, *self.model.blocks) if key in found]


class Examples(dict[Cause, Trial]):
    """Keeps, for each cause, the trial nearest to the defaults that shows it."""

    def __init__(self, detector: Detector) -> None:
        self._detector = detector
        self._oddness: dict[Cause, int] = {}

    def offer(self, cause: Cause, trial: Trial) -> bool:
        """Keep the trial if it is the plainest for its cause so far, and say whether it was."""
        oddness = self._detector.oddness(trial)
        if oddness >= self._oddness.get(cause, oddness + 1):
            return False
        self[cause], self._oddness[cause] = trial, oddness
        return True
