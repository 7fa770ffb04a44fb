"""Lists the combinations of options that the rules do not rule out, by backtracking."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import prod
from random import Random

from cpq.audit.budget import Budget
from cpq.audit.space.decisions import Combination, Decisions, Pins
from cpq.audit.space.pruning import Chosen, Constraint, constraints
from cpq.pricing.model.rules import Rule

_STEP = 0.02
"""What one decision costs, in calculations."""


class GaveUpError(Exception):
    """The search was stopped: there may be more combinations, but they are hard to find."""


class Combinations:
    def __init__(self, decisions: Decisions, rules: Sequence[Rule], budget: Budget) -> None:
        self.decisions = decisions
        self._budget = budget
        self._constraints = list(constraints(decisions, rules))
        self._touching: dict[int, list[Constraint]] = defaultdict(list)
        for constraint in self._constraints:
            for index in constraint.scope:
                self._touching[index].append(constraint)

    @property
    def at_least(self) -> int:
        """Return a lower bound on their number, if there are any: that of the unruled decisions."""
        free = (d for index, d in enumerate(self.decisions.all) if not self._touching[index])
        return prod(len(decision.answers) for decision in free)

    def every(self, most_steps: int) -> Iterator[Combination]:
        answers = [decision.answers for decision in self.decisions.all]
        return self._search(range(len(answers)), answers, most_steps)

    def matching(self, pins: Pins, random: Random | None = None) -> Iterator[Combination]:
        """Yield the combinations with these pins: nearest the defaults first, or at random."""
        answers = [list(decision.answers) for decision in self.decisions.all]
        if random:
            density = random.choice((0.1, 0.5, 0.5, 0.9))
            for decision, options in zip(self.decisions.all, answers, strict=True):
                if decision.tick is None:
                    random.shuffle(options)
                else:
                    options.sort(key=bool, reverse=random.random() < density)
        for index, answer in pins.items():
            answers[index] = [answer]
        most_steps = 2000 + 4 * sum(map(len, answers))
        for combination in self._search(self._nearest_first(pins), answers, most_steps):
            yield tuple(
                tuple(value for value in option.variants if value in chosen)
                if chosen[1:]
                else chosen
                for option, chosen in zip(self.decisions.options, combination, strict=True)
            )

    def _nearest_first(self, pins: Pins) -> list[int]:
        """Order the decisions: those that the pins constrain first, so a clash shows at once."""
        order, seen = list(pins), set(pins)
        used: set[Constraint] = set()
        for index in order:
            for constraint in self._touching[index]:
                if constraint not in used:
                    used.add(constraint)
                    order += sorted(constraint.scope - seen)
                    seen |= constraint.scope
        return order + [index for index in range(len(self.decisions.all)) if index not in seen]

    def _schedule(self, order: Sequence[int]) -> list[list[Constraint]]:
        """For each depth, the constraints that can be tested there."""
        depths = {index: depth for depth, index in enumerate(order)}
        due: list[list[Constraint]] = [[] for _ in order]
        for constraint in self._constraints if order else ():
            own = [depths[index] for index in constraint.scope] or [0]
            singles = [depths[i] for i in constraint.scope if not self.decisions.all[i].tick]
            first = max(singles, default=0) if constraint.is_final else max(own)
            for depth in own:
                if depth >= first:
                    due[depth].append(constraint)
        self._budget.spend(_STEP * (len(order) + len(self._constraints)))
        return due

    def _search(
        self, order: Sequence[int], answers: Sequence[Sequence[str | None]], most_steps: int
    ) -> Iterator[Combination]:
        choices: list[dict[str, int]] = [{} for _ in self.decisions.options]
        chosen: Chosen = {o.id: c for o, c in zip(self.decisions.options, choices, strict=True)}
        levels = [
            (chosen[self.decisions.all[index].option.id], answers[index], due)
            for index, due in zip(order, self._schedule(order), strict=True)
        ]
        tried = [0] * len(levels)
        depth = 0
        for step in range(most_steps):
            if step % 50 == 0:
                self._budget.spend(50 * _STEP)
            if depth < 0:
                return
            if depth == len(levels):
                yield tuple(map(tuple, choices))
                depth -= 1
                continue
            choice, options, due = levels[depth]
            count = tried[depth]
            if count:
                choice.pop(options[count - 1], None)
            if count == len(options):
                tried[depth] = 0
                depth -= 1
                continue
            tried[depth] = count + 1
            if (answer := options[count]) is not None:
                choice[answer] = 1
            for constraint in due:
                if constraint.is_broken(chosen):
                    break
            else:
                depth += 1
        raise GaveUpError
