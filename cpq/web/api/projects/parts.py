"""The routes that read and change one part of a draft: a block, a rule, its settings or formula."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any

from msgspec import Meta, defstruct

from cpq.document import edits
from cpq.document.blocks.registry import BLOCK_TYPES, PricingBlock
from cpq.document.schemas.options import OptionBlockSchema
from cpq.document.schemas.project import FormulaSchema
from cpq.document.schemas.rules import RuleSchema
from cpq.document.schemas.settings import SettingsSchema
from cpq.exact_json import Json
from cpq.records import Record, described_as
from cpq.store.projects import drafts
from cpq.store.projects.drafts import Draft
from cpq.web.access import Access
from cpq.web.api.projects.projects import revise
from cpq.web.routing.incoming import expected_revisions
from cpq.web.routing.resource import Resource, Shape, View

api = Resource(
    "Parts", "The parts of a project's draft, each on its own.", "/api/v1/projects/<project_id>"
)


class DraftSettings(Record):
    settings: Annotated[Any, described_as("Settings")]
    revision: int


class DraftFormula(Record):
    formula_tokens: Sequence[Annotated[Any, described_as("Token")]]
    formula: str
    revision: int


def _serve_list(
    noun: str, field: edits.Collection, part_type: Any, *, new: Shape, changes: Shape
) -> None:
    """Give the list in one of the document's fields its five routes."""
    path, operation, key = f"/{noun.replace(' ', '-')}s", noun.replace(" ", "_"), noun.split()[-1]
    revision = "revision", int
    one: Any = defstruct(f"one_{operation}", [(key, part_type), revision], bases=(Record,))
    every: Any = defstruct(
        f"{operation}s", [(f"{key}s", list[part_type]), revision], bases=(Record,)
    )

    def route(verb: str, request_line: str, **options: Any) -> Callable[[View], View]:
        plural = "s" if verb == "list" else ""
        summary = f"{verb.title()} {'the' if plural else 'one'} {noun}{plural}"
        name = f"{verb}_{operation}{plural}"
        return api.route(request_line, Access.EDIT, name=name, summary=summary, **options)

    def reply(draft: Draft, part_id: str) -> one:
        return one(edits.find_part(draft.project.document, field, part_id)[1], draft.row.revision)

    @route("list", f"GET {path}")
    def list_parts(project_id: str) -> every:
        draft = drafts.get(project_id)
        return every(draft.project.document[field], draft.row.revision)

    @route("add", f"POST {path}", body=new, status=201)
    def add(project_id: str) -> one:
        draft = revise(project_id, lambda project, body: edits.add_part(project, field, body))
        return reply(draft, draft.project.document[field][-1]["id"])

    @route("read", f"GET {path}/<part_id>")
    def read(project_id: str, part_id: str) -> one:
        return reply(drafts.get(project_id), part_id)

    @route("change", f"PUT {path}/<part_id>", body=changes)
    def change(project_id: str, part_id: str) -> one:
        draft = revise(project_id, lambda old, body: edits.change_part(old, field, part_id, body))
        return reply(draft, part_id)

    @route("delete", f"DELETE {path}/<part_id>", field="revision")
    def delete(project_id: str, part_id: str) -> int:
        draft = drafts.revise(
            project_id, lambda old: edits.delete_part(old, field, part_id), expected_revisions()
        )
        return draft.row.revision


_ANY_BLOCK = dict(PricingBlock().metadata)
_serve_list(
    "pricing block",
    "pricingBlocks",
    Annotated[Any, Meta(extra_json_schema=_ANY_BLOCK)],
    new=_ANY_BLOCK,
    changes={"anyOf": [type(kind.schema)(partial=True) for kind in BLOCK_TYPES.values()]},
)
_serve_list(
    "option block",
    "optionBlocks",
    Annotated[Json, described_as("OptionBlock")],
    new=OptionBlockSchema,
    changes=OptionBlockSchema(partial=True),
)
_serve_list(
    "rule",
    "rules",
    Annotated[Json, described_as("Rule")],
    new=RuleSchema,
    changes=RuleSchema(partial=True),
)


def _settings_reply(draft: Draft) -> DraftSettings:
    return DraftSettings(draft.project.document["settings"], draft.row.revision)


def _formula_reply(draft: Draft) -> DraftFormula:
    tokens = draft.project.document["formulaTokens"]
    return DraftFormula(tokens, edits.formula_text(draft.project), draft.row.revision)


@api.route("GET /settings", Access.EDIT)
def read_settings(project_id: str) -> DraftSettings:
    """Read the settings"""
    return _settings_reply(drafts.get(project_id))


@api.route("PUT /settings", Access.EDIT, body=SettingsSchema)
def change_settings(project_id: str) -> DraftSettings:
    """Change settings"""
    return _settings_reply(revise(project_id, edits.change_settings))


@api.route("GET /pricing-formula", Access.EDIT)
def read_formula(project_id: str) -> DraftFormula:
    """Read the price formula, as tokens and as text"""
    return _formula_reply(drafts.get(project_id))


@api.route("PUT /pricing-formula", Access.EDIT, body=FormulaSchema)
def change_formula(project_id: str) -> DraftFormula:
    """Set the price formula, from tokens or from text

    With an empty formula, the price is the sum of the enabled blocks.
    """
    return _formula_reply(revise(project_id, edits.change_formula))
