"""The presets that shoppers are offered: sets of choices that are made in one click."""

from typing import Annotated

from msgspec import Meta

from cpq.pricing.configuration import Selections
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import SELECTION_MAPS
from cpq.pricing.model.pricing_page import Preset
from cpq.records import Record


class PublicPreset(Record):
    name: str
    label: str
    selections: Annotated[Selections, Meta(description="As in a calculation.")]


def public_presets(model: Model) -> list[PublicPreset]:
    """The project's presets, less those that choose a private variant."""
    return [
        _preset(model, preset)
        for preset in model.presets
        if all(model.options[key].private_values.isdisjoint(c) for key, c in preset.choices.items())
    ]


def _preset(model: Model, preset: Preset) -> PublicPreset:
    selections: Selections = {}
    for option_id, choice in preset.choices.items():
        option = model.options[option_id]
        selections.setdefault(SELECTION_MAPS[option.type], {})[option_id] = option.as_sent(choice)
    return PublicPreset(preset.name, preset.label, selections)
