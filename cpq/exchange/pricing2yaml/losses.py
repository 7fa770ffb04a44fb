"""Lists the warnings of an export: what it leaves out, and prices that would differ."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import islice

from cpq.document.project import Project
from cpq.errors import CpqError, Fault, listed, quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.billing import months_in
from cpq.exchange.pricing2yaml.context import ImportContext
from cpq.exchange.pricing2yaml.importer import to_project
from cpq.exchange.pricing2yaml.offers import COUNT_IGNORED, is_count_ignored
from cpq.exchange.pricing2yaml.yaml_reader import read_yaml
from cpq.exchange.pricing2yaml.yaml_writer import write_yaml
from cpq.pricing.calculation import calculate
from cpq.pricing.model.model import Model
from cpq.pricing.model.pricing_page import Page
from cpq.pricing.model.rules import Action
from cpq.pricing.result import ConfigurationError
from cpq.storefront.add_on_terms import AddOnTerms
from cpq.storefront.list_prices import request_body

Names = Mapping[str, Mapping[str, str]]
"""By section and value, the names in the file."""

_MOST_COMPARISONS = 2000
_REFUSED = "not for sale"
_SCALES = (Decimal(1), Decimal(3), Decimal(1000))


def losses(
    project: Project, page: Page, terms: AddOnTerms, names: Names, content: Json
) -> Iterator[Fault]:
    yield from _extensions(content)
    for name, add_on in content.get("addOns", {}).items():
        if is_count_ignored(add_on):
            path = f"addOns.{name}.subscriptionConstraints"
            yield Fault("count-ignored", path, f"{quoted(name)}: {COUNT_IGNORED}")
    for path, what in _left_out(project, page, terms):
        yield Fault("left-out", path, f"Pricing2Yaml cannot hold {what}.")
    if message := _first_difference(project.model, page, terms, names, content):
        yield Fault("price-differs", "formula", message)


def _extensions(content: Json) -> Iterator[Fault]:
    offers = [*content.get("plans", {}).items(), *content.get("addOns", {}).items()]
    if own := [name for name, offer in offers if "periodPrices" in offer]:
        message = (
            "Syntax 3.0 has one factor for each billing period, and cannot hold the own "
            f"{listed(dict.fromkeys(k for _, o in offers for k in o.get('periodPrices', ())))} "
            f"prices of {listed(own)}. They are under periodPrices, which other tools ignore."
        )
        yield Fault("extension", "periodPrices", message)
    if "bundles" in content:
        message = (
            f"Syntax 3.0 has no bundles. Other tools will ignore {listed(content['bundles'])}."
        )
        yield Fault("extension", "bundles", message)


def _left_out(project: Project, page: Page, terms: AddOnTerms) -> Iterator[tuple[str, str]]:
    model, settings = project.model, project.document["settings"]
    for option in model.options.values():
        if option is not page.plans and option is not page.add_ons:
            yield "optionBlocks", f"the option {quoted(option.name)}. Prices are for its default"
    counts = {listing.count.id for listing in page.listings.values() if listing.count}
    held = {*counts, *page.constants(model.variables), page.users.id if page.users else ""}
    for variable in model.variables:
        if variable.id not in held and variable.enabled and not variable.formula:
            what = f"the variable {quoted(variable.name)}. Prices are for its default"
            yield "pricingBlocks", what
    for rule in terms.other_rules:
        if not (rule.action is Action.HIDE and rule.block_id in counts):
            yield "rules", f"the {rule.action} rule for when {rule.when.program.text}"
    for period in model.settings.billing_periods.values():
        if period.months != (months_in(period.key) or 1):
            yield "settings", f"that {quoted(period.key)} is billed for {period.months} months"
    users, options = page.users, list(filter(None, (page.plans, page.add_ons)))
    is_pictured = any(v.image_url or v.color for o in options for v in o.variants.values())
    others = {
        "tax": settings["taxEnabled"],
        "rounding to an increment": settings["roundingIncrement"],
        "how customers' prices are chosen": settings.get("priceSelection"),
        "a limit on the number of users": users and (users.maximum or (users.minimum or 1) > 1),
        "that an add-on must be chosen": page.plans and page.add_ons and page.add_ons.required,
        "add-ons that are ticked by default": page.add_ons and page.add_ons.default,
        "the project's description": model.description,
        "pictures and colours": model.image_url or is_pictured,
        "what presets choose besides a plan and add-ons": any(
            preset.choices.keys() - {option.id for option in options} for preset in model.presets
        ),
    }
    yield from (("settings", what) for what, is_used in others.items() if is_used)


def _first_difference(
    model: Model, page: Page, terms: AddOnTerms, names: Names, content: Json
) -> str | None:
    """Read the file back and compare: a formula can do much that a sum of list prices cannot."""
    written = read_yaml(write_yaml(content, ()))
    assert isinstance(written, dict)
    try:
        copy = to_project(ImportContext(), written).model
    except CpqError as error:
        return f"The file cannot be imported as it is: {error.message}"
    assert copy.page is not None
    periods: list[str | None] = [*model.settings.billing_periods] or [None]
    cases = (
        (plan, ticked, period, scale)
        for plan, ticked in _picks(page, terms)
        for period in periods
        for scale in _SCALES
    )
    for plan, ticked, period, scale in islice(cases, _MOST_COMPARISONS):
        its_plan, its_ticked = names["plans"].get(plan or ""), [names["addOns"][a] for a in ticked]
        ours = _total(model, request_body(page, plan, ticked, period, scale, scale))
        theirs = _total(copy, request_body(copy.page, its_plan, its_ticked, period, scale, scale))
        if ours != theirs and (scale == 1 or _REFUSED not in (ours, theirs)):
            what = listed(filter(None, [its_plan, *its_ticked]))
            how = [period, f"with every quantity at {scale}" if scale > 1 else None]
            return (
                f"{', '.join(filter(None, [what, *how]))}: this is {ours} here and {theirs} in "
                "the file. Pricing2Yaml can only add up a plan and its add-ons."
            )
    return None


def _picks(page: Page, terms: AddOnTerms) -> Iterator[tuple[str | None, list[str]]]:
    """Each plan alone, with as many add-ons as go together, and with each one."""
    plans: list[str | None] = [*page.plans.variants] if page.plans else [None]
    add_ons = [*page.add_ons.variants] if page.add_ons else []
    yield from ((plan, []) for plan in plans)
    for plan in plans:
        most: list[str] = []
        for add_on in add_ons:
            most += [add_on] if terms.allow(plan or "", frozenset([*most, add_on])) else []
        yield plan, most
    for plan in plans:
        yield from ((plan, [add_on, *terms.needs[add_on]]) for add_on in add_ons)


def _total(model: Model, body: Json) -> Decimal | str:
    try:
        total = calculate(model, body).total_price
    except ConfigurationError:
        return _REFUSED
    return "on request" if total is None else total
