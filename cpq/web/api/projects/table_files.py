"""The routes that import a spreadsheet into a price table, and export one."""

from collections.abc import Callable, Collection

from flask import Response, request

from cpq.document.project import Project
from cpq.errors import Fault, InvalidInputError, did_you_mean, listed, quoted
from cpq.exchange import sheets
from cpq.exchange.sheets.importing import ImportReport
from cpq.store.projects import drafts
from cpq.web.access import Access
from cpq.web.routing.incoming import LARGE_BODY, expected_revisions, raw_body
from cpq.web.routing.progress_lines import OnProgress, StageProgress, with_progress
from cpq.web.routing.replies import download
from cpq.web.routing.resource import FILE, Resource

api = Resource(
    "Table files",
    "Spreadsheets into price tables, and back out.",
    "/api/v1/projects/<project_id>/pricing-blocks",
)

_ANSWER = "answer."
_FLAGS = {"true": True, "1": True, "": True, "false": False, "0": False}


class ImportReply(ImportReport):
    dryRun: bool
    revision: int


_Import = Callable[[Project, str, bytes, dict[str, str], OnProgress | None], sheets.Imported]


@api.route("POST /<block_id>/import", Access.EDIT, body=FILE, progress=StageProgress)
def import_table(project_id: str, block_id: str) -> ImportReply | Response:
    """Replace a table's rows with those of a spreadsheet

    The body is the CSV, TSV, XLSX, XLS or ODS file itself. With `dryRun=true` nothing is stored.
    Where the file is ambiguous, the 422's details each hold a `question`: send the file again
    with `answer.<id>=<value>` in the query. With `Accept: application/x-ndjson`, lines of
    progress come before the reply.
    """
    return _import(project_id, sheets.import_table, block_id, ["dryRun"])


@api.route("POST /import", Access.EDIT, body=FILE, progress=StageProgress, status=201)
def import_new_table(project_id: str) -> ImportReply | Response:
    """Make a table, with its options and variables, from a spreadsheet

    The query takes the table's `name`, and `dryRun` and answers as for an existing table.
    """
    name = request.args.get("name", "Prices")
    return _import(project_id, sheets.import_new_table, name, ["dryRun", "name"])


@api.route(
    "GET /<block_id>/export", Access.EDIT, download=FILE, media_types=sheets.MEDIA_TYPES.values()
)
def export_table(project_id: str, block_id: str) -> Response:
    """Download a table, with `format=csv` (the default) or `format=xlsx`"""
    file_format = _one_of("format", sheets.MEDIA_TYPES, "csv")
    project = drafts.get(project_id).project
    data = sheets.export_table(project, block_id, file_format)
    name = f"{project.model.blocks[block_id].name}.{file_format}"
    return download(name, data, sheets.MEDIA_TYPES[file_format])


def _import(
    project_id: str, read: _Import, table: str, parameters: list[str]
) -> ImportReply | Response:
    data = raw_body(LARGE_BODY)
    answers = _answers(parameters)
    is_dry_run = _FLAGS[_one_of("dryRun", _FLAGS, "false")]
    expected = expected_revisions()
    drafts.get_row(project_id, expected)  # refused with its own status, before any stream starts

    def work(progress: OnProgress | None) -> ImportReply:
        reports = []  # one for each attempt, if another edit comes between

        def change(project: Project) -> Project:
            imported = read(project, table, data, answers, progress)
            reports.append(imported.report)
            return imported.project

        if is_dry_run:
            draft = drafts.get(project_id, expected)
            change(draft.project)
        else:
            draft = drafts.revise(project_id, change, expected)
        return {"dryRun": is_dry_run, **reports[-1], "revision": draft.row.revision}

    return with_progress(work)


def _answers(parameters: list[str]) -> dict[str, str]:
    """Read the query's answers. Refuse unknown parameters: a misspelt dryRun would import."""
    for name in request.args:
        if name not in parameters and not name.startswith(_ANSWER):
            message = f"Unknown parameter {quoted(name)}.{did_you_mean(name, parameters)}"
            raise InvalidInputError(Fault("invalid", name, message))
    answers = {name: value for name, value in request.args.items() if name not in parameters}
    return {name.removeprefix(_ANSWER): value for name, value in answers.items()}


def _one_of(parameter: str, values: Collection[str], default: str) -> str:
    value = request.args.get(parameter, default).lower()
    if value not in values:
        message = f"{parameter} must be {listed(filter(None, values), 'or')}, not {quoted(value)}."
        raise InvalidInputError(Fault("invalid", parameter, message))
    return value
