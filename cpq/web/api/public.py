from marshmallow import fields

from cpq.document.fields import Json
from cpq.pricing.storefront import storefront
from cpq.store import editions
from cpq.web.access import Access
from cpq.web.api.calculations import priced
from cpq.web.api.price_shapes import PRICE_FIELDS, PublicCalculationSchema
from cpq.web.api.shapes import Shape, many, nested, number_or_null, text
from cpq.web.incoming import json_body
from cpq.web.rate_limits import count_against_limit
from cpq.web.resource import Resource

api = Resource(
    "Shoppers",
    "With no key, for published, public projects.",
    "/api/v1/public/projects/<project_id>",
)


class PublicVariantSchema(Shape):
    value = text()
    label = text()
    description = text(allow_none=True)
    color = text(allow_none=True)
    imageUrl = text(allow_none=True)
    maxCount = fields.Integer(required=True, allow_none=True)


class PublicOptionSchema(Shape):
    id = text()
    type = text()
    name = text()
    description = text(allow_none=True)
    required = fields.Boolean(required=True)
    maxLength = fields.Integer(required=True, allow_none=True)
    variants = many(PublicVariantSchema)


class PublicVariableSchema(Shape):
    id = text()
    key = text()
    type = text()
    name = text()
    description = text(allow_none=True)
    computed = fields.Boolean(required=True)
    min = number_or_null(required=True)
    max = number_or_null(required=True)
    step = number_or_null(required=True)
    unit = text(allow_none=True)
    options = fields.List(fields.Dict(), required=True)


class PublicProjectSchema(Shape):
    id = text()
    version = fields.Integer()
    name = text()
    description = text(allow_none=True)
    imageUrl = text(allow_none=True)
    currency = text()
    locale = text()
    showBreakdown = fields.Boolean(required=True)
    taxRegions = fields.List(fields.String(), required=True)
    optionBlocks = many(PublicOptionSchema)
    variables = many(PublicVariableSchema)


@api.route("GET", Access.ANYONE, reply={"project": nested(PublicProjectSchema)})
def read_public_project(project_id: str) -> Json:
    """Read what a shopper can choose"""
    edition = editions.find_public(project_id)
    return {"project": {**storefront(edition.model), "version": edition.version}}


@api.route("POST /calculate", Access.ANYONE, body=PublicCalculationSchema, reply=PRICE_FIELDS)
def calculate_public_price(project_id: str) -> Json:
    """Price a shopper's configuration

    `basePrice` and `adjustments` come only where the project has `showBreakdown`.
    """
    count_against_limit("calculations")
    return priced(editions.find_public(project_id), json_body(optional=True), for_shopper=True)
