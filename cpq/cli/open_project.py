"""Opens a command's file argument as a project."""

from collections.abc import Iterable
from pathlib import Path

import click

from cpq.document.project import Project
from cpq.errors import Fault
from cpq.exchange.files import open_file

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def open_project(file: Path) -> Project:
    """Read a project document or a Pricing2Yaml file. Warnings go to standard error."""
    opened = open_file(file)
    warn(opened.warnings)
    return opened.project


def warn(warnings: Iterable[Fault]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning.message}", err=True)
