"""A document whose shape is checked -> a model."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from decimal import Decimal

from cpq.document.fields import Json
from cpq.document.readers.context import Context, common_fields, is_blank
from cpq.document.readers.disabled_blocks import refuse_disabled_factors
from cpq.document.readers.options import read_option
from cpq.document.readers.page import read_page, read_presets
from cpq.document.readers.plan import read_plan
from cpq.document.readers.policy import read_policy
from cpq.document.readers.rules import read_rule
from cpq.document.readers.settings import read_settings
from cpq.document.readers.tables import read_table
from cpq.document.readers.unique_prices import read_unique_price
from cpq.document.readers.variables import read_variable, remember_former_keys
from cpq.document.schemas import MAX_BLOCKS
from cpq.errors import quoted
from cpq.formula.names import Names
from cpq.formula.scope import Kind, Symbol
from cpq.pricing.blocks.base_price import BasePrice
from cpq.pricing.blocks.price_group import PriceGroup
from cpq.pricing.evaluation import Block, PlacedFormula
from cpq.pricing.model.model import Model

_PRICE_FORMULA = "the price formula"
_FIELD_ORDER = (
    "formatVersion", "id", "name", "description", "imageUrl", "drawing", "settings",
    "optionBlocks", "pricingBlocks", "formulaTokens", "rules", "pricingPage", "presets",
    "savedChecks", "dismissedFindings", "costBlockId",
)  # fmt: skip


def compile_document(
    document: Json, before: Model | None = None, decimal_places: int | None = None
) -> Model:
    """Compile, or raise InvalidInputError with every fault found.

    The document is left in its stored form: formulas as tokens, ids and the currency filled in.
    `before` is the model of the draft that it is an edit of. A published version brings the
    `decimal_places` that it was published with.
    """
    if before:
        remember_former_keys(document, before)
    context = Context(document, before)
    _check_outline(context)
    context.stop_if_faulty()

    settings = read_settings(context, decimal_places)
    for path, option in context.parts("optionBlocks"):
        context.options[option["id"]] = read_option(context, path, option)
    context.names = _names(context)
    blocks = _read_blocks(context)
    read_rules = [read_rule(context, path, rule, blocks) for path, rule in context.parts("rules")]
    formula = _price_formula(context)
    policy = read_policy(context)
    page, presets = read_page(context, blocks), read_presets(context)
    context.stop_if_faulty()
    assert formula is not None

    rules = tuple(rule for rule in read_rules if rule)
    plan = read_plan(context, blocks, rules)
    refuse_disabled_factors(context, blocks, plan)
    context.stop_if_faulty()
    for field in _FIELD_ORDER:  # so that the same content is always stored as the same text
        if field in document:
            document[field] = document.pop(field)
    return Model(
        id=document["id"],
        name=document["name"],
        description=document.get("description"),
        image_url=document.get("imageUrl") or None,
        drawing=document.get("drawing"),
        settings=settings,
        options=context.options,
        blocks=blocks,
        rules=rules,
        formula=formula,
        policy=policy,
        page=page,
        presets=presets,
        names=context.names,
        plan=plan,
        reads_undeclared=context.reads_undeclared,
    )


def _check_outline(context: Context) -> None:
    blocks = [*context.parts("optionBlocks"), *context.parts("pricingBlocks")]
    if len(blocks) > MAX_BLOCKS:
        context.refuse("pricingBlocks", f"A project may have {MAX_BLOCKS:,} blocks at most.")
    for parts in (blocks, context.parts("rules")):
        taken: set[str] = set()
        for path, part in parts:
            if part["id"] in taken:
                context.refuse(f"{path}.id", f"The id {quoted(part['id'])} is taken.", "id-taken")
            taken.add(part["id"])
    bases = list(context.blocks("base-price"))
    for path, _ in bases[1:]:
        message = f"A project has one base price, and this one has {quoted(bases[0][1]['name'])}."
        context.refuse(f"{path}.type", message, "second-base-price")
    group_ids = {group["id"] for _, group in context.blocks("price-group")}
    for path, block in context.parts("pricingBlocks"):
        if "groupId" in block and block["groupId"] not in group_ids:
            context.refuse(f"{path}.groupId", f"There is no group {quoted(block['groupId'])}.")


def _names(context: Context) -> Names:
    symbols = [
        Symbol(o.id, o.name, o.type.kind, offers=None if o.type.kind is Kind.TEXT else o.variants)
        for o in context.options.values()
    ]
    for _, block in context.parts("pricingBlocks"):
        symbols.append(Symbol(block["id"], block["name"], key=block.get("variableKey")))
    return Names(symbols)


def _members(context: Context) -> Mapping[str | None, list[str]]:
    """By group, the blocks that count towards its sum. None stands for the top level."""
    members = defaultdict(list)
    for _, block in context.parts("pricingBlocks"):
        if block["type"] != "variable":
            members[block.get("groupId")].append(block["id"])
    return members


def _read_blocks(context: Context) -> dict[str, Block]:
    members = _members(context)

    def read_base_price(_context: Context, _path: str, block: Json) -> Block:
        return BasePrice(**common_fields(block), amount=Decimal(block["basePrice"]))

    def read_group(_context: Context, _path: str, block: Json) -> Block:
        return PriceGroup(**common_fields(block), member_ids=tuple(members[block["id"]]))

    readers: dict[str, Callable[[Context, str, Json], Block]] = {
        "base-price": read_base_price,
        "price-group": read_group,
        "price-table": read_table,
        "unique-price": read_unique_price,
        "variable": read_variable,
    }
    return {
        block["id"]: readers[block["type"]](context, path, block)
        for path, block in context.parts("pricingBlocks")
    }


def _price_formula(context: Context) -> PlacedFormula | None:
    document = context.document
    sources = {name: document.pop(name, None) for name in ("formulaTokens", "formula")}
    document["formulaTokens"] = []
    given = [name for name, source in sources.items() if not is_blank(source)]
    if not given:
        total = " + ".join(f"@{{{block_id}}}" for block_id in _members(context)[None])
        return context.formula(
            {"formula": total or "0"}, "formula", "", _PRICE_FORMULA, traced=True
        )
    formulas = [context.formula(sources, name, "", _PRICE_FORMULA, traced=True) for name in given]
    meanings = {tuple((t.type, t.value) for t in f.program.tokens) for f in formulas if f}
    if len(meanings) > 1:
        context.refuse("formula", "formula and formulaTokens differ. Send the one that is meant.")
    document["formulaTokens"] = sources[given[0]]
    return formulas[0]
