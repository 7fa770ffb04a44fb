"""Finds what one plan or one add-on costs by itself, by running the project's formula."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal, localcontext
from typing import Any

from cpq.formula.numbers import ONE, WIDE, as_result
from cpq.pricing.configuration import resolve
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import SELECTION_MAPS
from cpq.pricing.model.pricing_page import Page
from cpq.pricing.outcomes import OnRequestError, RefusedError, UndecidedError
from cpq.pricing.request import Request

ListPrice = Decimal | str | None
"""For a month and unrounded, before its period's factor. Or a label, or None for no price."""


def request_body(
    page: Page,
    plan: str | None,
    add_ons: Iterable[str],
    period: str | None,
    users: Decimal,
    pieces: Decimal = ONE,
) -> dict[str, Any]:
    """A calculate body for a plan and add-ons, with `pieces` of each add-on that has a count."""
    selections: dict[str, dict[str, object]] = defaultdict(dict)
    variables = {page.users.key: users} if page.users else {}
    if page.plans:
        selections[SELECTION_MAPS[page.plans.type]][page.plans.id] = plan
    if page.add_ons:
        selections[SELECTION_MAPS[page.add_ons.type]][page.add_ons.id] = ticked = list(add_ons)
        counts = (page.listing(page.add_ons, add_on).count for add_on in ticked)
        variables |= {count.key: pieces for count in counts if count}
    return {"selections": selections, "variables": variables, "billingPeriod": period}


def plan_price(
    model: Model, page: Page, plan: str | None, period: str | None, users: Decimal = ONE
) -> ListPrice:
    return _formula_price(model, request_body(page, plan, [], period, users))


def add_on_price(
    model: Model,
    page: Page,
    add_on: str,
    plan: str | None,
    period: str | None,
    users: Decimal = ONE,
) -> ListPrice:
    """What choosing an add-on adds to the price of a plan."""
    bodies = [request_body(page, plan, ticked, period, users) for ticked in ([], [add_on])]
    without, with_it = (_formula_price(model, body) for body in bodies)
    if not isinstance(without, Decimal):
        # A plan on request still has priced add-ons. With no plan chosen, its tables are worth 0.
        unchosen = [page.plans.id] if page.plans else []
        without, with_it = (_formula_price(model, body, unchosen) for body in bodies)
    if isinstance(with_it, Decimal) and isinstance(without, Decimal):
        return as_result(WIDE.subtract(with_it, without))
    return without if isinstance(with_it, Decimal) else with_it


def _formula_price(
    model: Model, body: Mapping[str, object], unchosen: list[str] | None = None
) -> ListPrice:
    """The formula's value, even if a rule refuses: an add-on has a price without those it needs."""
    with localcontext(WIDE), suppress(RefusedError, UndecidedError):
        configuration = resolve(Request(_all_on_offer(model), body, for_shopper=False))
        if unchosen is None and configuration.on_request:
            return configuration.on_request.message
        configuration.values.update({option_id: {} for option_id in unchosen or ()})
        try:
            return as_result(model.formula.evaluate(configuration.values))
        except OnRequestError as on_request:
            return on_request.message
    return None


def _all_on_offer(model: Model) -> Model:
    """The model without rules that hide plans or add-ons, which would then be priced wrongly."""
    options = (model.page.plans, model.page.add_ons) if model.page else ()
    ids = {option.id for option in options if option}
    if not any(step.hide_rules and step.subject.id in ids for step in model.plan.steps):
        return model
    steps = tuple(
        replace(step, hide_rules=()) if step.subject.id in ids else step
        for step in model.plan.steps
    )
    return replace(model, plan=replace(model.plan, steps=steps))
