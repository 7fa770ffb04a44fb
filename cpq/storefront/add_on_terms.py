"""Finds which plans each add-on comes with, and which other add-ons it needs or excludes.

They are worked out from what the rules do, not from how they are worded, so they follow any edit.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import localcontext
from itertools import combinations

from cpq.errors import CpqError
from cpq.formula.numbers import WIDE, drop_guard_digits
from cpq.formula.tokens import TokenType
from cpq.pricing.model.model import Model
from cpq.pricing.model.pricing_page import Page, Preset
from cpq.pricing.model.rules import Action, Rule

_MOST_ADD_ONS_IN_A_RULE = 8
_OTHER_PLANS = ""
"""Stands for all the plans that a rule does not name, as it cannot tell them apart."""

_Pick = tuple[str, frozenset[str]]
"""A plan and the add-ons ticked with it."""


@dataclass(slots=True)
class AddOnTerms:
    closed_plans: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    needs: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    excludes: defaultdict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    other_rules: list[Rule] = field(default_factory=list)
    """Those that say more than these terms can."""

    def plans_for(self, page: Page, add_on: str) -> list[str]:
        plans = page.plans.variants if page.plans else ()
        return [plan for plan in plans if plan not in self.closed_plans[add_on]]

    def allow(self, plan: str, ticked: frozenset[str]) -> bool:
        return not any(
            plan in self.closed_plans[one]
            or self.needs[one] - ticked
            or self.excludes[one] & ticked
            for one in ticked
        )

    def allow_preset(self, page: Page, preset: Preset) -> bool:
        plan, ticked = (
            preset.choices.get(o.id, {}) if o else {} for o in (page.plans, page.add_ons)
        )
        return self.allow(next(iter(plan), ""), frozenset(ticked))

    def add(self, other: "AddOnTerms") -> None:
        for name in ("closed_plans", "needs", "excludes"):
            for add_on, values in getattr(other, name).items():
                getattr(self, name)[add_on] |= values


def add_on_terms(model: Model, page: Page) -> AddOnTerms:
    terms = AddOnTerms()
    for rule in model.rules:
        try:
            with localcontext(WIDE):
                parts = list(_terms_of(rule, page))
        except CpqError:
            parts = [None]
        if None in parts:
            terms.other_rules.append(rule)
        for part in filter(None, parts):
            terms.add(part)
    return terms


def _terms_of(rule: Rule, page: Page) -> Iterator[AddOnTerms | None]:
    """The terms for each add-on that a rule restricts, or None where terms cannot express it."""
    plans, add_ons = page.plans, page.add_ons
    known = {option.id for option in (plans, add_ons) if option}
    if not add_ons or not known.issuperset(rule.reads) or rule.action is Action.ON_REQUEST:
        yield None
        return
    tokens = rule.when.program.tokens
    texts = {token.value for token in tokens if token.type is TokenType.STRING}
    named = {text for text in texts if text in add_ons.variants}
    is_forbid = rule.action is Action.FORBID
    counts = any(t.type is TokenType.FUNCTION and t.value == "COUNT" for t in tokens)
    if (
        counts
        or len(named) > _MOST_ADD_ONS_IN_A_RULE
        or not (is_forbid or rule.block_id == add_ons.id)
    ):
        yield None
        return

    def holds(plan: str, ticked: frozenset[str]) -> bool:
        values = {plans.id if plans else "": {plan: 1}, add_ons.id: dict.fromkeys(ticked, 1)}
        return bool(drop_guard_digits(rule.when.program.run(values)))

    all_plans = set(plans.variants if plans else ())
    tried = {_OTHER_PLANS, *(all_plans & texts)}
    for target in [None] if is_forbid else map(str, rule.values or add_ons.variants):
        involved = named if target is None else named | {target}
        verdicts = {
            (plan, ticked): not ((target is None or target in ticked) and holds(plan, ticked))
            for plan in tried
            for ticked in _subsets(involved)
        }
        terms = _fitted(involved, verdicts)
        for closed in terms.closed_plans.values() if terms else ():
            if _OTHER_PLANS in closed:
                closed |= all_plans - tried
        is_banned = terms and not plans and any(terms.closed_plans.values())
        yield None if is_banned else terms


def _subsets(values: set[str]) -> Iterator[frozenset[str]]:
    for size in range(len(values) + 1):
        yield from map(frozenset, combinations(values, size))


def _fitted(add_ons: set[str], verdicts: dict[_Pick, bool]) -> AddOnTerms | None:
    """The terms that allow just the picks that a rule allows, if there are such."""
    terms = AddOnTerms()
    plans = {plan for plan, _ in verdicts}
    for add_on in add_ons:
        picks = [pick for pick, is_allowed in verdicts.items() if is_allowed and add_on in pick[1]]
        terms.closed_plans[add_on] = plans - {plan for plan, _ in picks}
        for other in add_ons - {add_on} if picks else ():
            if all(other in ticked for _, ticked in picks):
                terms.needs[add_on].add(other)
            elif not any(other in ticked for _, ticked in picks):
                terms.excludes[add_on].add(other)
    return terms if all(terms.allow(*pick) == verdicts[pick] for pick in verdicts) else None
