"""Works out and caches the price on each card of a pricing page, and what it is charged per."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from weakref import WeakKeyDictionary

from cpq.formula.numbers import ONE
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option
from cpq.pricing.model.pricing_page import Listing, Page
from cpq.pricing.money.billing import BillingPeriod
from cpq.storefront.add_on_terms import AddOnTerms, add_on_terms
from cpq.storefront.list_prices import ListPrice, add_on_price, plan_price

_MANY_USERS = Decimal(1000)
_WORD_START = re.compile(r"(?<=[a-z])[A-Z](?=[a-z])")


@dataclass(frozen=True, slots=True)
class CardPrice:
    price: ListPrice
    """With its period's factor, and unrounded."""
    is_per_user: bool
    per: tuple[str, ...]
    """What it is for, such as a user and a month."""


@dataclass(slots=True)
class _Known:
    terms: AddOnTerms | None = None
    prices: dict[tuple[str, str, BillingPeriod | None], CardPrice] = field(default_factory=dict)


_KNOWN: WeakKeyDictionary[Page, _Known] = WeakKeyDictionary()
"""Each price takes a few calculations, and lives as long as its model."""


def terms_of(model: Model, page: Page) -> AddOnTerms:
    known = _KNOWN.setdefault(page, _Known())
    known.terms = known.terms or add_on_terms(model, page)
    return known.terms


def public_plans_for(model: Model, page: Page, add_on: str) -> list[str]:
    private = page.plans.private_values if page.plans else ()
    return [plan for plan in terms_of(model, page).plans_for(page, add_on) if plan not in private]


def card_price(
    model: Model, page: Page, option: Option, value: str, period: BillingPeriod | None
) -> CardPrice:
    """The price on one plan's or add-on's card. Call it within the WIDE decimal context."""
    prices, key = _KNOWN.setdefault(page, _Known()).prices, (option.id, value, period)
    if key not in prices:
        prices[key] = _card_price(model, page, option, value, period)
    return prices[key]


def _card_price(
    model: Model, page: Page, option: Option, value: str, period: BillingPeriod | None
) -> CardPrice:
    key = period.key if period else None
    if option is page.plans:
        for_users = partial(plan_price, model, page, value, key)
    else:
        plan = next(iter(public_plans_for(model, page, value)), None)
        for_users = partial(add_on_price, model, page, value, plan, key)
    price = for_users(ONE)
    if not isinstance(price, Decimal):
        return CardPrice(price, False, ())
    per = _units(model, page.listing(option, value))
    is_per_user = False
    if page.users and not page.users.private:
        # The formula says whether a price is for each user, whatever its unit claims.
        per = [unit for unit in per if unit != "user"]
        is_per_user = bool(price) and for_users(Decimal(2)) == price * 2
        if is_per_user:
            per.insert(0, "user")
        elif for_users(_MANY_USERS) != price:
            per.insert(0, "first user")
    return CardPrice(price * period.factor if period else price, is_per_user, tuple(per))


def _units(model: Model, listing: Listing) -> list[str]:
    """What a price is per. The unit USD/activeEditor/month gives "active editor" and "month"."""
    spaced = _WORD_START.sub(lambda found: f" {found[0].lower()}", listing.unit or "")
    parts = [part.strip().removeprefix("per ") for part in spaced.split("/")]
    units = [part for part in parts if part not in ("", model.settings.currency)]
    if model.settings.billing_periods and units in ([], ["user"]):
        units.append("month")
    if listing.count and set(units) <= {"user", "month"}:
        units.insert(0, "unit")
    return units
