"""`cpq backup` and `cpq restore`."""

import os
from pathlib import Path

import click

from cpq.cli.instance import connected_instance
from cpq.cli.open_project import FILE
from cpq.errors import listed
from cpq.store import backups
from cpq.store.db.database import db
from cpq.store.db.table import now
from cpq.store.instance import Instance, SetupError


@click.command()
@click.argument("place", metavar="[FILE]", type=click.Path(), default=".")
@click.option("--overwrite", is_flag=True, help="Replace the file if it exists.")
def backup(place: str, overwrite: bool) -> None:
    """Copy everything to FILE, even while serving, and print its path.

    Given a folder, or nothing, it names the file by the time. A name that ends in / is a folder,
    and is made if need be. The file holds secrets, so only you may read it.
    """
    file = Path(place)  # which drops a last slash
    is_folder = place.endswith(("/", os.sep)) or file.is_dir()
    if is_folder:
        file /= f"cpq-{now():%Y%m%d-%H%M%S}.backup"
    with connected_instance() as instance:
        if file.exists():
            _refuse_overwriting(file, overwrite)
        try:
            if is_folder:
                file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            counts = backups.write(instance, file)
        except OSError as error:
            raise SetupError(f"Cannot write {file}: {error.strerror}.") from None
    click.echo(f"Backed up {_summary(counts)}.", err=True)
    click.echo(file)


@click.command()
@click.argument("file", type=FILE)
@click.option("--replace", is_flag=True, help="Delete what the instance holds now.")
def restore(file: Path, replace: bool) -> None:
    """Fill the instance from a backup, or from another instance's cpq.sqlite3."""
    with connected_instance() as instance:
        try:
            counts, config = backups.restore(instance, file, replace=replace)
            click.echo(f"Restored {_summary(counts)}. Restart any server that is running.")
            _restore_config(instance, config)
        except OSError as error:
            raise SetupError(f"Cannot write in {instance.folder}: {error.strerror}.") from None


def _refuse_overwriting(file: Path, overwrite: bool) -> None:
    live = Path(db.engine.url.database or "")
    if db.engine.dialect.name == "sqlite" and file.samefile(live):
        raise SetupError(f"{file} is the database itself. Name another file.")
    if not file.is_file():
        raise SetupError(f"{file} is not an ordinary file. Name one.")
    if not overwrite:
        raise SetupError(f"{file} exists. Name another file, or add --overwrite.")


def _restore_config(instance: Instance, saved: dict[str, object]) -> None:
    if not instance.config_file.exists():
        if saved:
            instance.write_config(saved)
            click.echo(f"Wrote {instance.config_file}.")
        return
    present = instance.portable_config()
    if differing := [name for name, value in saved.items() if present.get(name) != value]:
        keys = listed(differing, most=len(differing))
        click.echo(f"Kept {instance.config_file}, though the backup's differs in {keys}.")


def _summary(counts: backups.Counts) -> str:
    shown = [f"{name} ({counts.get(name, 0):,})" for name in ("projects", "quotes", "customers")]
    return f"{sum(counts.values()):,} rows, with {listed(shown)}"
