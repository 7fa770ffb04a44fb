"""`cpq user`: prints a link that signs in to the builder."""

import click

from cpq.cli.instance import opened_instance
from cpq.errors import NotFoundError, quoted
from cpq.store.accounts import login_tokens, users


@click.group()
def user() -> None:
    """Sign in to the builder."""


@user.command()
@click.option(
    "--url",
    default="http://127.0.0.1:8000",
    show_default=True,
    metavar="BASE",
    help="Where the server is reached.",
)
@click.option("--email", help="For this user, and not for the owner.")
def link(url: str, email: str | None) -> None:
    """Print a one-time link that signs in the owner, who is created if there is none.

    Any earlier link of theirs stops working.
    """
    with opened_instance():
        person = users.with_email(email) if email else users.first_owner()
        if person is None:
            raise NotFoundError(f"There is no user with the email address {quoted(email)}.")
        click.echo(url.rstrip("/") + login_tokens.link_path(person))
