"""`cpq import` and `cpq export`."""

from pathlib import Path

import click

from cpq import exact_json
from cpq.cli.instance import opened_instance
from cpq.cli.open_project import FILE, open_project, warn
from cpq.document.project import Project
from cpq.errors import NotFoundError, quoted
from cpq.exchange.files import open_file
from cpq.exchange.pricing2yaml.exporter import export
from cpq.store.projects import drafts, imports, pictures, versions

_YAML_SUFFIXES = (".yml", ".yaml")


@click.command(name="import")
@click.argument("file", type=FILE)
@click.option("--publish", is_flag=True, help="Also publish it.")
def import_project(file: Path, publish: bool) -> None:
    """Create a project from a document or a Pricing2Yaml file, and print its id."""
    opened = open_file(file)
    with opened_instance():
        draft, warnings = imports.create_from_file(opened)
        if publish:
            versions.publish(draft.row.id, None)
    warn(warnings)
    click.echo(draft.row.id)


@click.command(name="export")
@click.argument("source", metavar="PROJECT")
@click.option(
    "--format",
    "file_format",
    type=click.Choice(["json", "pricing2yaml", "yaml"], case_sensitive=False),
    help="By default Pricing2Yaml where the output, or else PROJECT, ends in .yml or .yaml.",
)
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="The file to write, in place of standard output.",
)
def export_project(source: str, file_format: str | None, output: Path | None) -> None:
    """Write a project's draft as a document or as Pricing2Yaml 3.0.

    PROJECT is its id, or a file, which is then converted without being imported.
    """
    project = open_project(Path(source)) if Path(source).is_file() else _stored(source)
    is_yaml = Path(output or source).suffix.lower() in _YAML_SUFFIXES
    if file_format == "json" or not (file_format or is_yaml):
        text = exact_json.encode_indented(project.document) + "\n"
    else:
        exported = export(project)
        warn(exported.warnings)
        text = exported.text
    if output is None:
        click.echo(text.encode(), nl=False)  # as bytes, so it is UTF-8 on any terminal
        return
    try:
        output.write_bytes(text.encode())
    except OSError as error:
        raise click.FileError(str(output), error.strerror) from None


def _stored(project_id: str) -> Project:
    with opened_instance():
        try:
            project = drafts.get(project_id).project
        except NotFoundError:
            raise NotFoundError(f"There is no project or file {quoted(project_id)}.") from None
        return Project(pictures.with_pictures(project.document), project.model)
