"""Puts a file's rows into a table of a project."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, TypedDict, cast

from cpq.document import edits, fields
from cpq.document.gc_pause import gc_paused
from cpq.document.project import Project
from cpq.document.schemas.options import OptionBlockSchema
from cpq.document.schemas.project import Document
from cpq.errors import Fault, FaultJson, InvalidInputError, QuestionJson, counted, listed
from cpq.exact_json import Json
from cpq.exchange.sheets.cells import Place
from cpq.exchange.sheets.changes import ImportChanges, compare
from cpq.exchange.sheets.import_context import ImportContext, Progress, fault_at, question
from cpq.exchange.sheets.keys import ChoiceKey
from cpq.exchange.sheets.reading import ImportReading, Reading, read_file
from cpq.exchange.sheets.rows import Keys, Rows, key_texts
from cpq.exchange.sheets.stored_rows import StoredRow, find_table, stored_rows
from cpq.exchange.sheets.target import Target, target_of
from cpq.records import described_as

_ROW_PATH = re.compile(r"tableRows\[(\d+)\]")
_ROW_PREFIX = re.compile(r'^In row \d+ of ".*?": ')


class ImportDecision(QuestionJson):
    answer: str


class ImportReport(TypedDict):
    """The table, the options and variables that were made or added to, and how it went."""

    block: Annotated[Json, described_as("PriceTable")]
    options: list[Annotated[Json, described_as("OptionBlock")]]
    variables: list[Annotated[Json, described_as("Variable")]]
    reading: ImportReading
    decisions: list[ImportDecision]
    changes: ImportChanges
    warnings: list[FaultJson]


@dataclass(frozen=True, slots=True)
class Imported:
    project: Project
    """With the file's rows in it. Nothing has been stored."""
    report: ImportReport


@gc_paused()
def import_table(
    project: Project,
    block_id: str,
    data: bytes,
    answers: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> Imported:
    """Replace a table's rows with a file's. The project that is given stays as it is.

    InvalidInputError names each bad cell, or asks what is ambiguous: send `answers` by the ids.
    """
    context = ImportContext(answers or {}, progress)
    table = find_table(project, block_id)
    target = target_of(project.model, table)
    reading = read_file(data, target, context)
    before = list(stored_rows(project.model, table, target))
    _carry_over(before, reading.rows, target, context)
    kept = _unmentioned(before, reading.rows, target, context)
    rows = [*reading.rows.by_keys.values(), *(dict(row.fields) for row in kept)]
    return applied(project, [{**table, "tableRows": rows}], before, reading, target, context)


def applied(
    project: Project,
    parts: list[Json],
    before: list[StoredRow],
    reading: Reading,
    target: Target,
    context: ImportContext,
) -> Imported:
    """Compile the project with these options and blocks, of which the last is the table."""
    context.report("compiling", 0)
    *others, table = parts
    options = [*_extended_options(project, target), *(p for p in others if "variants" in p)]
    variables = [part for part in others if "variants" not in part]
    document: Json = dict(project.document)
    for collection, changed in (("optionBlocks", options), ("pricingBlocks", [*variables, table])):
        by_id = {part["id"]: part for part in (*document[collection], *changed)}
        document[collection] = list(by_id.values())
    try:
        revised = edits.replace_document(project, cast(Document, document))
    except InvalidInputError as error:
        places = [reading.rows.places.get(keys) for keys in reading.rows.by_keys]
        raise InvalidInputError(*(_in_the_file(f, places) for f in error.faults)) from None
    _note_empty_options(target, context)
    context.report("comparing", 0)
    lists = revised.document["optionBlocks"], revised.document["pricingBlocks"]
    stored: dict[str, Json] = {part["id"]: dict(part) for part in (*lists[0], *lists[1])}
    table = stored[table["id"]]
    report: ImportReport = {
        "block": table,
        "options": [stored[option["id"]] for option in options],
        "variables": [stored[variable["id"]] for variable in variables],
        "reading": reading.account,
        "decisions": [
            {**asked.to_json(), "answer": answer} for asked, answer in context.decisions.values()
        ],
        "changes": compare(before, stored_rows(revised.model, table, target), target),
        "warnings": [warning.to_json() for warning in context.warnings.values()],
    }
    return Imported(revised, report)


def _extended_options(project: Project, target: Target) -> list[Json]:
    options = []
    for key in target.keys:
        if isinstance(key, ChoiceKey) and key.option and key.added and not key.is_open:
            option: Json = dict(edits.find_part(project.document, "optionBlocks", key.option.id)[1])
            variants = [*option["variants"], *({"value": value} for value in key.added)]
            options.append(fields.load(OptionBlockSchema(), {**option, "variants": variants}))
    return options


def _note_empty_options(target: Target, context: ImportContext) -> None:
    for key in target.keys:
        if not isinstance(key, ChoiceKey) or key.is_open or key.added:
            continue
        if key.option and not key.option.variants:
            message = (
                f"{key.name} has no choices, so this table is always worth 0. Give it some, or "
                "remove its column from the table."
            )
            context.warn("empty-option", message)


def _in_the_file(fault: Fault, places: list[Place | None]) -> Fault:
    found = _ROW_PATH.search(fault.path)
    place = places[int(found[1])] if found and int(found[1]) < len(places) else None
    return fault_at(
        place, fault.code, _ROW_PREFIX.sub("", fault.message) if place else fault.message
    )


def _carry_over(
    before: list[StoredRow], rows: Rows, target: Target, context: ImportContext
) -> None:
    """A row that stays keeps its id, and the notes and period prices that the file is silent on."""
    absent = [extra for extra in target.extras if extra not in rows.extras]
    stale = 0
    for old in before:
        if (row := rows.by_keys.get(old.keys)) is None:
            continue
        row["id"] = old.fields["id"]
        for extra in absent:
            field = "periodPrices" if extra.kind == "period" else "cells"
            if (value := old.fields.get(field, {}).get(extra.id)) is not None:
                row.setdefault(field, {})[extra.id] = value
                stale += extra.kind == "period"
    if stale:
        message = (
            f"Kept {counted(stale, 'price')} for billing periods that the file has no column for."
        )
        context.warn("period-prices-kept", message)


def _unmentioned(
    before: list[StoredRow], rows: Rows, target: Target, context: ImportContext
) -> list[StoredRow]:
    """The rows to keep, where a file covers only some of the fabrics."""
    choices = [n for n, key in enumerate(target.keys) if isinstance(key, ChoiceKey)]

    def group(keys: Keys) -> Keys:
        return tuple([keys[n] for n in choices])

    covered = set(map(group, rows.by_keys))
    others = [row for row in before if group(row.keys) not in covered]
    if not others:
        return []
    names = dict.fromkeys(
        " ".join(key_texts(row.keys, target)[n] for n in choices) for row in others[:2000]
    )
    text = f"The file has no prices for {listed(names, 'or', most=4)}. What of those in the table?"
    asked = question("others", text, {"remove": "Remove them", "keep": "Keep them"})
    if context.assume(asked, "remove") != "keep":
        return []
    if any(None in cells for cells in covered):
        message = (
            f"The file's prices are for any other choice. Those for {listed(names, most=4)} are "
            "kept and go first, so remove them if the file is to replace them."
        )
        context.warn("kept-rows-win", message)
    return others
