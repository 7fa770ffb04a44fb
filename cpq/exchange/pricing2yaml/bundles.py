"""Imports bundles, each a plan with add-ons, as presets."""

from collections.abc import Iterator, Sequence

from cpq.document.schemas.pricing_page import MAX_PRESETS, PresetJson
from cpq.errors import listed, quoted
from cpq.exchange.pricing2yaml.context import ImportContext
from cpq.exchange.pricing2yaml.names import ADD_ONS, PLAN, title
from cpq.exchange.pricing2yaml.offers import Offer
from cpq.pricing.configuration import Selections


def read_bundles(
    context: ImportContext, section: object, plans: Sequence[Offer], add_ons: Sequence[Offer]
) -> Iterator[PresetJson]:
    plan_names, by_name = {plan.name for plan in plans}, {one.name: one for one in add_ons}
    for name, members in context.named(section, "bundles", MAX_PRESETS).items():
        path = f"bundles.{name}"
        chosen: list[str] = []
        ticked: list[str] = []
        for member in context.names(members, path):
            if member in plan_names and not (chosen and member in by_name):
                chosen.append(member)
            elif member in by_name:
                ticked.append(member)
            else:
                hint = context.hint(member, [*plan_names, *by_name])
                context.refuse(path, f"There is no plan or add-on {quoted(member)}.{hint}")
        if len(chosen) > 1:
            context.refuse(path, f"A bundle has one plan, and this has {listed(chosen)}.")
        for add_on in map(by_name.__getitem__, ticked):
            if objection := _objection(add_on, chosen, ticked):
                context.refuse(path, f"This cannot be bought: {quoted(add_on.name)} {objection}.")
        selections: Selections = {"dropdownSelections": {PLAN: chosen[0]}} if chosen else {}
        selections |= {"checkboxSelections": {ADD_ONS: ticked}} if add_ons else {}
        yield {"name": name, "label": title(name), "selections": selections}


def _objection(add_on: Offer, plans: Sequence[str], ticked: Sequence[str]) -> str | None:
    if plans and add_on.available_for and plans[0] not in add_on.available_for:
        return f"is not available for {quoted(plans[0])}"
    if missing := [quoted(name) for name in add_on.depends_on if name not in ticked]:
        return f"depends on {listed(missing)}"
    clashing = [quoted(name) for name in add_on.excludes if name in ticked]
    return f"excludes {listed(clashing)}" if clashing else None
