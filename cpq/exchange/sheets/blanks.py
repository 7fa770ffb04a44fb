"""Decides whether an empty key cell means "any" or "the same as above"."""

from collections.abc import Iterable

from cpq.exchange.sheets.entries import Entry, Written
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import ChoiceKey, is_wildcard
from cpq.exchange.sheets.target import Target

_MEANINGS = {"above": "The same as the cell above", "any": "It matches anything"}


def with_blanks_settled(
    entries: list[Entry], target: Target, context: ImportContext
) -> list[Entry]:
    """Where only one meaning makes a sound table, that one is taken."""
    first = next((entry for entry in entries if None in entry.keys), None)
    if first is None:
        return entries
    blank = first.keys.index(None)
    unreachable = _unreachable([entry.keys for entry in entries], target)
    may_be_any = unreachable is None and _are_distinct(entry.keys for entry in entries)
    may_be_above = all(None not in e.above for e in entries) and _are_distinct(
        e.above for e in entries
    )
    text = f"What does an empty {target.keys[blank].name} mean?"
    asked = question("empty", text, _MEANINGS)
    is_regular = len({entry.above[blank] for entry in entries if entry.keys[blank] is None}) > 1
    is_regular &= sum(None in entry.keys for entry in entries) * 3 >= len(entries)
    if may_be_above and (may_be_any or not is_regular):
        meaning = context.insist(asked, first.place_of(blank))
    else:
        meaning = context.assume(asked, "above" if may_be_above else "any")
    if meaning == "above":
        entries = [entry._replace(keys=entry.above) for entry in entries]
        unreachable = _unreachable([entry.keys for entry in entries], target)
    if unreachable:
        index, key = unreachable
        message = f"The {target.keys[key].name} is missing. Write * where any will do."
        context.refuse(entries[index].place_of(key), message)
        context.stop_if_faulty()
    return entries


def _are_distinct(keys: Iterable[tuple[Written, ...]]) -> bool:
    every = list(keys)
    return len(set(every)) == len(every)


def _unreachable(rows: list[tuple[Written, ...]], target: Target) -> tuple[int, int] | None:
    """The first row, and its key, that has no size where others with its choices have one."""
    choices = [n for n, key in enumerate(target.keys) if isinstance(key, ChoiceKey)]
    for size in [n for n in range(len(target.keys)) if n not in choices]:
        sized = {
            tuple(keys[n] for n in choices)
            for keys in rows
            if keys[size] is not None and not is_wildcard(keys[size])
        }
        for index, keys in enumerate(rows):
            if keys[size] is None and (tuple(keys[n] for n in choices) in sized or not sized):
                return index, size
    return None
