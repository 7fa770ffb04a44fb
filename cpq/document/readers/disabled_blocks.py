"""A disabled block is worth 0, which as a factor would wipe out a price."""

from collections.abc import Mapping, Sequence

from cpq.document.readers.context import Context
from cpq.errors import quoted
from cpq.formula.tree import Node
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.evaluation import Block

_FIRST_FACTOR = {"*": 0, "/": 1, "%": 1, "MOD": 1}


def refuse_disabled_factors(context: Context, blocks: Mapping[str, Block]) -> None:
    zeroed = _zeroed(blocks)
    for path, formula in context.formulas if zeroed else ():
        for node in formula.program.tree.nodes:
            for factor in map(_without_wrapping, _factors(node)):
                if factor.symbol and factor.symbol.id in zeroed:
                    block = blocks[factor.symbol.id]
                    state = "has only disabled members" if block.enabled else "is disabled"
                    message = (
                        f"{quoted(block.name)} {state} and so worth 0, but {formula.place} "
                        "multiplies or divides by it. Enable it, or take it out of the formula."
                    )
                    context.add(factor.error("disabled-factor", message).as_fault(path))


def _zeroed(blocks: Mapping[str, Block]) -> set[str]:
    zeroed = {b.id for b in blocks.values() if not b.enabled and not isinstance(b, Variable)}
    pending = list(zeroed)
    while pending:
        group_id = blocks[pending.pop()].group_id
        if group_id and group_id not in zeroed and zeroed.issuperset(blocks[group_id].reads):
            zeroed.add(group_id)
            pending.append(group_id)
    return zeroed


def _factors(node: Node) -> Sequence[Node]:
    first = _FIRST_FACTOR.get(node.operation.name) if node.operation else None
    return () if first is None else node.arguments[first:]


def _without_wrapping(node: Node) -> Node:
    """Look through a sign, or a function of one value, which all keep 0 at 0."""
    while node.operation and len(node.arguments) == 1 and node.operation.carries != 0:
        node = node.arguments[0]
    return node
