"""The routes that price configurations for a caller with a key, one at a time or in a batch."""

from functools import cache, partial
from typing import Annotated, Any

from flask import request
from marshmallow import fields

from cpq.document import fields as document_fields
from cpq.errors import Fault, InvalidInputError
from cpq.records import described_as
from cpq.selling.calculation_schemas import CalculationSchema
from cpq.store.projects.editions import Edition
from cpq.storefront.description import PublicProject, storefront
from cpq.web.access import Access
from cpq.web.calculating import PriceReply, allowed_edition, edition_for, read_version, recording
from cpq.web.routing import batches
from cpq.web.routing.incoming import LARGE_BODY, json_body
from cpq.web.routing.resource import Resource

api = Resource("Prices", "Price configurations.", "/api/v1/projects/<project_id>")

PriceOrFailure = Annotated[Any, described_as("Price", "Failure")]


class BatchSchema(document_fields.Strict):
    # Each item is checked when it is priced, and fails alone.
    items = document_fields.UncheckedList(
        fields.Nested(CalculationSchema), batches.MAX_ITEMS, required=True
    )
    version = fields.Raw(metadata={"description": "For the items that name none."})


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
    edition = cache(partial(allowed_edition, project_id))
    edition(read_version(batch.get("version")))

    def price(item: object) -> PriceReply:
        if not isinstance(item, dict):
            raise InvalidInputError(Fault("invalid", "", "An item must be an object."))
        version = item.pop("version", None)
        wanted = read_version(batch.get("version") if version is None else version)
        return calculator.calculate(edition(wanted), item).reply()

    with recording() as calculator:
        return list(batches.results(price, batch["items"]))


def storefront_reply(edition: Edition) -> PublicProject:
    return storefront(edition.model, request.args.get("locale"), edition.version)


@api.route("GET /storefront", Access.RESELL, field="project")
def read_storefront(project_id: str) -> PublicProject:
    """Read what can be chosen, as the public route gives it

    The query's `version` works as in a calculation, and the project need not be public.
    """
    return storefront_reply(edition_for(project_id, request.args.get("version")))
