"""Stores each project's secret, which signs its price tokens and a shop's customer tokens."""

import secrets

from sqlalchemy import select, update

from cpq.document.fields import is_id
from cpq.store.db.database import db, insert_if_absent
from cpq.store.projects import drafts
from cpq.store.sales.tables import ProjectSecretRow


def find(project_id: str) -> str | None:
    query = select(ProjectSecretRow.secret).filter_by(project_id=project_id)
    return db.session.scalar(query) if is_id(project_id) else None


def get(project_id: str) -> str:
    """Return a project's secret, which is made on first use."""
    while (secret := find(project_id)) is None:
        drafts.get_row(project_id)
        insert_if_absent(ProjectSecretRow, project_id=project_id, secret=secrets.token_hex(32))
        db.session.commit()
    return secret


def rotate(project_id: str) -> str:
    get(project_id)
    secret = secrets.token_hex(32)
    db.session.execute(
        update(ProjectSecretRow).filter_by(project_id=project_id).values(secret=secret)
    )
    db.session.commit()
    return secret
