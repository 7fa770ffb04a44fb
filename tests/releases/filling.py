"""Puts a row in every table, by way of the API. A new table needs a line here."""

from sqlalchemy import update

from cpq.store.accounts import keys, login_tokens, users
from cpq.store.accounts.tables import KeyRow
from cpq.store.db.database import db
from tests.api_client import Api
from tests.pictures import picture
from tests.releases.snapshots import EMAIL, KEY, PASSWORD
from tests.web.quoting import blind, offer

CONFIGURATION = {"webhook_allowed_networks": "127.0.0.1"}


def fill(app):
    with app.app_context():
        keys.create({"name": "Shop"})
        db.session.execute(update(KeyRow).values(digest=keys.digest_of(KEY)))
        owner = users.change(users.first_owner(), {"email": EMAIL, "password": PASSWORD})
        login_tokens.link_path(owner)
    api = Api(app, KEY)
    app.test_client().post("/api/v1/session", json={"email": EMAIL, "password": "a wrong one"})
    logo = api.post("/pictures", picture(size=(1, 1)))["picture"]["url"]
    api.put("/merchant", {"name": "Żaluzje & Co", "logoUrl": logo})
    path = api.create(blind(), publish=True)
    api.get(f"{path}/secret")
    api.post("/customer-groups", {"id": "trade", "name": "Trade", "projectIds": ["blind"]})
    api.post("/customers", {"id": "fitters", "name": "Fitters Ltd", "groupId": "trade"})
    entry = {"code": "TRADE", "priceFormula": "orig_price - 1.50", "groupId": "trade"}
    api.post(f"{path}/price-entries", {**entry, "validFrom": "2020-01-01"})
    api.post("/webhooks", {"url": "http://127.0.0.1:9/hook"})
    offer(api)
    formula = {"name": "Double", "formula": "2 * 21"}
    api.post("/api/extensions/formula-pricing/formulas", formula)
    return api
