"""Turns the rules into tests on a half-made combination, so that dead ends are left early.

A test runs the rule's own condition, and only ever saves work: the calculation still has the last
word on each combination. Rules that depend on a number are left to it altogether.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from cpq.audit.space.decisions import Decisions
from cpq.audit.space.outline import option_test
from cpq.errors import CpqError
from cpq.formula.numbers import drop_guard_digits
from cpq.formula.tree import Node
from cpq.pricing.model.rules import Action, Rule

Chosen = dict[Any, Any]
"""By option id, what is chosen so far."""


@dataclass(frozen=True, slots=True, eq=False)
class Constraint:
    scope: frozenset[int]
    """The decisions that it depends on."""
    is_broken: Callable[[Chosen], bool]
    is_final: bool = False
    """Once broken it stays so, whatever else is ticked: "choose three at most"."""


def constraints(decisions: Decisions, rules: Sequence[Rule]) -> Iterator[Constraint]:
    scopes = {rule.id: _scope(decisions, rule) for rule in rules}
    for rule in rules:
        scope = scopes[rule.id]
        if scope is None or rule.action is Action.ON_REQUEST:
            continue
        is_final = _trend(decisions, rule.when.program.tree.nodes) in (0, 1)
        if rule.action is Action.FORBID:
            yield Constraint(scope, partial(_holds, rule, False), is_final)
            continue
        values = set(rule.values)
        for index, decision in decisions.of(rule.block_id):
            barred = {a for a in decision.answers if a is not None and (not values or a in values)}
            if barred:
                yield Constraint(scope | {index}, partial(_is_barred, rule, barred), is_final)
    for index, decision in enumerate(decisions.all):
        if decision.tick is None and decision.answers[0] and None in decision.answers:
            hiding = decisions.hiding[decision.option.id]
            known = [scope for rule in hiding if (scope := scopes[rule.id]) is not None]
            if len(known) == len(hiding):
                is_broken = partial(_is_shown_but_empty, decision.option.id, hiding)
                yield Constraint(frozenset({index}).union(*known), is_broken)


def _holds(rule: Rule, if_it_fails: bool, chosen: Chosen) -> bool:
    try:
        return bool(drop_guard_digits(rule.when.program.run(chosen)))
    except CpqError:
        return if_it_fails


def _is_barred(rule: Rule, barred: set[str], chosen: Chosen) -> bool:
    return not barred.isdisjoint(chosen[rule.block_id]) and _holds(rule, False, chosen)


def _is_shown_but_empty(option_id: str, hiding: Sequence[Rule], chosen: Chosen) -> bool:
    return not chosen[option_id] and not any(_holds(rule, True, chosen) for rule in hiding)


def _scope(decisions: Decisions, rule: Rule) -> frozenset[int] | None:
    """Return the indexes of the decisions that a rule reads; None if it reads more than those."""
    if not all(decisions.of(block_id) for block_id in rule.reads):
        return None
    scope: set[int] = set()
    for option_id, value in filter(None, map(option_test, rule.when.program.tree.nodes)):
        scope |= {i for i, d in decisions.of(option_id) if not value or d.tick in (None, value)}
    return frozenset(scope)


def _trend(decisions: Decisions, nodes: Sequence[Node]) -> int | None:
    """What one more tick can do to a condition: raise it (1), lower it (-1), nothing, or either."""
    trends: dict[Node, int | None] = {}
    for node in nodes:
        below = [trends[argument] for argument in node.arguments]
        if test := option_test(node):
            trends[node] = int(any(decision.tick for _, decision in decisions.of(test[0])))
        elif all(trend == 0 for trend in below):
            trends[node] = 0
        else:
            signs = _signs(node)
            moves = {t if t is None else t * sign for t, sign in zip(below, signs, strict=False)}
            moves -= {0}
            trends[node] = moves.pop() if signs and len(moves) == 1 else None
    return trends[nodes[-1]] if _is_never_negative(nodes[-1]) else None


def _signs(node: Node) -> Sequence[int]:
    """Say for each argument whether the result rises or falls with it; empty if that is unknown."""
    name = node.operation.name if node.operation else ""
    if name in ("&&", "||", "AND", "OR", "!", "NOT"):
        if not all(map(_is_never_negative, node.arguments)):
            return ()
        return [-1 if name in ("!", "NOT") else 1] * len(node.arguments)
    if name in ("+", "SUM"):
        return [1] * len(node.arguments)
    return {">": (1, -1), ">=": (1, -1), "<": (-1, 1), "<=": (-1, 1)}.get(name, ())


def _is_never_negative(node: Node) -> bool:
    """Whether a node is never below 0. Only then is rising going from false to true."""
    return bool(option_test(node)) or (node.operation is not None and node.operation.carries == 0)
