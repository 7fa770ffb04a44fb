"""Describes a project to shoppers: what can be chosen, with no formula, table or private value."""

from decimal import Decimal
from typing import Annotated

from msgspec import UNSET, Meta, UnsetType

from cpq.pricing.blocks.variable import Variable, VariableType
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option, OptionType
from cpq.records import Record
from cpq.storefront.drawing import PublicDrawing, public_drawing
from cpq.storefront.presets import PublicPreset, public_presets
from cpq.storefront.pricing_page import PublicPage, public_page


class PublicVariant(Record):
    value: str
    label: str
    description: str | None
    color: str | None
    image_url: str | None
    max_count: int | None


class PublicOption(Record):
    id: str
    type: OptionType
    name: str
    description: str | None
    required: bool
    max_length: int | None
    variants: list[PublicVariant]


class PublicVariableOption(Record):
    value: Decimal
    label: str


class PublicVariable(Record):
    id: str
    key: str
    type: VariableType
    name: str
    description: str | None
    computed: bool
    min: Decimal | None
    max: Decimal | None
    step: Decimal | None
    unit: str | None
    options: list[PublicVariableOption]


class PublicPeriod(Record):
    key: str
    label: str
    months: int


class PublicProject(Record):
    id: str
    name: str
    description: str | None
    image_url: str | None
    drawing: PublicDrawing | None
    currency: str
    locale: str
    show_breakdown: bool
    tax_regions: list[str]
    billing_periods: list[PublicPeriod]
    option_blocks: list[PublicOption]
    variables: list[PublicVariable]
    pricing_page: PublicPage | None
    presets: list[PublicPreset]
    version: Annotated[int, Meta(description="Left out for a draft.")] | UnsetType = UNSET


def storefront(
    model: Model, locale: str | None = None, version: int | None = None
) -> PublicProject:
    settings = model.settings
    variables = {
        variable.id: variable
        for variable in model.variables
        if variable.enabled and variable.id not in model.plan.secret_ids
    }
    return PublicProject(
        id=model.id,
        name=model.name,
        description=model.description,
        image_url=model.image_url,
        drawing=public_drawing(model, variables),
        currency=settings.currency,
        locale=str(settings.locale),
        show_breakdown=settings.show_breakdown,
        tax_regions=list(settings.tax_regions),
        billing_periods=[
            PublicPeriod(it.key, it.label, it.months) for it in settings.billing_periods.values()
        ],
        option_blocks=[_option(option.for_shoppers) for option in model.options.values()],
        variables=[_variable(variable) for variable in variables.values()],
        pricing_page=public_page(model, locale),
        presets=public_presets(model),
        version=version or UNSET,
    )


def _option(option: Option) -> PublicOption:
    variants = [
        PublicVariant(v.value, v.label, v.description, v.color, v.image_url, v.max_count)
        for v in option.variants.values()
    ]
    return PublicOption(
        id=option.id,
        type=option.type,
        name=option.name,
        description=option.description,
        required=option.required,
        max_length=option.max_length if option.type is OptionType.TEXT_INPUT else None,
        variants=variants,
    )


def _variable(variable: Variable) -> PublicVariable:
    return PublicVariable(
        id=variable.id,
        key=variable.key,
        type=variable.type,
        name=variable.name,
        description=variable.description,
        computed=variable.formula is not None,
        min=variable.minimum,
        max=variable.maximum,
        step=variable.step,
        unit=variable.unit,
        options=[PublicVariableOption(*choice) for choice in (variable.choices or {}).items()],
    )
