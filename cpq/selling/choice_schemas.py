"""Describes, for OpenAPI, the choices that a request for a price or a quote sends."""

from typing import Any

from marshmallow import Schema, fields

from cpq.pricing.model.options import SELECTION_MAPS, OptionType

SAME_CHOICES = "The body holds every choice that was shown: answer 409 rather than take others."

_SENT_AS: dict[OptionType, fields.Field[Any]] = {
    OptionType.CHECKBOX: fields.List(fields.String()),
    OptionType.MODULAR: fields.Dict(values=fields.Integer()),
}
SelectionsSchema = Schema.from_dict(
    {
        name: fields.Dict(values=_SENT_AS.get(option_type, fields.String()))
        for option_type, name in SELECTION_MAPS.items()
    },
    name="SelectionsSchema",
)
