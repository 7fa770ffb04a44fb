"""Compiles a checked document into a model, and changes nothing in the document.

The same pass gives the document's stored form. Text becomes tokens only once its names are
resolved, and a row is tidied as it is checked, so a pass of its own would do that work twice.
"""

from collections.abc import Iterable
from copy import deepcopy
from typing import NamedTuple, TypeVar, cast

from cpq.document.blocks import base_price, price_group, variable
from cpq.document.blocks.block import BlockJson
from cpq.document.blocks.registry import BLOCK_TYPES
from cpq.document.readers.context import Context, as_tokens, is_blank, with_paths
from cpq.document.readers.disabled_blocks import refuse_disabled_factors
from cpq.document.readers.options import read_option
from cpq.document.readers.plan import read_plan
from cpq.document.readers.policy import read_policy
from cpq.document.readers.pricing_page import read_page, read_presets
from cpq.document.readers.rules import read_rule
from cpq.document.readers.settings import read_settings
from cpq.document.schemas.options import OptionJson
from cpq.document.schemas.project import MAX_BLOCKS, Document
from cpq.errors import quoted
from cpq.formula.names import Names
from cpq.formula.scope import Kind, Symbol
from cpq.pricing.blocks.block import Block
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option
from cpq.pricing.model.pricing_page import Preset
from cpq.pricing.model.rules import Rule

_Stored = TypeVar("_Stored")
_Part = TypeVar("_Part", bound=Option | Block | Rule)
_PRICE_FORMULA = "the price formula"
_FIELD_ORDER = (
    "formatVersion", "id", "name", "description", "imageUrl", "drawing", "settings",
    "optionBlocks", "pricingBlocks", "formulaTokens", "rules", "pricingPage", "presets",
    "savedChecks", "dismissedFindings", "costBlockId",
)  # fmt: skip


class Compiled(NamedTuple):
    document: Document
    """The stored form: formulas as tokens, rows with ids, and fields in a fixed order."""
    model: Model


def compile_document(
    document: Document, before: Model | None = None, decimal_places: int | None = None
) -> Compiled:
    """Compile a normalized or stored document, or raise InvalidInputError with every fault found.

    `before` is the model of the draft that it is an edit of. A published version brings the
    `decimal_places` that it was published with.
    """
    context, stored = Context(document, before), document.copy()
    options = with_paths("optionBlocks", document["optionBlocks"])
    _check_outline(context, options)
    context.stop_if_faulty()

    settings = read_settings(context, decimal_places)
    stored["optionBlocks"], context.options = _unzipped(read_option(context, *o) for o in options)
    _index_blocks(context)
    stored["pricingBlocks"], blocks = _unzipped(
        BLOCK_TYPES[block["type"]].read(context, path, block) for path, block in context.blocks
    )
    read_rules = (read_rule(context, path, rule, blocks) for path, rule in context.rules)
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
    return Compiled(_in_order(stored), model)


def _unzipped(parts: Iterable[tuple[_Stored, _Part]]) -> tuple[list[_Stored], dict[str, _Part]]:
    """The stored forms as a list, and the model's parts by id."""
    pairs = list(parts)
    return [stored for stored, _ in pairs], {part.id: part for _, part in pairs}


def _in_order(document: Document) -> Document:
    """With its fields in a fixed order, so that the same content is stored as the same text."""
    fields = dict(document)
    ordered = {name: fields.pop(name) for name in _FIELD_ORDER if name in fields}
    return cast(Document, fields | ordered)


def _check_outline(context: Context, options: list[tuple[str, OptionJson]]) -> None:
    """Check what the readers rely on: ids are unique, groups exist, one base price at most."""
    blocks: list[tuple[str, OptionJson | BlockJson]] = [*options, *context.blocks]
    if len(blocks) > MAX_BLOCKS:
        context.refuse("pricingBlocks", f"A project may have {MAX_BLOCKS:,} blocks at most.")
    for parts in (blocks, context.rules):
        taken: set[str] = set()
        for path, part in parts:
            if part["id"] in taken:
                context.refuse(f"{path}.id", f"The id {quoted(part['id'])} is taken.", "id-taken")
            taken.add(part["id"])
    bases = [(path, block) for path, block in context.blocks if base_price.TYPE.has(block)]
    for path, _ in bases[1:]:
        message = f"A project has one base price, and this one has {quoted(bases[0][1]['name'])}."
        context.refuse(f"{path}.type", message, "second-base-price")
    group_ids = {block["id"] for _, block in context.blocks if price_group.TYPE.has(block)}
    for path, block in context.blocks:
        if "groupId" in block and block["groupId"] not in group_ids:
            context.refuse(f"{path}.groupId", f"There is no group {quoted(block['groupId'])}.")


def _index_blocks(context: Context) -> None:
    """Give the context what readers need to know of blocks that are not read yet."""
    symbols = [
        Symbol(o.id, o.name, o.type.kind, offers=None if o.type.kind is Kind.TEXT else o.variants)
        for o in context.options.values()
    ]
    for _, block in context.blocks:
        key = block["variableKey"] if variable.TYPE.has(block) else None
        symbols.append(Symbol(block["id"], block["name"], key=key))
        if BLOCK_TYPES[block["type"]].block_class.is_amount:
            context.members[block.get("groupId")].append(block["id"])
    context.names = Names(symbols)
    context.variables_by_key = variable.by_key(context.document["pricingBlocks"])


def _price_formula(context: Context) -> tuple[list[dict[str, str]], PlacedFormula | None]:
    """The tokens to store, and the formula. Without one, the price is the sum of the blocks."""
    document = context.document
    sources = {"formulaTokens": document.get("formulaTokens"), "formula": document.get("formula")}
    given = [(source, path) for path, source in sources.items() if source and not is_blank(source)]
    if not given:
        total = " + ".join(f"@{{{block_id}}}" for block_id in context.members[None])
        return [], context.formula(total or "0", "formula", _PRICE_FORMULA, is_price=True)
    formulas = [context.formula(*each, _PRICE_FORMULA, is_price=True) for each in given]
    meanings = {tuple((t.type, t.value) for t in f.program.tokens) for f in formulas if f}
    if len(meanings) > 1:
        context.refuse("formula", "formula and formulaTokens differ. Send the one that is meant.")
    return as_tokens(formulas[0]), formulas[0]
