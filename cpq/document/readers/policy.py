from cpq.document import fields
from cpq.document.readers.context import Context, is_blank
from cpq.document.selling_schemas import PriceSelectionSchema
from cpq.errors import did_you_mean, quoted
from cpq.formula.program import Program
from cpq.pricing.customers.buyer import Strategy
from cpq.pricing.customers.codes import ORIG_PRICE_ID, CodeScope, code_id
from cpq.pricing.customers.policy import Policy

_PATH = "settings.priceSelection"
_DEFAULTS = fields.load(PriceSelectionSchema(), {})


def read_policy(context: Context) -> Policy:
    setting = context.document["settings"].get("priceSelection", _DEFAULTS)
    for index, code in enumerate(setting["sortOrder"]):
        if code_id(code) not in (*context.codes, ORIG_PRICE_ID):
            hint = did_you_mean(code, context.codes.values()) or " Add it to priceCodes first."
            message = f"There is no price code {quoted(code)}.{hint}"
            context.refuse(f"{_PATH}.sortOrder[{index}]", message, "unknown-name")
    return Policy(
        strategy=Strategy(setting["strategy"]),
        formula=_formula(context, setting),
        sort_order=tuple(map(code_id, setting["sortOrder"])),
        missing_is_zero=setting["missingInput"] == "zero",
        skip_zero_price=setting["skipZeroPrice"],
        fallback_strategy=Strategy(setting["fallbackStrategy"]),
        codes=context.codes,
    )


def _formula(context: Context, setting: fields.Json) -> Program | None:
    if is_blank(setting.get("formula")):
        setting.pop("formula", None)
        return None
    keys = {folded: block["variableKey"] for folded, block in context.variables_by_key.items()}
    scope = CodeScope(context.names, keys, context.codes)
    formula = context.formula(setting, "formula", _PATH, "the customer formula", scope=scope)
    return formula.program if formula else None
