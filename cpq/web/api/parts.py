from dataclasses import dataclass
from typing import Any

from marshmallow import Schema, fields

from cpq.document import edits
from cpq.document.blocks.registry import BLOCK_TYPES, PricingBlock
from cpq.document.fields import Json
from cpq.document.schemas.options import OptionBlockSchema
from cpq.document.schemas.project import FormulaSchema, TokenSchema
from cpq.document.schemas.rules import RuleSchema
from cpq.document.schemas.settings import SettingsSchema
from cpq.store.projects import drafts
from cpq.store.projects.drafts import Draft
from cpq.web.access import Access
from cpq.web.api.projects import revise
from cpq.web.api.shapes import draft_reply, many, nested, text
from cpq.web.routing.incoming import expected_revisions
from cpq.web.routing.resource import Resource, Shape

api = Resource(
    "Parts", "The parts of a project's draft, each on its own.", "/api/v1/projects/<project_id>"
)


@dataclass(frozen=True)
class Collection:
    noun: str
    document_field: edits.Collection
    reply_field: str
    shape: fields.Field[Any]
    new: Shape
    changes: Shape


def serve(collection: Collection) -> None:
    """Give one of the document's lists its five routes."""
    noun, field, name = collection.noun, collection.document_field, collection.reply_field
    path, operation = f"/{noun.replace(' ', '-')}s", noun.replace(" ", "_")
    one = draft_reply(**{name: collection.shape})
    every = draft_reply(**{f"{name}s": fields.List(collection.shape, required=True)})

    def route(verb: str, request_line: str, **options: Any) -> Any:
        plural = "s" if verb == "list" else ""
        summary = f"{verb.title()} {'the' if plural else 'one'} {noun}{plural}"
        name = f"{verb}_{operation}{plural}"
        return api.route(request_line, Access.EDIT, name=name, summary=summary, **options)

    def reply(draft: Draft, part_id: str) -> Json:
        part = edits.find_part(draft.project.document, field, part_id)[1]
        return {name: part, "revision": draft.row.revision}

    def list_parts(project_id: str) -> Json:
        draft = drafts.get(project_id)
        return {f"{name}s": draft.project.document[field], "revision": draft.row.revision}

    def add(project_id: str) -> Json:
        draft = revise(project_id, lambda project, body: edits.add_part(project, field, body))
        return reply(draft, draft.project.document[field][-1]["id"])

    def read(project_id: str, part_id: str) -> Json:
        return reply(drafts.get(project_id), part_id)

    def change(project_id: str, part_id: str) -> Json:
        draft = revise(project_id, lambda old, body: edits.change_part(old, field, part_id, body))
        return reply(draft, part_id)

    def delete(project_id: str, part_id: str) -> Json:
        draft = drafts.revise(
            project_id, lambda old: edits.delete_part(old, field, part_id), expected_revisions()
        )
        return {"revision": draft.row.revision}

    route("list", f"GET {path}", reply=every)(list_parts)
    route("add", f"POST {path}", body=collection.new, reply=one, status=201)(add)
    route("read", f"GET {path}/<part_id>", reply=one)(read)
    route("change", f"PUT {path}/<part_id>", body=collection.changes, reply=one)(change)
    route("delete", f"DELETE {path}/<part_id>", reply=draft_reply())(delete)


def _with_schema(noun: str, field: edits.Collection, name: str, schema: type[Schema]) -> Collection:
    return Collection(noun, field, name, nested(schema), schema, schema(partial=True))


serve(
    Collection(
        noun="pricing block",
        document_field="pricingBlocks",
        reply_field="block",
        shape=PricingBlock(required=True),
        new=PricingBlock().metadata,
        changes={"anyOf": [type(t.schema)(partial=True) for t in BLOCK_TYPES.values()]},
    )
)
serve(_with_schema("option block", "optionBlocks", "block", OptionBlockSchema))
serve(_with_schema("rule", "rules", "rule", RuleSchema))

_SETTINGS = draft_reply(settings=nested(SettingsSchema))
_FORMULA = draft_reply(formulaTokens=many(TokenSchema), formula=text())


def _settings_reply(draft: Draft) -> Json:
    return {"settings": draft.project.document["settings"], "revision": draft.row.revision}


def _formula_reply(draft: Draft) -> Json:
    return {
        "formulaTokens": draft.project.document["formulaTokens"],
        "formula": edits.formula_text(draft.project),
        "revision": draft.row.revision,
    }


@api.route("GET /settings", Access.EDIT, reply=_SETTINGS)
def read_settings(project_id: str) -> Json:
    """Read the settings"""
    return _settings_reply(drafts.get(project_id))


@api.route("PUT /settings", Access.EDIT, body=SettingsSchema, reply=_SETTINGS)
def change_settings(project_id: str) -> Json:
    """Change settings"""
    return _settings_reply(revise(project_id, edits.change_settings))


@api.route("GET /pricing-formula", Access.EDIT, reply=_FORMULA)
def read_formula(project_id: str) -> Json:
    """Read the price formula, as tokens and as text"""
    return _formula_reply(drafts.get(project_id))


@api.route("PUT /pricing-formula", Access.EDIT, body=FormulaSchema, reply=_FORMULA)
def change_formula(project_id: str) -> Json:
    """Set the price formula, from tokens or from text

    With an empty formula, the price is the sum of the enabled blocks.
    """
    return _formula_reply(revise(project_id, edits.change_formula))
