"""A published version keeps its decimals, whatever a later Babel holds to be customary."""

from decimal import Decimal

import pytest
from babel.core import get_global

from cpq.store import backups
from cpq.store.db.database import db
from cpq.store.instance import current_instance
from tests.api_client import Api
from tests.documents import base, project, rejection, total
from tests.web.quoting import offer

FORMULAS = "/api/extensions/formula-pricing"
PESOS = {**project(base("959.99"), currency="COP"), "id": "pesos"}
FORINTS = {**project(base("100.4"), currency="HUF", roundingIncrement="0.5"), "id": "forints"}


@pytest.fixture
def set_custom(monkeypatch):
    """Babel 2.18 gives both currencies 2 decimals, and 2.19 none."""

    def set_places(places):
        for currency in ("COP", "HUF"):
            monkeypatch.setitem(get_global("currency_fractions"), currency, (places, 0, 0, 0))

    set_places(2)
    return set_places


@pytest.fixture
def upgrade_babel(api, make_app, set_custom):
    def upgrade():
        set_custom(0)
        return Api(make_app(), api.key)

    return upgrade


def gross(api, path, **body):
    return api.price(path, body)["amounts"]["gross"]


def test_every_route_prices_a_version_with_the_decimals_it_was_published_with(api, upgrade_babel):
    shop = api.create(PESOS, publish=True)
    api = upgrade_babel()
    assert gross(api, shop, version="draft") == "960"  # first, so that its model is in the cache
    assert (gross(api, shop), api.price(shop)["formatted"]) == ("959.99", "COP959.99")
    batch = api.post(f"{shop}/pricing-blocks/calculate/batch", {"items": [{}, {"version": 1}]})
    assert [result["amounts"]["gross"] for result in batch["results"]] == ["959.99"] * 2
    assert api.post(f"/public{shop}/calculate", {})["amounts"]["gross"] == "959.99"
    quote = offer(api, {}, projectId="pesos")["quote"]
    assert quote["formatted"] == "COP959.99"
    token = api.post(f"/public{shop}/price-token", {"expectedGross": "959.99"})["token"]
    assert api.post("/price-tokens/verify", {"token": token})["minorUnits"]["gross"] == 95999
    assert api.post(f"{shop}/audit", {"version": 1})["audit"]["maxPrice"] == Decimal("959.99")
    assert api.get(f"{shop}/versions/1")["project"]["settings"]["decimalPlaces"] is None


def test_publishing_again_is_seen_to_change_the_decimals(api, upgrade_babel):
    shop = api.create(PESOS, publish=True)
    api = upgrade_babel()
    assert gross(api, shop) == "959.99"
    (move,) = api.post(f"{shop}/impact")["impact"]["largestMoves"]
    assert (move["formattedBefore"], move["formattedAfter"]) == ("COP959.99", "COP960")
    read = api.get(f"{shop}/versions/1")
    assert (read["version"]["decimalPlaces"], read["draftDecimalPlaces"]) == (2, 0)
    api.post(f"{shop}/publish")
    assert (gross(api, shop), gross(api, shop, version=1)) == ("960", "959.99")


def test_an_increment_keeps_a_project_editable_and_its_export_importable(api, upgrade_babel):
    shop = api.create(FORINTS, publish=True)
    exported = api.download(f"{shop}/export")
    api = upgrade_babel()
    assert (gross(api, shop), gross(api, shop, version="draft")) == ("100.50", "100.5")
    assert api.put(shop, {"name": "Renamed"})["project"]["settings"]["decimalPlaces"] is None
    assert api.post(f"{shop}/versions/1/restore")["project"]["name"] == "Test"
    copy = api.post("/projects/import", exported)["project"]["id"]
    assert gross(api, f"/projects/{copy}") == "100.5"


def test_an_increment_finer_than_the_minor_unit_is_refused(set_custom):
    set_custom(0)
    assert total(project(base("1.02"), currency="HUF", roundingIncrement="0.05")) == 1
    fault = rejection(project(currency="HUF", roundingIncrement="0.005"))
    assert fault.path == "settings.roundingIncrement"


def test_changing_a_stand_alone_formula_keeps_its_decimals(api, upgrade_babel):
    formula = {"id": "f", "name": "F", "formula": "959.99", "currency": "COP"}
    api.post(f"{FORMULAS}/formulas", formula)
    api.put("/projects/f", {"settings": {"decimalPlaces": None}})
    api.post("/projects/f/publish")
    api = upgrade_babel()
    api.put(f"{FORMULAS}/formulas/f", {"name": "Renamed"})
    assert api.post(f"{FORMULAS}/calculate", {"formula_id": "f"})["result"] == Decimal("959.99")


@pytest.mark.parametrize("is_restored", [False, True], ids=["in place", "from a backup"])
def test_a_stored_version_takes_the_decimals_of_its_newest_recorded_price(
    api, make_app, upgrade_babel, tmp_path, is_restored
):
    def publish(project_id, document=PESOS):
        return api.create({**document, "id": project_id}, publish=True)

    def quote(project_id):
        offer(api, {}, projectId=project_id)

    api.price(publish("priced"))
    api.price("/projects/priced", {"locale": "nowhere"}, expect=422)
    api.post("/projects/priced/publish")
    api.price(publish("moved"))
    api.price(publish("forints", FORINTS))
    for project_id in ("unpriced", "quoted", "remade"):
        publish(project_id)
    publish("unpriced-forints", FORINTS)
    publish("stated", project(base(1), currency="COP", decimalPlaces=3))
    quote("quoted")
    quote("remade")
    api.delete("/projects/remade")
    publish("remade")
    api = upgrade_babel()
    api.price("/projects/priced", {"version": "draft"})
    api.price("/projects/moved", {"version": "draft"})
    with api.app.app_context():
        with db.engine.begin() as connection:
            for statement in (
                "ALTER TABLE versions DROP COLUMN decimal_places",
                "UPDATE alembic_version SET version_num = '0005'",
                "UPDATE calculations SET version = 1 WHERE project_id = 'moved'",
                "DELETE FROM calculations WHERE project_id = 'quoted'",
            ):
                connection.exec_driver_sql(statement)
        if is_restored:
            backups.write(current_instance(), tmp_path / "old.backup")
            backups.restore(current_instance(), tmp_path / "old.backup", replace=True)
    api = Api(make_app(), api.key)

    expected = {
        "priced": [0, 2],
        "moved": [0],
        "forints": [2],
        "unpriced": [0],
        "quoted": [2],
        "remade": [0],
        "unpriced-forints": [1],
        "stated": [3],
    }
    versions = {name: api.get(f"/projects/{name}/versions")["versions"] for name in expected}
    assert {n: [v["decimalPlaces"] for v in found] for n, found in versions.items()} == expected
    assert gross(api, "/projects/priced", version=1) == "959.99"
