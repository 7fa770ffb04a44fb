"""Imports which add-ons need or exclude others, as rules that the builder can show."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from cpq.document.schemas.rules import RuleJson
from cpq.exchange.pricing2yaml.names import ADD_ONS, ADD_ONS_NAME, PLAN_NAME, title
from cpq.exchange.pricing2yaml.offers import Offer
from cpq.formula.names import mention
from cpq.formula.tokens import quote


def add_on_rules(
    plans: Sequence[Offer], add_ons: Sequence[Offer], count_keys: Mapping[str, str]
) -> Iterator[RuleJson]:
    """The rules. They disable rather than hide, as a hidden choice that is sent is just dropped."""
    ids = (f"rule_{number}" for number in count(1))

    def disable(when: str, values: list[str], message: str) -> RuleJson:
        return RuleJson(
            id=next(ids),
            when=when,
            action="disable",
            blockId=ADD_ONS,
            values=values,
            message=message,
        )

    limited = {one.name: set(one.available_for) for one in add_ons if one.available_for}
    for plan in plans:
        if closed := [name for name, open_to in limited.items() if plan.name not in open_to]:
            when = f"{mention(PLAN_NAME)} == {quote(plan.name)}"
            yield disable(when, closed, "Not available with this plan.")
    by_name = {add_on.name: add_on for add_on in add_ons}
    excluded = {add_on.name: list(add_on.excludes) for add_on in add_ons}
    for add_on in add_ons:
        for other in add_on.excludes:
            excluded[other].append(add_on.name)
    for add_on in add_ons:
        if values := list(dict.fromkeys(excluded[add_on.name])):
            yield disable(_has(add_on), values, f"Not together with {_called(add_on)}.")
        for needed in map(by_name.__getitem__, add_on.depends_on):
            if _needs(by_name, needed, add_on):
                # If each were greyed out until the other is ticked, neither could ever be.
                yield {
                    "id": next(ids),
                    "when": f"{_has(add_on)} && !{_has(needed)}",
                    "action": "forbid",
                    "message": f"{title(add_on.name)} needs {_called(needed)}.",
                }
            else:
                yield disable(f"!{_has(needed)}", [add_on.name], f"Needs {_called(needed)}.")
        if add_on.name in count_keys:
            when, key = f"!{_has(add_on)}", count_keys[add_on.name]
            yield {"id": next(ids), "when": when, "action": "hide", "blockId": key}


def _has(add_on: Offer) -> str:
    return f"HAS({mention(ADD_ONS_NAME)}, {quote(add_on.name)})"


def _called(add_on: Offer) -> str:
    return "another add-on" if add_on.is_private else title(add_on.name)


def _needs(by_name: Mapping[str, Offer], add_on: Offer, other: Offer) -> bool:
    """Whether one add-on depends on the other, directly or by way of others."""
    seen, pending = set(), list(add_on.depends_on)
    while pending:
        if (name := pending.pop()) not in seen:
            seen.add(name)
            pending += by_name[name].depends_on
    return other.name in seen
