"""The routes that check a price token, and read or replace the secret that signs tokens."""

from cpq.document.fields import Strict, Text, load
from cpq.selling.tokens import SignedClaims
from cpq.store.sales import project_secrets
from cpq.web import price_tokens
from cpq.web.access import Access
from cpq.web.routing.incoming import SMALL_BODY, json_body
from cpq.web.routing.resource import Resource

api = Resource("Price tokens", "Signed prices for a shop's cart, and the secret that signs them.")


class SignedPriceSchema(Strict):
    token = Text(4 * SMALL_BODY, required=True)


@api.route("POST /price-tokens/verify", Access.SELL, body=SignedPriceSchema)
def verify_price_token() -> SignedClaims:
    """Check a price token, and read what it holds

    A forged or expired one is refused with 422.
    """
    return price_tokens.verify(load(SignedPriceSchema(), json_body(4 * SMALL_BODY))["token"])


@api.route("GET /projects/<project_id>/secret", Access.EDIT, field="secret")
def read_secret(project_id: str) -> str:
    """Read the secret that signs a project's tokens"""
    return project_secrets.get(project_id)


@api.route("POST /projects/<project_id>/secret/rotate", Access.EDIT, field="secret")
def rotate_secret(project_id: str) -> str:
    """Replace the secret

    Every token that the old one signed is refused from now on.
    """
    return project_secrets.rotate(project_id)
