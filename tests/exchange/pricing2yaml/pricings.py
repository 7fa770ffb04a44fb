"""Small pricings, and ways to ask what they come to."""

from textwrap import dedent

import pytest

import cpq
from cpq.exchange.files import read_file
from cpq.pricing.calculation import calculate

HEAD = "saasName: Notes\nsyntaxVersion: '3.0'\ncurrency: USD\n"

NOTES = f"""{HEAD}
billing: {{annual: 0.8, monthly: 1}}
variables: {{base: 10}}
features:
  sharing: {{valueType: BOOLEAN, defaultValue: false, type: DOMAIN}}
  earlyAccess: {{valueType: BOOLEAN, defaultValue: false, type: DOMAIN}}
usageLimits:
  storage: {{valueType: NUMERIC, defaultValue: 1, unit: GB, type: TIME_DRIVEN}}
plans:
  PARTNER:
    {{price: 3, unit: user/month, private: true, features: {{earlyAccess: {{value: true}}}}}}
  FREE: {{price: 0, unit: user/month}}
  PRO:
    price: "#base * 2"
    unit: user/month
    features: {{sharing: {{value: true}}}}
    usageLimits: {{storage: {{value: 10_000}}}}
  ENTERPRISE:
    price: Contact sales
    unit: user/month
    usageLimits: {{storage: {{value: .inf}}}}
addOns:
  search: {{price: 4, unit: user/month, availableFor: [PRO, ENTERPRISE]}}
  answers: {{price: 30, unit: /month, dependsOn: [search]}}
  offline: {{price: 2.5, unit: /month, excludes: [search]}}
  audit: {{price: 9, unit: /month, availableFor: [ENTERPRISE]}}
  beta:
    {{price: 1, private: true, availableFor: [PRO], usageLimitsExtensions: {{storage: 1}}}}
  disk:
    price: 1.5
    unit: GB/month
    usageLimitsExtensions: {{storage: {{value: 5}}}}
    subscriptionConstraints: {{min: 2, max: 10, step: 2}}
bundles:
  research: [PRO, search, answers]
  insider: [PARTNER]
"""

COUNTED = """
features: {sharing: {defaultValue: false}}
usageLimits: {storage: {defaultValue: 1}}
plans: {FREE: {price: 0}}
addOns:
  seats: {price: 10, features: {sharing: true}, subscriptionConstraints: {max: 9}}
  both:
    price: 10
    usageLimits: {storage: 2}
    usageLimitsExtensions: {storage: 5}
    subscriptionConstraints: {max: 9}
  bare: {price: 10, subscriptionConstraints: {max: 9}}
  disk:
    price: 10
    features: null
    usageLimitsExtensions: {storage: 5}
    subscriptionConstraints: {max: 9}
  once: {price: 10, features: {sharing: true}, subscriptionConstraints: {min: 1, max: 1}}
"""


def opened(text, head=HEAD):
    return read_file((head + dedent(text)).encode())


def notes():
    return read_file(NOTES.encode()).project


def refusal(text, head=HEAD):
    with pytest.raises(cpq.CpqError) as caught:
        opened(text, head)
    return caught.value.message


def warned(result):
    """The paths of its warnings by code, those that any fragment gets aside."""
    found = {}
    for warning in result.warnings:
        if warning.code not in ("no-name", "no-currency"):
            found.setdefault(warning.code, []).append(warning.path)
    return found


def body(plan=None, *add_ons, period=None, **variables):
    selections = {"dropdownSelections": {"plan": plan}}
    if add_ons:
        selections["checkboxSelections"] = {"addOns": list(add_ons)}
    return {"selections": selections, "variables": variables, "billingPeriod": period}


def cost(project, *choices, **more):
    """The total as text, or the label of a price on request."""
    price = calculate(project.model, {**body(*choices, **more), "strict": True})
    return price.formatted if price.total_price is None else str(price.total_price)
