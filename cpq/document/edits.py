"""Edits a draft: each function returns a new project that compiles, or raises its faults."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Literal, cast

from cpq.document import fields
from cpq.document.blocks.block import BlockJson
from cpq.document.compiler import compile_document
from cpq.document.fields import Checked
from cpq.document.normalize import normalize_edit
from cpq.document.project import Project
from cpq.document.schemas.options import OptionJson
from cpq.document.schemas.project import PROJECT_SCHEMA, Document, FormulaSchema
from cpq.document.schemas.rules import RuleJson
from cpq.document.schemas.settings import SettingsJson
from cpq.document.twin_columns import refuse_new_twin_columns
from cpq.errors import (
    ConflictError,
    CpqError,
    Fault,
    InvalidInputError,
    NotFoundError,
    listed,
    quoted,
)
from cpq.exact_json import Json

Collection = Literal["optionBlocks", "pricingBlocks", "rules"]
Part = OptionJson | BlockJson | RuleJson

_CONFLICTS = ("id-taken", "second-base-price", "disabled-factor")
_NOUNS = {"optionBlocks": "option", "pricingBlocks": "pricing block", "rules": "rule"}
_PART_PATH = re.compile(rf"({'|'.join(_NOUNS)})\[(\d+)\]")


def change_project(draft: Project, changes: Json) -> Project:
    """Replace the fields that are sent. Settings are themselves changed field by field."""
    if isinstance(settings := changes.get("settings"), dict):
        changes = {**changes, "settings": _merged_settings(draft.document["settings"], settings)}
    return _replace_fields(draft, changes)


def take_patched(draft: Project, original: Json, patched: Json) -> Project:
    """Make the changes that a patch made to `original`, checking only the parts it touched."""
    changes = _changed_fields(original, patched)
    if isinstance(settings := changes.get("settings"), dict):
        # The draft's may list more price codes than the original's.
        changed = _changed_fields(original["settings"], settings)
        changes["settings"] = {**draft.document["settings"], **changed}
    for name, parts in changes.items():
        if isinstance(parts, list) and name in _NOUNS:
            untouched = set(map(id, original[name]))
            changes[name] = [Checked(part) if id(part) in untouched else part for part in parts]
    return _replace_fields(draft, changes)


def add_ids_and_reasons(error: CpqError, patched: Json) -> None:
    """Give a patch's faults what an editor needs to show them in place, with no text to parse."""

    def with_facts(fault: Fault) -> Fault:
        facts = fault.facts.copy()
        facts["reason"] = fault.message.removeprefix(fault.place)
        if found := _PART_PATH.match(fault.path):
            with suppress(LookupError, TypeError):  # the part may be anything that was sent
                if fields.is_id(part_id := patched[found[1]][int(found[2])]["id"]):
                    facts["partId"] = part_id
        return replace(fault, facts=facts)

    error.faults = tuple(map(with_facts, error.faults))


def _changed_fields(before: Json, after: Json) -> Json:
    """The fields that are other objects than before, with None for those that are gone."""
    return {key: after.get(key) for key in before | after if after.get(key) is not before.get(key)}


def _replace_fields(draft: Project, changes: Json) -> Project:
    document = dict(draft.document)
    refuse_change_of("id", document, changes)
    changes = {**changes, "id": document["id"]}
    if "formula" in changes or "formulaTokens" in changes:
        changes = _without_stale_formula(draft, changes)
        del document["formulaTokens"]
    checked = fields.load(PROJECT_SCHEMA, {"name": document["name"], **changes})
    for name in changes.keys() & PROJECT_SCHEMA.load_fields.keys():
        document.pop(name, None)
        if name in checked:
            document[name] = checked[name]
    return replace_document(draft, cast(Document, document))


def change_settings(draft: Project, changes: Json) -> Project:
    with _paths_within("settings"):
        return change_project(draft, {"settings": changes})


def change_formula(draft: Project, changes: Json) -> Project:
    if not changes.keys() & {"formula", "formulaTokens"}:
        raise InvalidInputError(Fault("invalid", "formula", "Send formula or formulaTokens."))
    # These two come with the formula's reply, which may well be sent back.
    changes = {name: v for name, v in changes.items() if name not in ("success", "revision")}
    fields.load(FormulaSchema(), changes)
    return change_project(draft, changes)


def formula_text(project: Project) -> str:
    return project.model.formula.program.text if project.document["formulaTokens"] else ""


def replace_document(draft: Project, document: Document) -> Project:
    revised = restore_document(draft, document)
    refuse_new_twin_columns(revised.document, draft.model, revised.model)
    return revised


def restore_document(draft: Project, document: Document) -> Project:
    """Put back a stored version, which is held only to what any document is."""
    return Project(*compile_document(normalize_edit(document, draft.model), draft.model))


def find_part(document: Document, collection: Collection, part_id: str) -> tuple[int, Part]:
    parts: Sequence[Part] = document[collection]
    for index, part in enumerate(parts):
        if part["id"] == part_id:
            return index, part
    raise NotFoundError(f"This project has no {_NOUNS[collection]} {quoted(part_id)}.")


def add_part(draft: Project, collection: Collection, part: Json) -> Project:
    """Add an option, a block or a rule at the end of its list."""
    return _put_part(draft, collection, len(draft.document[collection]), part)


def change_part(draft: Project, collection: Collection, part_id: str, changes: Json) -> Project:
    index, part = find_part(draft.document, collection, part_id)
    refuse_change_of("id", part, changes)
    if collection == "pricingBlocks":
        refuse_change_of("type", part, changes)
    return _put_part(draft, collection, index, {**part, **changes, "id": part_id})


def delete_part(draft: Project, collection: Collection, part_id: str) -> Project:
    index, _ = find_part(draft.document, collection, part_id)
    users = [] if collection == "rules" else list(_users_of(draft, part_id))
    if users:
        name = quoted(draft.model.name_of(part_id))
        faults = [Fault("block-in-use", path, f"{name} is used by {user}.") for path, user in users]
        message = f"{name} cannot be deleted, as it is used by {listed(user for _, user in users)}."
        raise ConflictError("block-in-use", message, faults)
    return _spliced(draft, collection, index, [])


def _merged_settings(stored: SettingsJson, changes: Json) -> Json:
    if isinstance(selection := changes.get("priceSelection"), dict):
        changes = {**changes, "priceSelection": {**stored.get("priceSelection", {}), **selection}}
    return {**stored, **changes}


def _spliced(draft: Project, collection: Collection, index: int, new: Sequence[Part]) -> Project:
    parts = draft.document[collection]
    changed = {**draft.document, collection: [*parts[:index], *new, *parts[index + 1 :]]}
    return replace_document(draft, cast(Document, changed))


def _put_part(draft: Project, collection: Collection, index: int, part: Json) -> Project:
    with _paths_within(f"{collection}[0]"):
        checked = PROJECT_SCHEMA.check({"name": "-", collection: [part]})
    try:
        with _paths_within(f"{collection}[{index}]"):
            return _spliced(draft, collection, index, checked[collection])
    except InvalidInputError as error:
        if error.code in _CONFLICTS:
            raise ConflictError(error.code, error.message, error.faults) from None
        raise


@contextmanager
def _paths_within(prefix: str) -> Iterator[None]:
    """Make faults' paths relative to the part that was sent."""

    def relative(fault: Fault) -> Fault:
        path, message = (text.removeprefix(f"{prefix}.") for text in (fault.path, fault.message))
        return replace(fault, path=path, message=message)

    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(*map(relative, error.faults)) from None


def refuse_change_of(field: str, stored: Mapping[str, object], changes: Json) -> None:
    if changes.get(field) not in (None, stored[field]):
        message = f"The {field} is {quoted(stored[field])}, and cannot be changed."
        raise InvalidInputError(Fault("invalid", field, message))


def _without_stale_formula(draft: Project, changes: Json) -> Json:
    """The changes with only the edited one, where both a formula's text and tokens are sent."""
    stored = {"formula": formula_text(draft), "formulaTokens": draft.document["formulaTokens"]}
    if all(changes.get(name) is not None for name in stored):
        stale = next((name for name in stored if changes[name] == stored[name]), None)
        return {name: value for name, value in changes.items() if name != stale}
    return changes


def _users_of(draft: Project, block_id: str) -> Iterator[tuple[str, str]]:
    """The path and the description of everything that depends on a block."""
    model = draft.model
    if draft.document["formulaTokens"] and block_id in model.formula.program.reads:
        yield "formulaTokens", "the price formula"
    if model.policy.formula and block_id in model.policy.formula.reads:
        yield "settings.priceSelection.formula", "the customer formula"
    for index, block in enumerate(model.blocks.values()):
        if block.group_id == block_id:
            yield f"pricingBlocks[{index}].groupId", f"its member {quoted(block.name)}"
        elif block_id in block.reads and block.members is None:
            yield f"pricingBlocks[{index}]", quoted(block.name)
    for index, rule in enumerate(model.rules):
        if block_id == rule.block_id or block_id in rule.reads:
            yield f"rules[{index}]", f"the rule {quoted(rule.id)} (when {rule.when.program.text})"
