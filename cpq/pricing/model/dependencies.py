"""Sorts options and blocks into the order in which their values can be worked out."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from cpq.pricing.blocks.block import Block
from cpq.pricing.model.options import Option
from cpq.pricing.model.rules import Action, Rule

MAX_COMPUTED_CHAIN = 100
_MAX_LAZY_DEPTH = 3


class CircleError(Exception):
    def __init__(self, ids: Sequence[str]) -> None:
        self.ids = ids
        """Each depends on the next, and the last is the first again."""


class ChainTooLongError(Exception):
    def __init__(self, variable_id: str) -> None:
        self.variable_id = variable_id


@dataclass(frozen=True, slots=True)
class Step:
    """One option or block to resolve, with the rules that can be decided by then."""

    subject: Option | Block
    hide_rules: tuple[Rule, ...]
    disable_rules: tuple[Rule, ...]


@dataclass(frozen=True, slots=True)
class Plan:
    steps: tuple[Step, ...]
    secret_ids: frozenset[str]
    """The private variables, and every block computed from one."""


def plan(options: Mapping[str, Option], blocks: Mapping[str, Block], rules: Sequence[Rule]) -> Plan:
    subjects: dict[str, Option | Block] = {**options, **blocks}
    hiding, disabling = _by_block(rules, Action.HIDE), _by_block(rules, Action.DISABLE)
    needs = {
        key: [*(blocks[key].reads if key in blocks else ()), *_reads(hiding[key])]
        for key in subjects
    }
    order = _order(needs, {key: _reads(disabling[key]) for key in subjects})
    ordered_blocks = [blocks[key] for key in order if key in blocks]
    _check_chains(ordered_blocks)
    lazy = _lazy_ids(ordered_blocks)
    rank = {key: index for index, key in enumerate(order)}
    steps = [
        Step(
            subjects[key],
            tuple(hiding[key]),
            tuple(r for r in disabling[key] if all(rank[read] < rank[key] for read in r.reads)),
        )
        for key in order
        if key not in lazy
    ]
    return Plan(tuple(steps), _secret_ids(ordered_blocks))


def _by_block(rules: Sequence[Rule], action: Action) -> dict[str | None, list[Rule]]:
    grouped = defaultdict(list)
    for rule in rules:
        if rule.action is action:
            grouped[rule.block_id].append(rule)
    return grouped


def _reads(rules: Sequence[Rule]) -> list[str]:
    return [key for rule in rules for key in rule.reads]


def _order(needs: Mapping[str, list[str]], prefers: Mapping[str, list[str]]) -> list[str]:
    """Everything after what it needs and, unless that makes a circle, after those it prefers."""
    sorter = TopologicalSorter(needs)
    try:
        sorter.prepare()
    except CycleError as error:
        raise CircleError(error.args[1][::-1]) from None
    written = {key: index for index, key in enumerate(needs)}
    unmet = {key: set(earlier) - {key} for key, earlier in prefers.items()}
    done: dict[str, None] = {}
    ready: list[str] = []
    while sorter.is_active():
        ready = sorted([*ready, *sorter.get_ready()], key=written.__getitem__)
        # Where disable rules form a circle, the block written first keeps its default.
        batch = [key for key in ready if unmet[key] <= done.keys()] or ready[:1]
        done |= dict.fromkeys(batch)
        sorter.done(*batch)
        ready = [key for key in ready if key not in done]
    return list(done)


def _check_chains(ordered: Sequence[Block]) -> None:
    lengths: dict[str, int] = {}
    for block in ordered:
        is_computed = not block.is_amount and bool(block.formulas)
        lengths[block.id] = is_computed + max((lengths.get(k, 0) for k in block.reads), default=0)
        if lengths[block.id] > MAX_COMPUTED_CHAIN:
            raise ChainTooLongError(block.id)


def _lazy_ids(ordered: Sequence[Block]) -> set[str]:
    """The blocks that wait until they are asked for.

    Every few links of a long chain one does not, which keeps Python's stack shallow.
    """
    depths: dict[str, int] = {}
    for block in ordered:
        depth = 1 + max((depths.get(key, 0) for key in block.reads), default=0)
        if block.is_amount and depth <= _MAX_LAZY_DEPTH:
            depths[block.id] = depth
    return set(depths)


def _secret_ids(ordered: Sequence[Block]) -> frozenset[str]:
    secret: set[str] = set()
    for block in ordered:
        if block.private or not secret.isdisjoint(block.reads):
            secret.add(block.id)
    return frozenset(secret)
