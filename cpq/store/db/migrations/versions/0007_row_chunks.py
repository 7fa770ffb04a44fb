"""Adds the chunks of price tables' rows. A stored draft keeps its rows until its next edit."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "row_chunks",
        sa.Column("project_id", sa.String(100), nullable=False),
        sa.Column("digest", sa.String(64), nullable=False),
        sa.Column("first_revision", sa.Integer, nullable=False),
        sa.Column("content", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("project_id", "digest", name="pk_row_chunks"),
        sa.ForeignKeyConstraint(
            ["project_id"], ["projects.id"], name="fk_row_chunks_project_id", ondelete="CASCADE"
        ),
        if_not_exists=True,
    )
