"""`hidden-price`: a rule hides the option that keys the main price, which is then not charged."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from cpq.audit.detectors.detector import Detector, Examples
from cpq.audit.detectors.hiding_rules import hidings
from cpq.audit.detectors.main_price import ShownComparison
from cpq.audit.findings import Code, Finding
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import money
from cpq.errors import quoted
from cpq.formula.scope import Kind
from cpq.pricing.configuration import Configuration
from cpq.pricing.model.rules import Action

_LARGE_SHARE = Decimal(1) / 3
_HALF = Decimal("0.5")
_NEARLY_ALL = Decimal("0.75")
_MOST_CASES = 200


class Case(NamedTuple):
    block_id: str
    option_id: str
    rule_id: str
    hidden_ids: frozenset[str]
    """Of all the options that key a block and are hidden along with it."""


class HiddenPrices(Detector):
    def __init__(self, walk: Walk) -> None:
        super().__init__(walk)
        aimed_at = {rule.block_id for rule in self.model.rules if rule.action is Action.HIDE}
        hideable = {
            key
            for key, option in self.model.options.items()
            if key in aimed_at and option.variants and option.type.kind is not Kind.TEXT
        }
        prices = (*walk.outline.other_blocks, *walk.outline.tables)
        keys = {block.id: set(block.keys) for block in prices}
        self._keys = {key: ids & hideable for key, ids in keys.items() if ids & hideable}
        """By block id, the options that key it and that a rule may hide."""
        self._option_ids = sorted(set[str]().union(*self._keys.values()))
        self._seen_hidden: set[frozenset[str]] = set()
        self._examples = Examples[Case](self)
        if self._keys:
            walk.runner.watchers.append(self._see)

    def _see(self, trial: Trial, configuration: Configuration) -> None:
        if not trial.total:  # a price of 0 is a finding of its own
            return
        found = list(hidings(configuration, self._option_ids))
        hidden_ids = frozenset(option.id for option, _ in found)
        self._seen_hidden.add(hidden_ids)
        for option, rule in found:
            for block_id, keys in self._keys.items():
                if option.id in keys and block_id in configuration.values:
                    self._examples.offer(Case(block_id, option.id, rule.id, hidden_ids), trial)

    def findings(self) -> Iterator[Finding]:
        told = set[tuple[str, ...]]()
        cases = sorted(self._examples, key=lambda case: self.oddness(self._examples[case]))
        for case in cases[:_MOST_CASES]:
            if case[:3] not in told and not self._is_replaced(case) and self._is_main(case):
                told.add(case[:3])
                yield self._finding(case)

    def _is_replaced(self, case: Case) -> bool:
        """Whether a block on as many sizes takes over, as slats do for fabric on another blind."""
        own = self._keys[case.block_id]
        return any(
            keys.isdisjoint(case.hidden_ids)
            and not any(hidden.isdisjoint(own | keys) for hidden in self._seen_hidden)
            and self._size_count(other) >= self._size_count(case.block_id)
            for other, keys in self._keys.items()
        )

    def _size_count(self, block_id: str) -> int:
        return sum(key in self.model.blocks for key in self.inputs_of(block_id))

    def _is_main(self, case: Case) -> bool:
        block_id, trial = case.block_id, self._examples[case]
        hidden = [self.model.options[key] for key in sorted(self._keys[block_id] & case.hidden_ids)]
        what_if = ShownComparison(self.runner.again(trial), hidden, self.runner.axes)
        shares = what_if.shares()
        if max(shares, default=0) <= 0:
            return False
        if what_if.leaves_only_a_minimum(block_id):
            return True
        if max(shares) > _LARGE_SHARE and what_if.leaves_unpriced(block_id):
            return True
        # One that may be left empty is an extra, however dear.
        must_choose = (o.type.kind is Kind.ONE_CHOICE or o.required or o.default for o in hidden)
        most_sizes = max([1, *map(self._size_count, trial.rows)])
        is_largest_grid = self._size_count(block_id) >= most_sizes
        return any(must_choose) and min(shares) > (_HALF if is_largest_grid else _NEARLY_ALL)

    def _finding(self, case: Case) -> Finding:
        trial = self._examples[case]
        assert trial.total is not None
        (hiding,) = hidings(self.runner.again(trial), [case.option_id])
        inputs = self.inputs_of(*hiding.rule.reads)
        message = (
            f"{hiding.in_words}, so {quoted(self.model.name_of(case.block_id))}, which is keyed by "
            f"it, is worth 0. The price is then only {money(self.model, trial.total)} for "
            f"{self.described(trial, inputs)}. Hide only some choices, or refuse that instead."
        )
        # Not the rule's id, which a file need not give, nor its text, which a rename changes.
        nodes = hiding.rule.when.program.tree.nodes
        condition = tuple(node.symbol.id if node.symbol else node.token.value for node in nodes)
        causes = [(case.block_id, case.option_id, condition)]
        block_ids = [case.block_id, case.option_id, *inputs]
        return Finding(Code.HIDDEN_PRICE, causes, message, self.runner.body(trial), block_ids)
