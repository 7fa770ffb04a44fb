"""Stores the decimals of each version's prices, which came from whichever Babel was installed."""

import json
from decimal import Decimal
from typing import Any

import sqlalchemy as sa
from alembic import op
from babel.numbers import get_currency_precision

revision = "0006"
down_revision = "0005"

_SET = sa.text(
    "UPDATE versions SET decimal_places = :places WHERE project_id = :id AND number = :number"
)
_DOCUMENT = sa.text("SELECT document FROM versions WHERE project_id = :id AND number = :number")
_CALCULATIONS = sa.text(
    "SELECT version, result FROM calculations "
    "WHERE project_id = :id AND result IS NOT NULL ORDER BY created_at DESC, id DESC"
).execution_options(yield_per=500)
# An older quote is of a deleted project that had the same id.
_QUOTES = sa.text(
    "SELECT content FROM quotes JOIN quoted_projects ON quote_id = quotes.id "
    "JOIN projects ON projects.id = project_id "
    "WHERE project_id = :id AND quotes.created_at >= projects.created_at ORDER BY serial DESC"
).execution_options(yield_per=500)


def upgrade() -> None:
    connection = op.get_bind()
    column = sa.Column("decimal_places", sa.Integer)
    if connection.dialect.name == "sqlite":
        # Before the document, as SQLite reads through a long value to reach any column after it.
        with op.batch_alter_table("versions", recreate="always") as versions:
            versions.add_column(column, insert_before="document")
    else:
        op.add_column("versions", column)
    for project_id in connection.scalars(sa.text("SELECT id FROM projects")).all():
        _fill_in(connection, project_id)
    # With no default, so that an older server that is still running cannot publish wrong ones.
    with op.batch_alter_table("versions") as versions:
        versions.alter_column("decimal_places", existing_type=sa.Integer, nullable=False)


def _fill_in(connection: sa.Connection, project_id: str) -> None:
    query = sa.text("SELECT number FROM versions WHERE project_id = :id")
    numbers = connection.scalars(query, {"id": project_id}).all()
    recorded = _recorded_places(connection, project_id, set(numbers))
    for number in numbers:
        version = {"id": project_id, "number": number}
        settings = _read(connection.scalars(_DOCUMENT, version).one())["settings"]
        places = settings["decimalPlaces"]
        if places is None:
            usual = recorded.get(number, get_currency_precision(settings["currency"]))
            needed = _places_in(f"{Decimal(settings['roundingIncrement'] or 1):f}".rstrip("0"))
            places = max(usual, needed)
        connection.execute(_SET, {**version, "places": places})


def _recorded_places(
    connection: sa.Connection, project_id: str, numbers: set[int]
) -> dict[int, int]:
    """Of each version's newest price in the history or, once that is pruned, in a quote."""
    found: dict[int, int] = {}
    with connection.execute(_CALCULATIONS, {"id": project_id}) as calculations:
        for number, result in calculations:
            if number in numbers and number not in found and (amounts := _read(result)["amounts"]):
                found[number] = _places_in(amounts["gross"])
            if len(found) == len(numbers):
                return found
    with connection.execute(_QUOTES, {"id": project_id}) as contents:
        for quote in map(_read, contents.scalars()):
            for item in quote["items"]:
                if item["projectId"] == project_id and "version" in item:
                    found.setdefault(item["version"], quote["decimalPlaces"])
    return found


def _read(text: str) -> Any:
    return json.loads(text, parse_float=Decimal)


def _places_in(number: str) -> int:
    return len(number.partition(".")[2])
