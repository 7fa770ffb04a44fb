"""The routes that warn of what a strategy, a formula or a price entry would do to other prices."""

from collections.abc import Iterable

from marshmallow import fields

from cpq.document.fields import FormulaSource, Id, Strict, load
from cpq.document.readers.context import is_blank
from cpq.document.schemas.settings import PriceCode
from cpq.errors import Fault, FaultJson
from cpq.exact_json import Json
from cpq.store.customers import price_remarks
from cpq.store.customers.price_overrides import OverridesSchema
from cpq.store.customers.price_remarks import Overrides
from cpq.store.db.columns import to_column
from cpq.store.projects import editions
from cpq.web.access import Access
from cpq.web.routing.incoming import json_body
from cpq.web.routing.resource import Resource

api = Resource("Price remarks", "What a strategy, a formula or an entry would do to other prices.")

_MOST_SHOWN = 6


class OwnTermsSchema(OverridesSchema):
    customerId = Id()
    groupId = Id()


class TriedEntrySchema(Strict):
    code = PriceCode(required=True)
    priceFormula = FormulaSource()
    customerId = Id()
    groupId = Id()


class ProjectRemarksSchema(Strict):
    entry = fields.Nested(TriedEntrySchema)


def _formula(asked: Json) -> str | None:
    return None if is_blank(asked.get("priceFormula")) else to_column(asked["priceFormula"])


def _reply(found: Iterable[Fault]) -> list[FaultJson]:
    remarks = list({remark.message: remark for remark in found}.values())
    if (more := len(remarks) - _MOST_SHOWN) > 1:
        remarks[_MOST_SHOWN:] = [Fault("more-remarks", "", f"There are {more} more like these.")]
    return [remark.to_json() for remark in remarks]


@api.route("POST /price-remarks", Access.EDIT, body=OwnTermsSchema, field="remarks")
def remark_on_own_terms() -> list[FaultJson]:
    """Try a customer's or a group's strategy and formula

    Nothing is saved. With a `customerId` they are that customer's, as a member of `groupId`.
    Without one they are the group's.
    """
    asked = load(OwnTermsSchema(), json_body())
    own = Overrides(asked.get("priceStrategy") or None, _formula(asked))
    group_id = asked.get("groupId")
    if customer_id := asked.get("customerId"):
        return _reply(price_remarks.on_customer(customer_id, group_id, own))
    return _reply(price_remarks.on_group(group_id, own))


@api.route(
    "POST /projects/<project_id>/price-remarks",
    Access.EDIT,
    body=ProjectRemarksSchema,
    field="remarks",
)
def remark_on_project(project_id: str) -> list[FaultJson]:
    """Try a price entry or, with none, review the draft's strategy, formula and entries

    Nothing is saved.
    """
    entry = load(ProjectRemarksSchema(), json_body(optional=True)).get("entry")
    draft = editions.find(project_id, "draft").model
    if entry is None:
        return _reply(price_remarks.on_project(draft))
    tried = (entry["code"], _formula(entry), entry.get("customerId"), entry.get("groupId"))
    # An entry takes effect at once, in what is published too.
    models = (draft, editions.find(project_id).model)
    return _reply(remark for model in models for remark in price_remarks.on_entry(model, *tried))
