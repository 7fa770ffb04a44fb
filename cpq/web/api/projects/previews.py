"""The routes behind the builder's preview and formula editor. They save and record nothing."""

from typing import Annotated, Required, TypedDict, cast

from marshmallow import fields

from cpq.document.fields import Strict, Text, load
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.exact_json import Json
from cpq.formula.errors import FormulaError
from cpq.formula.help import Syntax, syntax
from cpq.formula.names import fold
from cpq.formula.token_json import tokens_to_json
from cpq.formula.tokens import TokenType
from cpq.formula.unfinished import draft_tokens
from cpq.pricing.customers.buyer import Buyer
from cpq.pricing.explain.curve import CurvePoint, curve
from cpq.pricing.result import Audience, ConfigurationError
from cpq.records import Record, any_of
from cpq.selling.calculation_schemas import CalculationSchema
from cpq.store.customers import buyers, outside_formulas
from cpq.store.customers.outside_formulas import OutsideFormula
from cpq.store.projects import editions
from cpq.store.projects.editions import Edition
from cpq.store.sales import history
from cpq.storefront.list_note import calculate_with_note
from cpq.storefront.preview import Insight, insight
from cpq.web.access import Access
from cpq.web.api.sales.calculations import PriceOrFailure
from cpq.web.calculating import Calculation, edition_for
from cpq.web.routing.incoming import json_body
from cpq.web.routing.replies import compress, failure
from cpq.web.routing.resource import Resource

api = Resource("Previews", "What the builder shows while a project is edited.")
api.blueprint.after_request(compress)  # every edit fetches them, and they grow with the project


class CurveRequestSchema(CalculationSchema):
    variable = fields.String(
        required=True, metadata={"description": "The key of the variable to run through."}
    )


class FormulaTextSchema(Strict):
    formula = Text(200_000, required=True)


class Preview(Record):
    shopper: Annotated[PriceOrFailure, any_of("object")]
    insight: Insight


class DraftToken(TypedDict, total=False):
    """A `Token`, or a `mention` that fits no block."""

    type: Required[TokenType]
    value: str
    blockId: str
    spelling: str
    space: str
    spaceAfter: str


def simulated_buyer(project_id: str, body: Json) -> Buyer:
    """Take `customerId` out of a body, and return that buyer as if this project were its plan."""
    customer_id = body.pop("customerId", None)
    if customer_id is None:
        return buyers.anyone(project_id)
    return buyers.customer(project_id, customer_id, as_if_moved=True)


@api.route("POST /projects/<project_id>/preview", Access.EDIT, body=CalculationSchema)
def preview_price(project_id: str) -> Preview:
    """Price a configuration as a shopper sees it, and show what lies behind that

    `shopper` is the public route's reply, a refusal too. `insight` has the full `price` or
    `error`, each block's `worths`, the `subtotals` by the token index of each opening bracket,
    the `matchedRows`, and `remarks` on prices that are passed over. A customer is priced as if this
    project were its plan.
    """
    body = json_body()
    edition = edition_for(project_id, body.pop("version", "draft"))
    buyer = simulated_buyer(project_id, body)
    shopper = _as_shoppers_see(edition, body, buyer)
    return Preview(shopper, insight(edition.model, edition.revision, body, buyer))


def _as_shoppers_see(edition: Edition, body: Json, buyer: Buyer) -> PriceOrFailure:
    try:
        price = calculate_with_note(edition.model, body, for_shopper=True, buyer=buyer)
    except ConfigurationError as error:
        return failure(error)
    seen = Calculation(history.new_id(), edition, buyer, price, Audience.SHOPPER, price.to_json())
    return {"success": True, **seen.reply()}


@api.route(
    "POST /projects/<project_id>/preview/curve",
    Access.EDIT,
    body=CurveRequestSchema,
    field="points",
)
def preview_curve(project_id: str) -> list[CurvePoint]:
    """Price a configuration across one variable's range"""
    body = json_body()
    model = edition_for(project_id, body.pop("version", "draft")).model
    key = str(body.pop("variable", ""))
    variable = model.variables_by_key.get(fold(key))
    if variable is None or variable.formula:
        message = f"There is no variable {quoted(key)} that can be sent."
        raise InvalidInputError(Fault("unknown-variable", "variable", message))
    if not isinstance(body.get("variables", {}), dict):
        raise InvalidInputError(Fault("invalid-value", "variables", "Expected an object."))
    buyer = simulated_buyer(project_id, body)
    return curve(model, body, variable, buyer)


@api.route(
    "POST /projects/<project_id>/pricing-formula/tokens",
    Access.EDIT,
    body=FormulaTextSchema,
    field="formulaTokens",
)
def split_formula(project_id: str) -> list[DraftToken]:
    """Split text into tokens, even if it is no whole formula yet

    Nothing is saved. A name that fits no block stays a `name` or a `mention` token.
    """
    formula = load(FormulaTextSchema(), json_body())["formula"]
    try:
        tokens = draft_tokens(formula, editions.find(project_id, "draft").model.names)
    except FormulaError as error:
        raise InvalidInputError(error.as_fault("formula")) from None
    return cast(list[DraftToken], tokens_to_json(tokens))


@api.route("GET /projects/<project_id>/customer-formulas", Access.EDIT, field="formulas")
def list_customer_formulas(project_id: str) -> list[OutsideFormula]:
    """List the formulas of customers, groups and price entries that name this project's blocks

    One has a `fault` if it works on the published version and would not on the draft.
    """
    return list(outside_formulas.find(project_id))


@api.route("GET /formula-syntax", Access.EDIT)
def read_formula_syntax() -> Syntax:
    """List the operators and functions, with examples"""
    return syntax()
