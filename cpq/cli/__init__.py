"""The `cpq` command."""

import io
import sys
from typing import Any

import click

import cpq
from cpq.cli.audit import audit
from cpq.cli.backups import backup, restore
from cpq.cli.files import export_project, import_project
from cpq.cli.key import key
from cpq.cli.price import price
from cpq.cli.serve import serve
from cpq.cli.table import table
from cpq.cli.user import user
from cpq.errors import CpqError

_COMMANDS = [serve, price, audit, key, user, import_project, export_project, table, backup, restore]


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except CpqError as error:
            lines = [
                fault.message
                if fault.message.startswith(fault.path)
                else f"{fault.path}: {fault.message}"
                for fault in error.faults
            ]
            raise click.ClickException("\n".join(lines) or error.message) from None


@click.group(cls=_Commands, commands=_COMMANDS)
@click.version_option(cpq.__version__, prog_name="cpq")
def main() -> None:
    """Configure, price, quote: exact prices for made-to-measure goods and tiered services."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal can show € or ą
