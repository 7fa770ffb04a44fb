"""Merges the selections and variables of a PATCH request with those stored for a customer."""

from cpq.exact_json import Json
from cpq.formula.names import fold
from cpq.store.customers.customers import StoredCustomer
from cpq.store.projects import editions


def with_stored_values(stored: StoredCustomer, body: Json) -> Json:
    """Return the body, with the stored values that it does not name."""
    changes = dict(body)
    if "variables" in body:
        kept = _not_named(stored, body["variables"])
        changes["variables"] = _merged(kept, body["variables"])
    if "selections" in body:
        maps = body["selections"]
        if isinstance(maps, dict):
            maps = {name: _merged(stored.selections.get(name), maps[name]) for name in maps}
        changes["selections"] = _merged(stored.selections, maps)
    return changes


def _not_named(customer: StoredCustomer, sent: object) -> Json:
    """Return its variables but those that are sent, in any letter case or under a former key."""
    keys = editions.find(customer.project_id).model.keys if customer.project_id else {}

    def meant(key: str) -> str:
        return keys.get(fold(key), key)

    named = set(map(meant, sent)) if isinstance(sent, dict) else set()
    return {key: value for key, value in customer.variables.items() if meant(key) not in named}


def _merged(stored: Json | None, sent: object) -> object:
    sent = {} if sent == [] else sent  # as PHP writes an empty object
    if not isinstance(sent, dict):
        return sent
    return {key: value for key, value in ((stored or {}) | sent).items() if value is not None}
