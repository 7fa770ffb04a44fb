"""What shoppers may know of a project: a fixed list of fields, with no formula or table."""

from typing import Any

from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option, OptionType
from cpq.storefront.drawing import public_drawing
from cpq.storefront.pricing_page import public_page


def storefront(model: Model, locale: str | None = None) -> dict[str, Any]:
    settings = model.settings
    variables = {
        variable.id: variable
        for variable in model.variables
        if variable.enabled and variable.id not in model.plan.secret_ids
    }
    return {
        "id": model.id,
        "name": model.name,
        "description": model.description,
        "imageUrl": model.image_url,
        "drawing": public_drawing(model, variables),
        "currency": settings.currency,
        "locale": str(settings.locale),
        "showBreakdown": settings.show_breakdown,
        "taxRegions": list(settings.tax_regions),
        "billingPeriods": [
            {"key": period.key, "label": period.label, "months": period.months}
            for period in settings.billing_periods.values()
        ],
        "optionBlocks": [_option(option.for_shoppers) for option in model.options.values()],
        "variables": [_variable(variable) for variable in variables.values()],
        **public_page(model, locale),
    }


def _option(option: Option) -> dict[str, Any]:
    return {
        "id": option.id,
        "type": option.type.value,
        "name": option.name,
        "description": option.description,
        "required": option.required,
        "maxLength": option.max_length if option.type is OptionType.TEXT_INPUT else None,
        "variants": [
            {
                "value": variant.value,
                "label": variant.label,
                "description": variant.description,
                "color": variant.color,
                "imageUrl": variant.image_url,
                "maxCount": variant.max_count,
            }
            for variant in option.variants.values()
        ],
    }


def _variable(variable: Variable) -> dict[str, Any]:
    choices = variable.choices or {}
    return {
        "id": variable.id,
        "key": variable.key,
        "type": variable.type.value,
        "name": variable.name,
        "description": variable.description,
        "computed": variable.formula is not None,
        "min": variable.minimum,
        "max": variable.maximum,
        "step": variable.step,
        "unit": variable.unit,
        "options": [{"value": value, "label": label} for value, label in choices.items()],
    }
