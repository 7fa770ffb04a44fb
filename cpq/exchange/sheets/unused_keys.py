"""Leaves out the keys of a new table that tell no prices apart, such as a Region that is all *."""

from cpq.exchange.sheets.entries import Entry, Span, Written
from cpq.exchange.sheets.import_context import ImportContext
from cpq.exchange.sheets.keys import Key, is_wildcard
from cpq.exchange.sheets.target import Target


def without_unused_keys(
    entries: list[Entry], target: Target, context: ImportContext
) -> list[Entry]:
    """The target and the plans lose them too. An option with no choices would price all at 0."""
    kept = [n for n, key in enumerate(target.keys) if any(_names(e.keys[n], key) for e in entries)]
    if not entries or len(kept) == len(target.keys):
        return entries
    for index, key in enumerate(target.keys):
        if index not in kept:
            line = entries[0].plan.sources[index].line
            message = f"Left out {line or key.name}, as every price is for any {key.name}."
            context.warn("ignored-column", message)
            if line:
                context.decisions.pop(f"role:{line.id}", None)
    target.keys = [target.keys[n] for n in kept]
    for plan in {entry.plan for entry in entries}:
        plan.sources = [plan.sources[n] for n in kept]
    return [
        e._replace(keys=tuple(e.keys[n] for n in kept), above=tuple(e.above[n] for n in kept))
        for e in entries
    ]


def _names(cell: Written, key: Key) -> bool:
    """Whether a cell is for some choice or size. An option may have a choice called All."""
    ends = cell if isinstance(cell, Span) else (cell,)
    return any(end is not None and (not is_wildcard(end) or key.recognises(end)) for end in ends)
