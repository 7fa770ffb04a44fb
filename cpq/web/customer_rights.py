"""What a salesperson or a reseller may see and change of a customer."""

from contextlib import suppress

from msgspec import UNSET
from msgspec.structs import replace

from cpq.errors import NotFoundError, listed, quoted
from cpq.exact_json import Json
from cpq.formula.names import fold
from cpq.store.customers import groups
from cpq.store.customers.customers import PLAN_FIELDS, StoredCustomer
from cpq.store.projects import editions
from cpq.web.access import Access, ForbiddenError, caller, may, require
from cpq.web.calculating import edition_for


def visible(customer: StoredCustomer) -> StoredCustomer:
    """Return the customer without what the caller may not see."""
    if may(Access.EDIT):
        return customer
    variables = _public(customer.project_id, customer.variables)
    return replace(customer, price_strategy=UNSET, price_formula=UNSET, variables=variables)


def _public(project_id: str | None, variables: Json) -> Json:
    """Return the variables that the published plan has, and does not keep private."""
    with suppress(NotFoundError):
        model = editions.find_published(project_id or "", only_public=False).model
        shown = {k for k, v in model.variables_by_key.items() if v.id not in model.plan.secret_ids}
        return {key: value for key, value in variables.items() if fold(key) in shown}
    return {}


def within_rights(body: Json, former: StoredCustomer | None = None) -> Json:
    """Return the changes to store. A reseller may set a customer's name and plan, and no more."""
    group_id = caller().group_id
    if group_id is None:
        return body
    if refused := body.keys() - {"id", "name", *PLAN_FIELDS}:
        raise ForbiddenError(
            "forbidden", f"A reseller's key may not set {listed(sorted(refused))}."
        )
    former_id = former.project_id if former else None
    project_id = body.get("projectId", former_id)
    if project_id is not None and body.keys() & PLAN_FIELDS:
        edition_for(str(project_id), None)
    if "variables" in body:
        sent = body["variables"] if isinstance(body["variables"], dict) else {}
        if withheld := sent.keys() - _public(project_id, sent).keys():
            raise ForbiddenError("forbidden", f"{quoted(min(withheld))} cannot be stored here.")
        stored = former.variables if former else {}
        shown = _public(former_id, stored)
        if sent or not body["variables"]:  # what it cannot see, it cannot remove
            hidden = {key: value for key, value in stored.items() if key not in shown}
            body = body | {"variables": hidden | sent}
    return body | {"groupId": group_id}


def require_managing() -> None:
    """Refuse all but owners, editors and the resellers who manage their own customers."""
    group_id = caller().group_id
    if not (group_id and groups.get(group_id).manages_customers):
        require(Access.EDIT)
