from typing import Any

from marshmallow import fields

from cpq.document.fields import Json, Number, Strict, Text, load
from cpq.store.sales import project_secrets
from cpq.web import price_tokens
from cpq.web.access import Access
from cpq.web.api.price_shapes import AmountsSchema, ChoiceSchema, ConfigurationSchema
from cpq.web.api.shapes import Shape, many, nested, text
from cpq.web.routing.incoming import SMALL_BODY, json_body
from cpq.web.routing.resource import Resource

api = Resource("Price tokens", "Signed prices for a shop's cart, and the secret that signs them.")


class SignedPriceSchema(Strict):
    token = Text(4 * SMALL_BODY, required=True)


class MinorUnitsSchema(Shape):
    net = fields.Integer(required=True)
    tax = fields.Integer(required=True)
    gross = fields.Integer(required=True)
    exponent = fields.Integer(required=True)


_CLAIMS: dict[str, fields.Field[Any]] = {
    **{name: text() for name in ("aud", "jti", "project", "name", "summary", "currency")},
    **{name: fields.Integer(required=True) for name in ("iat", "exp", "version")},
    **{name: text(allow_none=True) for name in ("taxRegion", "customerId", "billingPeriod")},
    "months": fields.Integer(required=True, allow_none=True),
    "taxRate": Number(required=True),
    "configuration": nested(ConfigurationSchema),
    "choices": many(ChoiceSchema),
    "amounts": nested(AmountsSchema),
    "minorUnits": nested(MinorUnitsSchema, allow_none=True),
    "formatted": text(),
    "calculationId": text(),
}


@api.route("POST /price-tokens/verify", Access.SELL, body=SignedPriceSchema, reply=_CLAIMS)
def verify_price_token() -> Json:
    """Check a price token, and read what it holds

    A forged or expired one is refused with 422.
    """
    return price_tokens.verify(load(SignedPriceSchema(), json_body(4 * SMALL_BODY))["token"])


@api.route("GET /projects/<project_id>/secret", Access.EDIT, reply={"secret": text()})
def read_secret(project_id: str) -> Json:
    """Read the secret that signs a project's tokens"""
    return {"secret": project_secrets.get(project_id)}


@api.route("POST /projects/<project_id>/secret/rotate", Access.EDIT, reply={"secret": text()})
def rotate_secret(project_id: str) -> Json:
    """Replace the secret

    Every token that the old one signed is refused from now on.
    """
    return {"secret": project_secrets.rotate(project_id)}
