"""`cpq table`: imports a spreadsheet into a price table, or exports one."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import click
from rich.console import Console
from rich.progress import Progress

import cpq
from cpq import exact_json
from cpq.cli.instance import opened_instance
from cpq.cli.table_report import print_report, refusal_text
from cpq.document.document_file import MAX_DOCUMENT_BYTES
from cpq.document.project import Project
from cpq.errors import InvalidInputError, NotFoundError, did_you_mean, listed, quoted
from cpq.exchange import sheets
from cpq.formula.names import fold
from cpq.store.projects import drafts


@click.group()
def table() -> None:
    """Import and export price tables as spreadsheets.

    PROJECT is a project document's file, or the id of a project in the instance.
    TABLE is a price table's id or name.
    """


@table.command(name="import")
@click.argument("project")
@click.argument("table_name", metavar="TABLE")
@click.argument("file", type=click.File("rb"))
@click.option("--new", is_flag=True, help="Make TABLE, with its options and variables, from FILE.")
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@click.option("--answer", "answers", multiple=True, metavar="ID=VALUE", help="Settle an ambiguity.")
@click.option("--json", "as_json", is_flag=True, help="Print the reply that the API gives.")
def import_table(
    project: str,
    table_name: str,
    file: BinaryIO,
    new: bool,
    dry_run: bool,
    answers: list[str],
    as_json: bool,
) -> None:
    """Replace TABLE's rows with those of FILE: CSV, TSV, XLSX, XLS or ODS, or - for a pipe."""
    if malformed := [answer for answer in answers if "=" not in answer]:
        raise click.BadParameter(
            f"Write {quoted(malformed[0])} as ID=VALUE.", param_hint="--answer"
        )
    given = dict(answer.split("=", 1) for answer in answers)
    data = file.read(MAX_DOCUMENT_BYTES + 1)
    reports = []  # one for each attempt, if another edit comes between

    def change(old: Project) -> Project:
        with _progress_bar() as progress:
            if new:
                imported = sheets.import_new_table(old, table_name, data, given, progress)
            else:
                imported = sheets.import_table(
                    old, _table_id(old, table_name), data, given, progress
                )
        reports.append(imported.report)
        return imported.project

    try:
        if dry_run:
            change(_read(project))
        else:
            _revise(project, change)
    except cpq.CpqError as error:
        if as_json:
            click.echo(exact_json.encode_indented({"success": False, "error": error.to_json()}))
        if isinstance(error, InvalidInputError):
            raise click.ClickException(refusal_text(error)) from None
        raise
    if as_json:
        click.echo(exact_json.encode_indented({"success": True, "dryRun": dry_run, **reports[-1]}))
    else:
        print_report(reports[-1], dry_run)


@table.command(name="export")
@click.argument("project")
@click.argument("table_name", metavar="TABLE")
@click.argument("file", type=click.File("wb", atomic=True), default="-")
@click.option(
    "--format",
    "file_format",
    type=click.Choice(list(sheets.MEDIA_TYPES)),
    help="By default, xlsx for a FILE that ends so, and otherwise csv.",
)
def export_table(project: str, table_name: str, file: BinaryIO, file_format: str | None) -> None:
    """Write TABLE to FILE, or to standard output."""
    loaded = _read(project)
    by_name = "xlsx" if getattr(file, "name", "").lower().endswith(".xlsx") else "csv"
    data = sheets.export_table(loaded, _table_id(loaded, table_name), file_format or by_name)
    file.write(data)


def _is_file(project: str) -> bool:
    if project.lower().endswith(".json") and not Path(project).is_file():
        raise NotFoundError(f"There is no file {quoted(project)}.")
    return Path(project).is_file()


def _read(project: str) -> Project:
    if _is_file(project):
        return cpq.load(project)
    with opened_instance():
        return drafts.get(project).project


def _revise(project: str, change: Callable[[Project], Project]) -> None:
    if _is_file(project):
        text = exact_json.encode_indented(change(cpq.load(project)).document)
        with click.open_file(project, "w", encoding="utf-8", atomic=True) as file:
            file.write(f"{text}\n")
    else:
        with opened_instance():
            drafts.revise(project, change, None)


def _table_id(project: Project, name: str) -> str:
    blocks = project.document["pricingBlocks"]
    names = {block["id"]: block["name"] for block in blocks if block["type"] == "price-table"}
    found = [name] if name in names else [key for key in names if fold(names[key]) == fold(name)]
    if len(found) == 1:
        return str(found[0])
    if found:
        raise NotFoundError(f"{quoted(name)} fits {listed(found)}. Use one of these ids.")
    hint = did_you_mean(name, names.values()) or f" It has {listed(names.values()) or 'none'}."
    raise NotFoundError(f"The project has no price table {quoted(name)}.{hint}")


@contextmanager
def _progress_bar() -> Iterator[Callable[[str, float], None]]:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Reading", total=1)
        yield lambda stage, done: bar.update(task, description=stage.capitalize(), completed=done)
