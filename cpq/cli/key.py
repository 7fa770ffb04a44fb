"""`cpq key`: makes, lists and revokes API keys."""

import click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cpq.cli.instance import opened_instance
from cpq.store.accounts import keys
from cpq.store.db.paging import Window


@click.group()
def key() -> None:
    """Create, list and revoke API keys."""


@key.command()
@click.argument("name")
def create(name: str) -> None:
    """Print a new key with full access. It cannot be shown again."""
    with opened_instance():
        click.echo(keys.create({"name": name})[1])


@key.command(name="list")
def list_keys() -> None:
    """List the keys."""
    table = Table("Id", "Name", "Ends in", "Created", "Revoked", box=None)
    with opened_instance():
        for row in keys.page(Window(limit=100_000)).rows:
            revoked = f"{row.revoked_at:%Y-%m-%d}" if row.revoked_at else ""
            created = f"{row.created_at:%Y-%m-%d}"
            table.add_row(row.id, Text(row.name), row.last_characters, created, revoked)
    Console().print(table)


@key.command()
@click.argument("key_id", metavar="ID")
def revoke(key_id: str) -> None:
    """Revoke a key, by the id that `cpq key list` shows or by the key itself."""
    with opened_instance():
        live = keys.identify(key_id)
        row = keys.revoke(live.id if live else key_id)
        click.echo(f"Revoked {row.id} ({row.name}).")
