"""Adds customers, their groups, price entries, resellers' keys, and the history of calculations."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def _refers(table: str, column: str, to: str, on_delete: str | None) -> sa.ForeignKeyConstraint:
    name = f"fk_{table}_{column}"
    return sa.ForeignKeyConstraint([column], [f"{to}.id"], name=name, ondelete=on_delete)


def upgrade() -> None:
    op.add_column("api_keys", sa.Column("group_id", sa.String(100)))
    op.create_table(
        "customer_groups",
        sa.Column("id", sa.String(100), nullable=False),
        sa.Column("name", sa.String(200), nullable=False),
        sa.Column("price_strategy", sa.String(20)),
        sa.Column("price_formula", sa.Text),
        sa.Column("manages_customers", sa.Boolean, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_customer_groups"),
    )
    op.create_table(
        "group_projects",
        sa.Column("group_id", sa.String(100), nullable=False),
        sa.Column("project_id", sa.String(100), nullable=False, index=True),
        sa.PrimaryKeyConstraint("group_id", "project_id", name="pk_group_projects"),
        _refers("group_projects", "group_id", "customer_groups", "CASCADE"),
        _refers("group_projects", "project_id", "projects", "CASCADE"),
    )
    op.create_table(
        "customers",
        sa.Column("id", sa.String(100), nullable=False),
        sa.Column("name", sa.String(200), nullable=False),
        sa.Column("search_text", sa.Text, nullable=False),
        sa.Column("group_id", sa.String(100), index=True),
        sa.Column("price_strategy", sa.String(20)),
        sa.Column("price_formula", sa.Text),
        sa.Column("tax_exempt", sa.Boolean, nullable=False),
        sa.Column("project_id", sa.String(100), index=True),
        sa.Column("selections", sa.Text),
        sa.Column("variables", sa.Text),
        sa.Column("created_at", sa.DateTime, nullable=False, index=True),
        sa.PrimaryKeyConstraint("id", name="pk_customers"),
        _refers("customers", "group_id", "customer_groups", None),
        _refers("customers", "project_id", "projects", "SET NULL"),
    )
    op.create_table(
        "price_entries",
        sa.Column("project_id", sa.String(100), nullable=False),
        sa.Column("id", sa.String(100), nullable=False),
        sa.Column("audience", sa.String(210), nullable=False),
        sa.Column("code", sa.String(100), nullable=False),
        sa.Column("price", sa.String(200)),
        sa.Column("price_formula", sa.Text),
        sa.Column("condition", sa.Text),
        sa.Column("customer_id", sa.String(100), index=True),
        sa.Column("group_id", sa.String(100), index=True),
        sa.Column("valid_from", sa.String(50)),
        sa.Column("valid_to", sa.String(50)),
        sa.Column("starts_at", sa.DateTime),
        sa.Column("ends_at", sa.DateTime),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("project_id", "id", name="pk_price_entries"),
        _refers("price_entries", "project_id", "projects", "CASCADE"),
        _refers("price_entries", "customer_id", "customers", "CASCADE"),
        _refers("price_entries", "group_id", "customer_groups", None),
        sa.Index("ix_price_entries_audience", "project_id", "audience"),
        sa.Index("ix_price_entries_code", "project_id", "code"),
    )
    op.create_table(
        "calculations",
        sa.Column("id", sa.String(100), nullable=False),
        sa.Column("project_id", sa.String(100), nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("purpose", sa.String(20), nullable=False),
        sa.Column("key_id", sa.String(100)),
        sa.Column("user_id", sa.String(100)),
        sa.Column("caller_name", sa.String(200)),
        sa.Column("customer_id", sa.String(100)),
        sa.Column("revision", sa.Integer),
        sa.Column("version", sa.Integer),
        sa.Column("input", sa.Text, nullable=False),
        sa.Column("result", sa.Text),
        sa.Column("error", sa.Text),
        sa.PrimaryKeyConstraint("id", name="pk_calculations"),
        _refers("calculations", "project_id", "projects", "CASCADE"),
        sa.Index("ix_calculations_time", "project_id", "created_at"),
        sa.Index(
            "ix_calculations_customer",
            "project_id",
            "customer_id",
            "created_at",
            sqlite_where=sa.text("customer_id IS NOT NULL"),
            postgresql_where=sa.text("customer_id IS NOT NULL"),
        ),
    )
