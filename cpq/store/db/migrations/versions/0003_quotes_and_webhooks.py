"""Adds projects' signing secrets, quotes, webhooks and their outbox."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "project_secrets",
        sa.Column("project_id", sa.String(100), nullable=False),
        sa.Column("secret", sa.String(100), nullable=False),
        sa.PrimaryKeyConstraint("project_id", name="pk_project_secrets"),
        sa.ForeignKeyConstraint(
            ["project_id"],
            ["projects.id"],
            name="fk_project_secrets_project_id",
            ondelete="CASCADE",
        ),
    )
    op.create_table(
        "counters",
        sa.Column("name", sa.String(100), nullable=False),
        sa.Column("value", sa.Integer, nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_counters"),
    )
    op.create_table(
        "quotes",
        sa.Column("id", sa.String(100), nullable=False),
        sa.Column("serial", sa.Integer, nullable=False),
        sa.Column("link_secret", sa.String(100), nullable=False),
        sa.Column("status", sa.String(20), nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("reseller_id", sa.String(100), index=True),
        sa.Column("idempotency_digest", sa.String(64)),
        sa.Column("request_digest", sa.String(64)),
        sa.Column("valid_until", sa.Date, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("decided_at", sa.DateTime),
        sa.Column("search_text", sa.Text, nullable=False),
        sa.Column("content", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_quotes"),
        sa.UniqueConstraint("serial", name="uq_quotes_serial"),
        sa.UniqueConstraint("link_secret", name="uq_quotes_link_secret"),
        sa.UniqueConstraint("idempotency_digest", name="uq_quotes_idempotency_digest"),
    )
    op.create_table(
        "quoted_projects",
        sa.Column("quote_id", sa.String(100), nullable=False),
        sa.Column("project_id", sa.String(100), nullable=False, index=True),
        sa.PrimaryKeyConstraint("quote_id", "project_id", name="pk_quoted_projects"),
        sa.ForeignKeyConstraint(
            ["quote_id"], ["quotes.id"], name="fk_quoted_projects_quote_id", ondelete="CASCADE"
        ),
    )
    op.create_table(
        "webhooks",
        sa.Column("id", sa.String(100), nullable=False),
        sa.Column("url", sa.String(2000), nullable=False),
        sa.Column("secret", sa.String(100), nullable=False),
        sa.Column("events", sa.String(500), nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_webhooks"),
    )
    op.create_table(
        "deliveries",
        sa.Column("id", sa.String(100), nullable=False),
        sa.Column("webhook_id", sa.String(100), nullable=False, index=True),
        sa.Column("event", sa.String(100), nullable=False),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("due_at", sa.DateTime, index=True),
        sa.Column("delivered_at", sa.DateTime),
        sa.Column("last_outcome", sa.String(500)),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("payload", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_deliveries"),
        sa.ForeignKeyConstraint(
            ["webhook_id"], ["webhooks.id"], name="fk_deliveries_webhook_id", ondelete="CASCADE"
        ),
    )
