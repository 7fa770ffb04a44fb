"""Reads the settings that say which of a customer's prices applies."""

from cpq.document.readers.context import Context, as_tokens, is_blank
from cpq.document.schemas.settings import PriceSelectionJson, PriceSelectionSchema, SettingsJson
from cpq.errors import did_you_mean, quoted
from cpq.pricing.customers.buyer import Strategy
from cpq.pricing.customers.codes import ORIG_PRICE_ID, CodeScope, code_id
from cpq.pricing.customers.policy import Policy
from cpq.pricing.evaluation import PlacedFormula

_PATH = "settings.priceSelection"
_DEFAULTS = PriceSelectionSchema().check({})


def read_policy(context: Context) -> tuple[SettingsJson, Policy]:
    """The document's `settings` in their stored form, and the policy that they give."""
    settings = context.document["settings"]
    setting = settings.get("priceSelection", _DEFAULTS)
    for index, code in enumerate(setting["sortOrder"]):
        if code_id(code) not in (*context.codes, ORIG_PRICE_ID):
            hint = did_you_mean(code, context.codes.values()) or " Add it to priceCodes first."
            message = f"There is no price code {quoted(code)}.{hint}"
            context.refuse(f"{_PATH}.sortOrder[{index}]", message, "unknown-name")
    formula = _formula(context, setting)
    if "formula" in setting:
        stored: PriceSelectionJson = {**setting, "formula": as_tokens(formula)}
        if formula is None:
            del stored["formula"]
        settings = {**settings, "priceSelection": stored}
    return settings, Policy(
        strategy=Strategy(setting["strategy"]),
        formula=formula.program if formula else None,
        sort_order=tuple(map(code_id, setting["sortOrder"])),
        missing_is_zero=setting["missingInput"] == "zero",
        skip_zero_price=setting["skipZeroPrice"],
        fallback_strategy=Strategy(setting["fallbackStrategy"]),
        codes=context.codes,
    )


def _formula(context: Context, setting: PriceSelectionJson) -> PlacedFormula | None:
    if is_blank(setting.get("formula")):
        return None
    keys = {folded: block["variableKey"] for folded, block in context.variables_by_key.items()}
    scope = CodeScope(context.names, keys, context.codes)
    return context.formula(
        setting["formula"], f"{_PATH}.formula", "the customer formula", scope=scope
    )
