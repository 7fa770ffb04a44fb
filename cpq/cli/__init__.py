"""The `cpq` command."""

import io
import sys
from pkgutil import resolve_name
from typing import Any

import click

import cpq
from cpq.errors import CpqError

# Each is imported only to be run, so that pricing a file does not wait for a server's libraries.
_COMMANDS = {
    "serve": "cpq.cli.serve:serve",
    "price": "cpq.cli.price:price",
    "audit": "cpq.cli.audit:audit",
    "import": "cpq.cli.import_export:import_project",
    "export": "cpq.cli.import_export:export_project",
    "table": "cpq.cli.table:table",
    "key": "cpq.cli.key:key",
    "user": "cpq.cli.user:user",
    "backup": "cpq.cli.backups:backup",
    "restore": "cpq.cli.backups:restore",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return resolve_name(_COMMANDS[cmd_name]) if cmd_name in _COMMANDS else None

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


@click.group(cls=_Commands)
@click.version_option(cpq.__version__, prog_name="cpq")
def main() -> None:
    """Configure, price, quote: exact prices for made-to-measure goods and tiered services."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal can show € or ą
