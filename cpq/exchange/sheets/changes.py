"""Lists the prices that an import raises, lowers, adds and removes."""

import heapq
from collections.abc import Iterable
from decimal import Decimal
from typing import Final, TypedDict

from cpq.exchange.sheets.amounts import Formula
from cpq.exchange.sheets.rows import Keys, key_texts
from cpq.exchange.sheets.stored_rows import Price, StoredRow
from cpq.exchange.sheets.target import Target
from cpq.formula.numbers import WIDE
from cpq.pricing.money.amounts import round_to_places

KINDS: Final = ("risen", "fallen", "appeared", "vanished", "altered")
MOST_LISTED = 200

_Subject = tuple[Keys, str | None]
"""A row's keys, and the billing period if it is that period's own price."""


class ListedPrice(TypedDict, total=False):
    """Has one of these fields."""

    amount: Decimal
    formula: str
    label: str


class PriceChange(TypedDict):
    keys: list[str]
    period: str | None
    before: ListedPrice | None
    after: ListedPrice | None
    percent: Decimal | None


class PriceChangeList(TypedDict):
    count: int
    prices: list[PriceChange]


class ImportChanges(TypedDict):
    keyNames: list[str]
    unchanged: int
    risen: PriceChangeList
    fallen: PriceChangeList
    appeared: PriceChangeList
    vanished: PriceChangeList
    altered: PriceChangeList


def compare(
    before: Iterable[StoredRow], after: Iterable[StoredRow], target: Target
) -> ImportChanges:
    """Every count, and the first of each kind; of rises and falls, the steepest."""
    old, new = _prices(before), _prices(after)
    found: dict[str, list[_Subject]] = {kind: [] for kind in KINDS}
    found["vanished"] = [subject for subject in old if subject not in new]
    unchanged = 0
    for subject, price in new.items():
        former = old.get(subject)
        if former is None:
            found["appeared"].append(subject)
        elif isinstance(former, Decimal) and isinstance(price, Decimal) and former != price:
            found["risen" if price > former else "fallen"].append(subject)
        elif former != price or type(former) is not type(price):
            found["altered"].append(subject)
        else:
            unchanged += 1

    def steepness(subject: _Subject) -> Decimal:
        ratio = _ratio(old[subject], new[subject])
        return Decimal("Infinity") if ratio is None else abs(ratio)

    def listed(subject: _Subject) -> PriceChange:
        keys, period = subject
        ratio = _ratio(old.get(subject), new.get(subject))
        return {
            "keys": key_texts(keys, target),
            "period": period and target.model.settings.billing_periods[period].label,
            "before": _side(old.get(subject)),
            "after": _side(new.get(subject)),
            "percent": None if ratio is None else round_to_places(WIDE.multiply(ratio, 100), 1),
        }

    def of_kind(kind: str) -> PriceChangeList:
        subjects = found[kind]
        is_ranked = kind in ("risen", "fallen")
        first = (
            heapq.nlargest(MOST_LISTED, subjects, steepness)
            if is_ranked
            else subjects[:MOST_LISTED]
        )
        return {"count": len(subjects), "prices": [listed(subject) for subject in first]}

    return {
        "keyNames": [key.name for key in target.keys],
        "unchanged": unchanged,
        "risen": of_kind("risen"),
        "fallen": of_kind("fallen"),
        "appeared": of_kind("appeared"),
        "vanished": of_kind("vanished"),
        "altered": of_kind("altered"),
    }


def _prices(rows: Iterable[StoredRow]) -> dict[_Subject, Price]:
    prices: dict[_Subject, Price] = {}
    for row in rows:
        if row.price is not None:
            prices[row.keys, None] = row.price
            for period, amount in row.fields.get("periodPrices", {}).items():
                prices[row.keys, period] = Decimal(amount)
    return prices


def _ratio(before: Price, after: Price) -> Decimal | None:
    if isinstance(before, Decimal) and isinstance(after, Decimal) and before:
        return WIDE.divide(WIDE.subtract(after, before), before.copy_abs())
    return None


def _side(price: Price) -> ListedPrice | None:
    if price is None:
        return None
    if isinstance(price, Decimal):
        return {"amount": price}
    return {"formula": price.text} if isinstance(price, Formula) else {"label": price.text}
