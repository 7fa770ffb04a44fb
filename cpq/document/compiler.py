"""Compiles a checked document into a model, and changes nothing in the document.

The same pass gives the document's stored form. Text becomes tokens only once its names are
resolved, and a row is tidied as it is checked, so a pass of its own would do that work twice.
"""

from collections.abc import Iterable
from copy import deepcopy
from typing import NamedTuple, TypeVar

from cpq.document.blocks.registry import BLOCK_TYPES
from cpq.document.fields import Json
from cpq.document.readers.context import Context, as_tokens, is_blank
from cpq.document.readers.disabled_blocks import refuse_disabled_factors
from cpq.document.readers.options import read_option
from cpq.document.readers.plan import read_plan
from cpq.document.readers.policy import read_policy
from cpq.document.readers.pricing_page import read_page, read_presets
from cpq.document.readers.rules import read_rule
from cpq.document.readers.settings import read_settings
from cpq.document.schemas.project import MAX_BLOCKS
from cpq.errors import quoted
from cpq.formula.names import Names
from cpq.formula.scope import Kind, Symbol
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.model.model import Model
from cpq.pricing.model.pricing_page import Preset

_Part = TypeVar("_Part")
_PRICE_FORMULA = "the price formula"
_FIELD_ORDER = (
    "formatVersion", "id", "name", "description", "imageUrl", "drawing", "settings",
    "optionBlocks", "pricingBlocks", "formulaTokens", "rules", "pricingPage", "presets",
    "savedChecks", "dismissedFindings", "costBlockId",
)  # fmt: skip


class Compiled(NamedTuple):
    document: Json
    """The stored form: formulas as tokens, rows with ids, and fields in a fixed order."""
    model: Model


def compile_document(
    document: Json, before: Model | None = None, decimal_places: int | None = None
) -> Compiled:
    """Compile a normalized or stored document, or raise InvalidInputError with every fault found.

    `before` is the model of the draft that it is an edit of. A published version brings the
    `decimal_places` that it was published with.
    """
    context, stored = Context(document, before), document.copy()
    _check_outline(context)
    context.stop_if_faulty()

    settings = read_settings(context, decimal_places)
    options = [read_option(context, path, option) for path, option in context.parts("optionBlocks")]
    stored["optionBlocks"], context.options = _unzipped(options)
    context.names = _names(context)
    stored["pricingBlocks"], blocks = _unzipped(
        BLOCK_TYPES[block["type"]].read(context, path, block)
        for path, block in context.parts("pricingBlocks")
    )
    read_rules = (read_rule(context, path, rule, blocks) for path, rule in context.parts("rules"))
    stored["rules"], rules_by_id = _unzipped(filter(None, read_rules))
    stored["formulaTokens"], formula = _price_formula(context)
    stored.pop("formula", None)
    stored["settings"], policy = read_policy(context)
    page = None
    if "pricingPage" in document:
        stored["pricingPage"], page = read_page(context, document["pricingPage"], blocks)
    presets: tuple[Preset, ...] = ()
    if "presets" in document:
        stored["presets"], presets = read_presets(context)
    context.stop_if_faulty()
    assert formula is not None

    rules = tuple(rules_by_id.values())
    plan = read_plan(context, blocks, rules)
    refuse_disabled_factors(context, blocks, plan)
    context.stop_if_faulty()
    for field in _FIELD_ORDER:  # so that the same content is always stored as the same text
        if field in stored:
            stored[field] = stored.pop(field)
    model = Model(
        id=document["id"],
        name=document["name"],
        description=document.get("description"),
        image_url=document.get("imageUrl") or None,
        drawing=deepcopy(document.get("drawing")),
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
    return Compiled(stored, model)


def _unzipped(parts: Iterable[tuple[Json, _Part]]) -> tuple[list[Json], dict[str, _Part]]:
    """The stored forms as a list, and the model's parts by id."""
    pairs = list(parts)
    return [stored for stored, _ in pairs], {stored["id"]: part for stored, part in pairs}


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


def _price_formula(context: Context) -> tuple[list[dict[str, str]], PlacedFormula | None]:
    """The tokens to store, and the formula. Without one, the price is the sum of the blocks."""
    document = context.document
    given = [name for name in ("formulaTokens", "formula") if not is_blank(document.get(name))]
    if not given:
        total = " + ".join(f"@{{{block_id}}}" for block_id in context.members[None])
        return [], context.formula(total or "0", "formula", _PRICE_FORMULA, is_price=True)
    formulas = [context.formula(document[n], n, _PRICE_FORMULA, is_price=True) for n in given]
    meanings = {tuple((t.type, t.value) for t in f.program.tokens) for f in formulas if f}
    if len(meanings) > 1:
        context.refuse("formula", "formula and formulaTokens differ. Send the one that is meant.")
    return as_tokens(formulas[0]), formulas[0]
