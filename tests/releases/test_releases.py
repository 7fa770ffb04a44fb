"""What any release stored, exported or promised still holds."""

import sqlite3
from contextlib import closing
from decimal import Decimal

import pytest
from sqlalchemy import func, select, table

from cpq import exact_json
from cpq.store import backups
from cpq.store.db.database import db
from cpq.store.db.table import Table
from cpq.store.instance import current_instance
from tests.api_client import Api
from tests.pictures import picture
from tests.releases import snapshots
from tests.releases.snapshots import CURRENT, EMAIL, KEY, PASSWORD
from tests.web.quoting import item, offer

every_release = pytest.mark.parametrize("release", snapshots.FOLDERS, ids=lambda path: path.name)


def stored(release, file):
    """Makes the release's database, and counts its rows by table."""
    with closing(sqlite3.connect(file)) as connection:
        connection.executescript((release / "instance.sql").read_text("utf-8"))
        names = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {n: connection.execute(f"SELECT count(*) FROM {n}").fetchone()[0] for (n,) in names}


def assert_is_whole(app, counts):
    with app.app_context():
        found = {n: db.session.scalar(select(func.count()).select_from(table(n))) for n in counts}
    assert found == counts
    api, shop = Api(app, KEY), "/projects/blind"
    assert api.price(shop, item("silk"))["totalPrice"] == Decimal("19.99")
    assert api.price(shop, item("silk", customerId="fitters"))["totalPrice"] == Decimal("18.49")
    assert "quote" in [one["purpose"] for one in api.get(f"{shop}/calculations")["calculations"]]
    (quote,) = api.get("/quotes")["quotes"]
    assert quote["amounts"]["gross"] == "6.87"  # 5.63 and 22%
    link = api.get(f"/quotes/{quote['id']}")["quote"]["pdfUrl"]
    assert api.client.get(link).data.startswith(b"%PDF")
    (webhook,) = api.get("/webhooks")["webhooks"]
    assert len(api.get(f"/webhooks/{webhook['id']}/deliveries")["deliveries"]) == 1
    assert offer(api)["quote"]["number"] == "Q-00002"
    merchant = api.get("/merchant")["merchant"]
    assert merchant["name"] == "Żaluzje & Co"
    assert api.client.get(merchant["logoUrl"]).data[:16] == picture()[:16]
    assert api.get("/api/extensions/formula-pricing/formulas")["formulas"][0]["name"] == "Double"
    signed_in = api.client.post("/api/v1/session", json={"email": EMAIL, "password": PASSWORD})
    assert signed_in.status_code == 201


@pytest.mark.sqlite
@every_release
def test_its_instance_opens_whole(release, tmp_path, make_app):
    counts = stored(release, tmp_path / "cpq.sqlite3")
    assert_is_whole(make_app(), counts)


@every_release
def test_its_instance_is_restored_whole(release, tmp_path, app):
    counts = stored(release, tmp_path / "old.sqlite3")
    with app.app_context():
        backups.restore(current_instance(), tmp_path / "old.sqlite3", replace=False)
    assert_is_whole(app, counts)


def lost(before, after, path=""):
    if isinstance(before, dict) and isinstance(after, dict):
        return [at for key in before for at in lost(before[key], after.get(key), f"{path}.{key}")]
    if isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        return [at for n, part in enumerate(before) for at in lost(part, after[n], f"{path}[{n}]")]
    return [] if before == after else [path]


@every_release
def test_its_document_opens_whole_and_prices_as_it_did(release, api):
    saved = (release / "document.json").read_bytes()
    assert api.post("/projects/import", saved)["warnings"] == []
    exported = api.download("/projects/cabin/export")
    assert lost(exact_json.decode(saved), exact_json.decode(exported)) == []
    assert api.price("/projects/cabin")["totalPrice"] == Decimal("120.35")  # 100.10 + 20.25
    oak = {"dropdownSelections": {"wood": "oak"}, "modularSelections": {"walls": {"window": 2}}}
    total = api.price("/projects/cabin", {"selections": oak})["totalPrice"]
    assert total == Decimal("176.10")  # 100.10 + 3 * 2 * 10 + 2 * 8


@pytest.fixture
def openapi(app):
    return app.test_client().get("/api/v1/openapi.json").json


@every_release
def test_nothing_in_its_api_is_removed(release, openapi):
    today = set(snapshots.promises(snapshots.outline(openapi)))
    promised = snapshots.promises((release / "openapi.txt").read_text("utf-8"))
    assert [promise for promise in promised if promise not in today] == []


def test_this_releases_instance_has_a_row_in_every_table(tmp_path):
    counts = stored(CURRENT, tmp_path / "stored")
    empty = [name for name in Table.metadata.tables if not counts.get(name)]
    assert empty == [], "Add to filling.py, then run `make snapshots`."


def test_this_releases_document_uses_every_key(openapi):
    document = exact_json.decode((CURRENT / "document.json").read_bytes())
    unused = snapshots.unused_keys(openapi, document)
    # An export has tokens in place of a formula's text.
    assert unused == ["Project.formula"], "Add to document.json, then run `make snapshots`."
