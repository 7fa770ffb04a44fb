"""Imports the content of a Pricing2Yaml file as a project."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from babel.numbers import get_currency_precision, is_currency

from cpq.document.blocks.variable import VariableJson
from cpq.document.project import Project, read_document
from cpq.document.schemas.options import OptionJson, VariantJson
from cpq.document.schemas.settings import DEFAULT_CURRENCY
from cpq.errors import quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.billing import read_billing
from cpq.exchange.pricing2yaml.bundles import read_bundles
from cpq.exchange.pricing2yaml.context import MAX_DESCRIPTION, ImportContext
from cpq.exchange.pricing2yaml.features import FeatureReader
from cpq.exchange.pricing2yaml.layout import Templates, read_syntax, usual_layout
from cpq.exchange.pricing2yaml.names import (
    ADD_ONS,
    ADD_ONS_NAME,
    PLAN,
    PLAN_NAME,
    USERS,
    Keys,
    is_per_user,
    phrase,
    title,
)
from cpq.exchange.pricing2yaml.offers import Offer, OfferReader
from cpq.exchange.pricing2yaml.prices import Constant, PriceReader
from cpq.exchange.pricing2yaml.rules import add_on_rules
from cpq.exchange.pricing2yaml.short_names import with_original_names
from cpq.exchange.pricing2yaml.tables import price_tables
from cpq.formula.numbers import ONE, WIDE
from cpq.pricing.money.amounts import MAX_DECIMAL_PLACES, round_to_places
from cpq.pricing.outcomes import ON_REQUEST_LABEL

UNNAMED = "Imported pricing"


def to_project(context: ImportContext, content: Json) -> Project:
    file = with_original_names(usual_layout(context, content))
    name = context.text(file.get("saasName"), "saasName")
    if name is None:
        context.warn("no-name", "saasName", f"There is none, so it is called {quoted(UNNAMED)}.")
    keys = Keys(taken=[USERS])
    syntax = read_syntax(context, file)
    templates = Templates(context, file.get("templates"))
    prices = PriceReader(context, file.get("variables"), keys, syntax=syntax, is_fragment=not name)
    features = FeatureReader(context, file, templates)
    offer_reader = OfferReader(context, templates, prices, features)
    plans = offer_reader.plans(file.get("plans"))
    add_ons = offer_reader.add_ons(file.get("addOns"), {plan.name for plan in plans})
    offers = [*plans, *add_ons]
    periods = read_billing(context, file.get("billing"), offers)
    context.stop_if_faulty()
    count_keys = {one.name: keys.new(f"{one.name[:60]}_count") for one in add_ons if one.quantity}
    has_users = any(is_per_user(offer.unit) for offer in offers)

    options, tables = [], []
    for option, its_offers, counts in (
        (_plan_option(plans), plans, {}),
        (_add_on_option(add_ons, is_required=not plans), add_ons, count_keys),
    ):
        if its_offers:
            options.append(option)
            tables += price_tables(context, option, its_offers, counts, [p.key for p in periods])
    rules = list(add_on_rules(plans, add_ons, count_keys))
    if not offers:
        context.warn("no-price", "", "There are no plans and no add-ons, so nothing has a price.")
        rules.append(
            {"id": "rule_1", "when": "true", "action": "on-request", "message": ON_REQUEST_LABEL}
        )
    document = {
        "id": _slug(name or UNNAMED),
        "name": name or UNNAMED,
        "settings": {
            **_money(context, file, offers),
            "billingPeriods": [
                {"key": p.key, "label": phrase(p.key), "factor": p.factor, "months": p.months}
                for p in periods
            ],
        },
        "optionBlocks": options,
        "pricingBlocks": [
            *(table for table, _ in tables),
            *_variables(has_users, add_ons, count_keys, prices.constants),
        ],
        "formulaTokens": [token for _, term in tables for token in term][1:],
        "rules": rules,
        "pricingPage": {
            "planOptionId": PLAN,
            "addOnOptionId": ADD_ONS,
            "usersVariableId": USERS if has_users else None,
            **{section: [*found.values()] for section, found in features.declared.items()},
            "plans": {plan.name: {"unit": plan.unit, **plan.grants} for plan in plans},
            "addOns": {
                a.name: {"unit": a.unit, "countVariableId": count_keys.get(a.name), **a.grants}
                for a in add_ons
            },
            **_origin(context, file, syntax),
        },
        "presets": list(read_bundles(context, file.get("bundles"), plans, add_ons)) or None,
    }
    context.stop_if_faulty()
    return read_document(document)


def _slug(name: str) -> str | None:
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return "-".join(re.findall("[a-z0-9]+", letters.lower()))[:60] or None


def _variant(offer: Offer) -> VariantJson:
    variant = VariantJson(value=offer.name, label=title(offer.name))
    if offer.description:
        variant["description"] = offer.description
    return {**variant, "private": True} if offer.is_private else variant


def _plan_option(plans: Sequence[Offer]) -> OptionJson:
    public = [plan.name for plan in plans if not plan.is_private]
    default = public[0] if public and plans[0].is_private else None
    return OptionJson(
        id=PLAN,
        type="dropdown",
        name=PLAN_NAME,
        required=False,
        defaultValue=default,
        variants=list(map(_variant, plans)),
    )


def _add_on_option(add_ons: Sequence[Offer], is_required: bool) -> OptionJson:
    variants = list(map(_variant, add_ons))
    return OptionJson(
        id=ADD_ONS, type="checkbox", name=ADD_ONS_NAME, required=is_required, variants=variants
    )


def _variables(
    has_users: bool,
    add_ons: Sequence[Offer],
    count_keys: Mapping[str, str],
    constants: Mapping[str, Constant],
) -> Iterator[VariableJson]:
    def variable(key: str, name: str, default: Decimal | bool) -> VariableJson:
        block = VariableJson(
            id=key, type="variable", name=name[:200], enabled=True, variableKey=key
        )
        return {**block, "variableDefaultValue": default}

    if has_users:
        yield {**variable(USERS, "Users", ONE), "variableMin": ONE, "variableStep": ONE}
    for add_on in add_ons:
        if quantity := add_on.quantity:
            name = f"{title(add_on.name)} quantity"
            block = variable(count_keys[add_on.name], name, quantity.minimum)
            block["variableMin"], block["variableStep"] = quantity.minimum, quantity.step
            if quantity.maximum is not None:
                block["variableMax"] = quantity.maximum
            yield {**block, "variablePrivate": True} if add_on.is_private else block
    for name, constant in constants.items():
        block = variable(constant.key, name, constant.value)
        if isinstance(constant.value, bool):
            block["variableType"] = "boolean"
        yield {**block, "id": f"var-{constant.key}", "variablePrivate": True}


def _money(context: ImportContext, file: Json, offers: Sequence[Offer]) -> Json:
    written = context.text(file.get("currency"), "currency")
    currency = {"€": "EUR", "£": "GBP"}.get(written or "", written or DEFAULT_CURRENCY).upper()
    if written is None:
        context.warn("no-currency", "currency", f"There is none, so prices are in {currency}.")
    elif not is_currency(currency):
        context.refuse("currency", f"{quoted(written)} is not a currency code such as USD or EUR.")
    usual = places = get_currency_precision(currency)
    for offer in offers:
        for price in (offer.price, offer.annual_price):
            if isinstance(price, Decimal):
                rounded = round_to_places(price, MAX_DECIMAL_PLACES)
                is_lost = bool(price) and not rounded
                needed = -int(WIDE.normalize(rounded).as_tuple().exponent)
                places = max(places, MAX_DECIMAL_PLACES if is_lost else needed)
    if places > usual:
        message = f"Some prices are finer than {currency} is, so totals have {places} decimals."
        context.warn("more-decimals", "", message)
    return {"currency": currency, "decimalPlaces": places if places > usual else None}


def _origin(context: ImportContext, file: Json, syntax: str) -> Json:
    created = context.text(file.get("createdAt"), "createdAt")
    date = [context.text(file.get(part), part, 10) or "" for part in ("year", "month", "day")]
    version = context.text(file.get("version"), "version")
    return {
        "tags": context.names(file.get("tags"), "tags") or None,
        "version": version if "syntaxVersion" in file or version != syntax else None,
        "createdAt": created or ("-".join(p.zfill(2) for p in date) if all(date) else None),
        "url": context.text(file.get("url"), "url", MAX_DESCRIPTION),
    }
