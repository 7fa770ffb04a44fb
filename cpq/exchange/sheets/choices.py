"""Matches option cells to the values of variants."""

from cpq.errors import did_you_mean, quoted
from cpq.exchange.sheets.cells import Broken, shown
from cpq.exchange.sheets.entries import Entry, Span, Written
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.keys import ChoiceKey, is_wildcard
from cpq.exchange.sheets.sources import ADD, MOST_OFFERED, SKIP

_LONGEST_VALUE = 200


def read_choices(
    entries: list[Entry], index: int, key: ChoiceKey, context: ImportContext
) -> list[str | None]:
    """For each entry its value, None for any, or SKIP."""
    values: dict[Written, str | None] = {None: None, "*": None}
    for entry in entries:
        cell = entry.keys[index]
        if isinstance(cell, Broken):
            context.refuse(entry.place_of(index), cell.reason)
        elif cell not in values and not isinstance(cell, Span):
            value = key.value_of(cell)
            is_new = value is None and not is_wildcard(cell)
            values[cell] = _unknown(shown(cell), entry, index, key, context) if is_new else value
    return [values.get(entry.keys[index]) for entry in entries]


def _unknown(text: str, entry: Entry, index: int, key: ChoiceKey, context: ImportContext) -> str:
    if len(text) > _LONGEST_VALUE or "\0" in text:
        context.refuse(entry.place_of(index), f"{quoted(text)} cannot be the name of a choice.")
        return SKIP
    if key.is_open:
        return key.taken_in(text)
    everything = context.answers.get(f"unknown:{key.name}".replace("=", "_"))
    choices = {ADD: f"Add it to {key.name}", SKIP: "Leave its prices out"}
    if everything in choices:
        asked = question(
            "unknown", f"What of the choices that {key.name} lacks?", choices, key.name
        )
    else:
        offered = [item for item in key.labels.items() if item[0] not in key.added][:MOST_OFFERED]
        hint = did_you_mean(text, [label for _, label in offered])
        choices |= {value: f"It is {label}" for value, label in offered}
        asked = question(
            "unknown", f"{key.name} has no choice {quoted(text)}.{hint}", choices, key.name, text
        )
    answer = context.ask(asked, entry.place_of(index))
    return key.taken_in(text) if answer == ADD else answer or SKIP
