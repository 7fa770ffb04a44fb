from typing import Any

from marshmallow import fields

from cpq.document.fields import Json, Strict, Text, load
from cpq.errors import Fault, InvalidInputError, quoted
from cpq.formula.errors import FormulaError
from cpq.formula.help import syntax
from cpq.formula.names import fold
from cpq.formula.token_json import tokens_to_json
from cpq.formula.unfinished import draft_tokens
from cpq.pricing.customers.buyer import Buyer
from cpq.pricing.explain.curve import curve
from cpq.pricing.result import ConfigurationError
from cpq.store.customers import buyers, outside_formulas
from cpq.store.projects import editions
from cpq.store.sales import history
from cpq.storefront.list_note import calculate_with_note
from cpq.storefront.preview import insight
from cpq.web.access import Access
from cpq.web.api.calculations import edition_for
from cpq.web.api.price_shapes import CalculationSchema
from cpq.web.api.shapes import Shape, many, text
from cpq.web.calculating import Calculation
from cpq.web.routing.incoming import json_body
from cpq.web.routing.replies import failure
from cpq.web.routing.resource import Resource

api = Resource("Previews", "What the builder shows while a project is edited.")


class CurveRequestSchema(CalculationSchema):
    variable = text(metadata={"description": "The key of the variable to run through."})


class FormulaTextSchema(Strict):
    formula = Text(200_000, required=True)


class OutsideFormulaSchema(Shape):
    owner = text()
    blockIds = fields.List(fields.String(), required=True)
    fault = text(allow_none=True)


def simulated_buyer(project_id: str, body: Json) -> Buyer:
    customer_id = body.pop("customerId", None)
    if customer_id is None:
        return buyers.anyone(project_id)
    return buyers.customer(project_id, customer_id, as_if_moved=True)


def _objects() -> fields.List[Any]:
    return fields.List(fields.Dict(), required=True)


@api.route(
    "POST /projects/<project_id>/preview",
    Access.EDIT,
    body=CalculationSchema,
    reply={"shopper": fields.Dict(required=True), "insight": fields.Dict(required=True)},
)
def preview_price(project_id: str) -> Json:
    """Price a configuration as a shopper sees it, and show what lies behind that

    `shopper` is the public route's reply, a refusal too. `insight` has the full `price` or
    `error`, each block's `worths`, the `subtotals` by the token index of each opening bracket,
    the `matchedRows`, and `remarks` on prices that are passed over. A customer is priced as if this
    project were its plan.
    """
    body = json_body()
    edition = edition_for(project_id, body.pop("version", "draft"))
    buyer = simulated_buyer(project_id, body)
    try:
        price = calculate_with_note(edition.model, body, for_shopper=True, buyer=buyer)
        seen = Calculation(history.new_id(), edition, buyer, price, Access.ANYONE, price.to_json())
        shopper = {"success": True, **seen.reply()}
    except ConfigurationError as error:
        shopper = failure(error)
    return {
        "shopper": shopper,
        "insight": {**insight(edition.model, body, buyer), "revision": edition.revision},
    }


@api.route(
    "POST /projects/<project_id>/preview/curve",
    Access.EDIT,
    body=CurveRequestSchema,
    reply={"points": _objects()},
)
def preview_curve(project_id: str) -> Json:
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
    return {"points": curve(model, body, variable, buyer)}


@api.route(
    "POST /projects/<project_id>/pricing-formula/tokens",
    Access.EDIT,
    body=FormulaTextSchema,
    reply={"formulaTokens": _objects()},
)
def split_formula(project_id: str) -> Json:
    """Split text into tokens, even if it is no whole formula yet

    Nothing is saved. A name that fits no block stays a `name` or a `mention` token.
    """
    formula = load(FormulaTextSchema(), json_body())["formula"]
    try:
        tokens = draft_tokens(formula, editions.find(project_id, "draft").model.names)
    except FormulaError as error:
        raise InvalidInputError(error.as_fault("formula")) from None
    return {"formulaTokens": tokens_to_json(tokens)}


@api.route(
    "GET /projects/<project_id>/customer-formulas",
    Access.EDIT,
    reply={"formulas": many(OutsideFormulaSchema)},
)
def list_customer_formulas(project_id: str) -> Json:
    """List the formulas of customers, groups and price entries that name this project's blocks

    One has a `fault` if it works on the published version and would not on the draft.
    """
    found = outside_formulas.find(project_id)
    return {
        "formulas": [{"owner": f.owner, "blockIds": f.block_ids, "fault": f.fault} for f in found]
    }


@api.route(
    "GET /formula-syntax", Access.EDIT, reply={"operators": _objects(), "functions": _objects()}
)
def read_formula_syntax() -> Json:
    """List the operators and functions, with examples"""
    return syntax()
