"""Orders the blocks for evaluation, or reports the circular reference that prevents it."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from cpq.document.readers.context import Context
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.pricing.blocks.block import Block
from cpq.pricing.model import dependencies
from cpq.pricing.model.dependencies import Plan
from cpq.pricing.model.rules import Action, Rule


def read_plan(context: Context, blocks: Mapping[str, Block], rules: Sequence[Rule]) -> Plan:
    paths = {block["id"]: path for path, block in context.blocks}
    try:
        return dependencies.plan(context.options, blocks, rules)
    except dependencies.ChainTooLongError as error:
        message = (
            f"{quoted(blocks[error.variable_id].name)} ends a chain of more than "
            f"{dependencies.MAX_COMPUTED_CHAIN} variables that are computed from each other."
        )
        fault = Fault("too-deep", f"{paths[error.variable_id]}.variableFormula", message)
    except dependencies.CircleError as error:
        names = [quoted((context.options.get(key) or blocks[key]).name) for key in error.ids]
        shown = " -> ".join(names if len(names) <= 10 else [*names[:8], "...", names[-1]])
        fault = _circle(context, error.ids, f"These depend on each other in a circle: {shown}.")
    raise InvalidInputError(fault)


def _circle(context: Context, ids: Sequence[str], message: str) -> Fault:
    """Point at a token that closes the circle or, where no formula is in it, at a group."""
    needs = dict(pairwise(ids))
    paths = {block["id"]: path for path, block in context.blocks}
    owners = {path: block_id for block_id, path in paths.items()}
    for path, rule in context.rules:
        if rule["action"] == Action.HIDE:
            owners[path] = rule["blockId"]
    for path, formula in reversed(context.formulas):
        needed = needs.get(owners.get(path.partition(".")[0], ""))
        for node in formula.program.tree.nodes:
            if node.symbol and node.symbol.id == needed:
                return node.error("circular-reference", message).as_fault(path)
    return Fault("circular-reference", f"{paths[ids[0]]}.groupId", message)
