"""Adds the table that says which projects are stand-alone formulas."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "formulas",
        sa.Column("project_id", sa.String(100), nullable=False),
        sa.PrimaryKeyConstraint("project_id", name="pk_formulas"),
        sa.ForeignKeyConstraint(
            ["project_id"], ["projects.id"], name="fk_formulas_project_id", ondelete="CASCADE"
        ),
    )
