"""A product to quote, and short ways to ask for it."""

from decimal import Decimal

from tests.documents import option, project, table, variable

CONTACT = {"name": "Purchasing", "email": "buyer@example.com"}


def blind(**settings):
    rows = [("plain", Decimal("5.63")), ("silk", Decimal("19.99")), ("own", {"priceLabel": "Ask"})]
    document = project(
        option("Fabric", "plain", "silk", "own"),
        table("Cloth", ["@fabric"], rows),
        variable("Margin", 1, private=True),
        formula="@Cloth * margin",
        **({"taxEnabled": True, "taxRate": 22, "taxLabel": "VAT"} | settings),
    )
    return {**document, "id": "blind", "name": "Blind"}


def item(fabric="plain", **fields):
    return {"selections": {"dropdownSelections": {"fabric": fabric}}, **fields}


def ask(shopper, *items, key=None, expect=201, **fields):
    body = {"contact": CONTACT, "items": list(items or [item()]), **fields}
    headers = {"Idempotency-Key": key} if key else None
    return shopper.post("/public/projects/blind/quotes", body, expect=expect, headers=headers)


def offer(seller, *items, expect=201, **fields):
    body = {"projectId": "blind", "contact": CONTACT, "items": list(items or [item()]), **fields}
    return seller.post("/quotes", body, expect=expect)


def path_of(url):
    return url.removeprefix("http://localhost")
