"""The routes that price configurations for a caller with a key, one at a time or in a batch."""

import re
from functools import cache
from typing import Annotated, Any

from flask import request
from marshmallow import fields

from cpq.document import fields as document_fields
from cpq.errors import CpqError, Fault, InvalidInputError
from cpq.records import described_as
from cpq.store.customers import groups
from cpq.store.projects import editions
from cpq.store.projects.editions import Edition, Wanted
from cpq.storefront.description import PublicProject, storefront
from cpq.web.access import Access, ForbiddenError, caller, may
from cpq.web.api.calculation_schemas import CalculationSchema
from cpq.web.calculating import PriceReply, recording
from cpq.web.routing.incoming import LARGE_BODY, check_item_size, json_body
from cpq.web.routing.replies import failure
from cpq.web.routing.resource import Resource

MAX_BATCH_ITEMS = 1000

api = Resource("Prices", "Price configurations.", "/api/v1/projects/<project_id>")

PriceOrFailure = Annotated[Any, described_as("Price", "Failure")]


class BatchSchema(document_fields.Strict):
    # Each item is checked when it is priced, and fails alone.
    items = document_fields.UncheckedList(
        fields.Nested(CalculationSchema), MAX_BATCH_ITEMS, required=True
    )
    version = fields.Raw(metadata={"description": "For the items that name none."})


def edition_for(project_id: str, version: object) -> Edition:
    """The draft or version that a request's `version` names, if the caller may price it."""
    return _edition(project_id, _wanted(version))


def _edition(project_id: str, wanted: Wanted) -> Edition:
    if may(Access.EDIT):
        return editions.find(project_id, wanted)
    if wanted is not None:
        raise ForbiddenError("forbidden", "Only an owner or an editor may choose the version.")
    group_id = caller().group_id
    if group_id and not groups.may_sell(group_id, project_id):
        raise editions.not_published(project_id)
    return editions.find_published(project_id, only_public=False)


def _wanted(version: object) -> Wanted:
    if version is None or version == "draft":
        return "draft" if version else None
    if type(version) is int or (isinstance(version, str) and re.fullmatch("[0-9]{1,9}", version)):
        return int(version)
    raise InvalidInputError(Fault("invalid", "version", 'version must be a number or "draft".'))


@api.route("POST /pricing-blocks/calculate", Access.RESELL, body=CalculationSchema)
def calculate_price(project_id: str) -> PriceReply:
    """Price one configuration

    Prices the published version or, where there is none, the draft. `version` picks another.
    """
    body = json_body(optional=True)
    edition = edition_for(project_id, body.pop("version", None))
    with recording() as calculator:
        return calculator.calculate(edition, body).reply()


@api.route("POST /pricing-blocks/calculate/batch", Access.RESELL, body=BatchSchema, field="results")
def calculate_prices(project_id: str) -> list[PriceOrFailure]:
    """Price up to 1,000 configurations

    Each result has its own `success`, so one refusal does not spoil the rest.
    """
    batch = document_fields.load(BatchSchema(), json_body(LARGE_BODY))
    # Found once, so that an edit meanwhile cannot split the batch between two revisions.
    edition = cache(lambda wanted: _edition(project_id, wanted))
    edition(_wanted(batch.get("version")))

    def result(item: object) -> PriceOrFailure:
        try:
            check_item_size(item)
            if not isinstance(item, dict):
                raise InvalidInputError(Fault("invalid", "", "An item must be an object."))
            version = item.pop("version", None)
            wanted = _wanted(batch.get("version") if version is None else version)
            return {"success": True, **calculator.calculate(edition(wanted), item).reply()}
        except CpqError as error:
            return failure(error)

    with recording() as calculator:
        return [result(item) for item in batch["items"]]


def storefront_reply(edition: Edition) -> PublicProject:
    return storefront(edition.model, request.args.get("locale"), edition.version)


@api.route("GET /storefront", Access.RESELL, field="project")
def read_storefront(project_id: str) -> PublicProject:
    """Read what can be chosen, as the public route gives it

    The query's `version` works as in a calculation, and the project need not be public.
    """
    return storefront_reply(edition_for(project_id, request.args.get("version")))
