"""A customer's price among 100,000 customers and entries, against one among 100."""

import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from sqlalchemy import insert

from benchmarks.measuring import in_turns, microseconds
from cpq import load
from cpq.store.accounts import keys
from cpq.store.customers.buyers import audience
from cpq.store.customers.tables import CustomerRow, PriceEntryRow
from cpq.store.db.database import db
from cpq.store.instance import Instance
from cpq.store.projects import drafts
from cpq.web import create_app


def one_price(folder: Path, customers: int) -> Callable[[], float]:
    folder.mkdir()
    app, ids = create_app(Instance(folder=folder), background_work=False), range(customers)
    with app.app_context():
        drafts.create(load({"id": "p", "name": "P", "formula": "1000000"}))
        named = {"name": "", "search_text": "", "tax_exempt": False}
        db.session.execute(insert(CustomerRow), [{"id": f"{n}", **named} for n in ids])
        priced = {"project_id": "p", "code": "customer_price"}
        entries = [
            {"id": n, "customer_id": n, "audience": audience(n, None), "price": f"{n}.5", **priced}
            for n in map(str, ids)
        ]
        db.session.execute(insert(PriceEntryRow), entries)
        headers = {"Authorization": f"Bearer {keys.create({'name': 'bench'})[1]}"}
    client, chance = app.test_client(), random.Random(1)

    def price() -> None:
        body = {"customerId": str(number := chance.choice(ids))}
        reply = client.post(
            "/api/v1/projects/p/pricing-blocks/calculate", json=body, headers=headers
        )
        assert reply.json["amounts"]["gross"] == f"{number}.50"

    return microseconds(price, 200)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        rivals = {f"{n:,}": one_price(Path(folder, str(n)), n) for n in (100, 100_000)}
        for customers, time in in_turns(rivals, 9).items():
            print(f"  A request among {customers} customers and entries: {time:.0f} µs")


if __name__ == "__main__":
    main()
