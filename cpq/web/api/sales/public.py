"""The routes that shoppers call with no key: a product, its price, a price token and a quote."""

from cpq.document.fields import load
from cpq.selling.calculation_schemas import PriceTokenRequestSchema, PublicCalculationSchema
from cpq.selling.quotes.reply import Quote
from cpq.selling.quotes.schemas import PublicQuoteRequestSchema
from cpq.store.projects import editions
from cpq.storefront.description import PublicProject
from cpq.web import price_tokens
from cpq.web.access import Access
from cpq.web.api.sales.calculations import storefront_reply
from cpq.web.calculating import PriceReply, recording
from cpq.web.price_tokens import PriceToken
from cpq.web.quoting import is_retry, make_quote, quote_reply
from cpq.web.routing.incoming import json_body
from cpq.web.routing.resource import Resource
from cpq.web.server.cors import allow_shops
from cpq.web.server.rate_limits import count_against_limit

api = Resource(
    "Shoppers",
    "With no key, for published, public projects.",
    "/api/v1/public/projects/<project_id>",
)
api.blueprint.after_request(allow_shops)


@api.route("GET", Access.ANYONE, field="project")
def read_public_project(project_id: str) -> PublicProject:
    """Read what a shopper can choose"""
    return storefront_reply(editions.find_public(project_id))


@api.route("POST /calculate", Access.ANYONE, body=PublicCalculationSchema)
def calculate_public_price(project_id: str) -> PriceReply:
    """Price a shopper's configuration

    `basePrice` and `adjustments` come only where the project has `showBreakdown`.
    """
    count_against_limit("calculations")
    edition = editions.find_public(project_id)
    with recording() as calculator:
        return calculator.calculate(edition, json_body(optional=True)).reply()


@api.route("POST /price-token", Access.ANYONE, body=PriceTokenRequestSchema)
def create_price_token(project_id: str) -> PriceToken:
    """Sign a configuration's price, for a cart

    The reply is 409 if `expectedGross` is no longer the price or, with `expectSameChoices`, if the
    token would hold other choices than the body.
    """
    count_against_limit("calculations")
    return price_tokens.issue(editions.find_public(project_id), json_body(optional=True))


@api.route("POST /quotes", Access.ANYONE, body=PublicQuoteRequestSchema, status=201, field="quote")
def ask_for_quote(project_id: str) -> Quote:
    """Ask for a quote

    A retry with the same `Idempotency-Key` header gets the same quote.
    """
    if not is_retry():
        count_against_limit("quotes")
    edition = editions.find_public(project_id)
    asked = load(PublicQuoteRequestSchema(), json_body()) | {"projectId": project_id}
    return quote_reply(make_quote(asked, lambda _: edition))
