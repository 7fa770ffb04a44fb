from cpq.document.fields import Json
from cpq.store import editions
from cpq.web.access import Access
from cpq.web.api.calculations import priced, storefront_reply
from cpq.web.api.price_shapes import PRICE_FIELDS, PublicCalculationSchema
from cpq.web.api.shapes import nested
from cpq.web.api.storefront_shapes import PublicProjectSchema
from cpq.web.cors import allow_shops
from cpq.web.incoming import json_body
from cpq.web.rate_limits import count_against_limit
from cpq.web.resource import Resource

api = Resource(
    "Shoppers",
    "With no key, for published, public projects.",
    "/api/v1/public/projects/<project_id>",
)
api.blueprint.after_request(allow_shops)


@api.route("GET", Access.ANYONE, reply={"project": nested(PublicProjectSchema)})
def read_public_project(project_id: str) -> Json:
    """Read what a shopper can choose"""
    return storefront_reply(editions.find_public(project_id))


@api.route("POST /calculate", Access.ANYONE, body=PublicCalculationSchema, reply=PRICE_FIELDS)
def calculate_public_price(project_id: str) -> Json:
    """Price a shopper's configuration

    `basePrice` and `adjustments` come only where the project has `showBreakdown`.
    """
    count_against_limit("calculations")
    return priced(editions.find_public(project_id), json_body(optional=True), for_shopper=True)
