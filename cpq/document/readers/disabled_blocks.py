"""Refuses a formula that multiplies or divides by a disabled block, which is worth 0."""

from collections.abc import Mapping, Sequence

from cpq.document.readers.context import Context
from cpq.errors import quoted
from cpq.formula.operations import Form
from cpq.formula.tree import Node
from cpq.pricing.blocks.block import Block
from cpq.pricing.model.dependencies import Plan

_FIRST_FACTOR = {"*": 0, "/": 1, "%": 1, "MOD": 1}


def refuse_disabled_factors(context: Context, blocks: Mapping[str, Block], plan: Plan) -> None:
    causes = _zeroed_blocks(blocks)
    if not causes:
        return
    for block in filter(None, (blocks.get(step.subject.id) for step in plan.steps)):
        for formula in block.formulas if block.enabled and not block.is_amount else ():
            if leaf := _zeroed_leaf(formula.program.tree.root, causes):
                causes[block.id] = leaf[1]
    for path, formula in context.formulas:
        factors = (factor for node in formula.program.tree.nodes for factor in _factors(node))
        if leaf := next(filter(None, (_zeroed_leaf(factor, causes) for factor in factors)), None):
            node, block = leaf
            message = (
                f"{quoted(block.name)} is disabled and so worth 0, but {formula.place} "
                "multiplies or divides by it. Enable it, or take it out of the formula."
            )
            context.add(node.error("disabled-factor", message).as_fault(path))


def _zeroed_blocks(blocks: Mapping[str, Block]) -> dict[str, Block]:
    """By id, what is worth 0 because of a disabled block, and that block."""
    causes = {b.id: b for b in blocks.values() if not b.enabled and b.is_amount}
    pending = list(causes)
    while pending:
        member = blocks[pending.pop()]
        group_id = member.group_id
        if group_id and group_id not in causes and causes.keys() >= set(blocks[group_id].reads):
            causes[group_id] = causes[member.id]
            pending.append(group_id)
    return causes


def _factors(node: Node) -> Sequence[Node]:
    first = _FIRST_FACTOR.get(node.operation.name) if node.operation else None
    return () if first is None else node.arguments[first:]


def _zeroed_leaf(top: Node, causes: Mapping[str, Block]) -> tuple[Node, Block] | None:
    for node in top.walk(_passing_zero_on):
        if node.symbol and node.symbol.id in causes:
            return node, causes[node.symbol.id]
    return None


def _passing_zero_on(node: Node) -> Sequence[Node]:
    """The arguments that make a node 0 by being 0. A product's are checked in their own right."""
    operation = node.operation
    if operation is None or operation.carries == 0:
        return ()
    if operation.form is Form.BRANCH:
        return node.arguments[1:]
    return node.arguments[:1] if operation.carries == 1 or len(node.arguments) == 1 else ()
