"""Warns a merchant of customer prices that may surprise: unused, fixed or passed over."""

from collections.abc import Iterable, Iterator

from cpq import exact_json
from cpq.errors import CpqError, Fault
from cpq.formula.compiler import Options
from cpq.formula.errors import FormulaError
from cpq.formula.names import Names
from cpq.formula.numbers import plain
from cpq.formula.program import Program, compile_formula
from cpq.pricing.customers.buyer import Buyer, Override, Strategy
from cpq.pricing.customers.codes import ORIG_PRICE_ID, CodeScope, code_id
from cpq.pricing.customers.selection import PriceSelection
from cpq.pricing.model.model import Model


def why_passed_over(model: Model, buyer: Buyer, code: str) -> str | None:
    """Why no price with this code has a bearing on what the buyer pays, if that is so."""
    asked = _asked(model, buyer)
    strategy, lead = asked.value, f"the {asked.source}'s strategy"
    if strategy is Strategy.FORMULA:
        if program := _formula_in_force(model, buyer):
            whose = buyer.formula.source if buyer.formula else "project"
            is_read = code_id(code) in program.reads
            return None if is_read else f"the {whose}'s formula does not name {code}"
        strategy = model.policy.fallback_strategy
        lead += " is a formula, but there is none that works here, and the fallback"
    if strategy is Strategy.ORIGINAL:
        return f"{lead} is the project's own price"
    if strategy is Strategy.SORT_ORDER and code_id(code) not in model.policy.sort_order:
        return f"{lead} is the order of codes, which lacks {code}"
    return None


def passed_over(what: str, why: str) -> Fault:
    return Fault("passed-over", "", f"{what} is passed over: {why}.")


def on_price(model: Model, buyer: Buyer, selection: PriceSelection) -> Iterator[Fault]:
    """Remarks on how one buyer's price was chosen."""
    asked = _asked(model, buyer)
    if buyer.formula and asked.value is not Strategy.FORMULA:
        whose = f"The {buyer.formula.source}'s formula"
        yield unused_formula(f"{whose} is not used, as the {asked.source}'s strategy is another.")
    elif asked.value is Strategy.FORMULA and (program := _formula_in_force(model, buyer)):
        yield from fixed_price(program, "this buyer's price")
    for code in dict.fromkeys(candidate.code for candidate in selection.candidates[1:]):
        # Where a formula fails, the fallback may take the very price that it does not name.
        if code != selection.winner.code and (why := why_passed_over(model, buyer, code)):
            yield passed_over(code, why)


def on_project_formula(model: Model) -> Iterator[Fault]:
    if program := model.policy.formula:
        if model.policy.strategy is not Strategy.FORMULA:
            yield unused_formula(
                "This formula is not used, as the strategy is another. It applies only to groups "
                "and customers whose strategy is a formula, and who have none of their own."
            )
        yield from _reading_no_price(program, model.policy.codes, "this project's price")


def on_own_formula(formula: str, codes: Iterable[str]) -> Iterator[Fault]:
    """Remarks on the JSON of a group's or a customer's formula, which prices any project."""
    try:
        scope = CodeScope(Names(()), {}, None)
        program = compile_formula(exact_json.decode_trusted(formula), scope, Options())
    except FormulaError:
        return  # it mentions a project's blocks, or it will be refused when it is saved
    yield from _reading_no_price(program, map(code_id, codes), "the price of every project")


def unused_formula(message: str) -> Fault:
    return Fault("formula-unused", "", message)


def fixed_price(program: Program, what: str) -> Iterator[Fault]:
    """A remark, if the formula names nothing at all."""
    if program.reads:
        return
    try:
        amount = program.run({})
    except CpqError:
        return
    if amount > 0:
        effect = f"{what} will be a fixed {plain(amount)}, whatever is chosen"
    else:
        effect = f"it always gives {plain(amount)}, and takes nothing off"
    advice = "For 10% off, write orig_price * 0.9; for 10 off, orig_price - 10."
    code = "flat-price" if amount > 0 else "no-price"
    yield Fault(code, "", f"The formula reads no price, so {effect}. {advice}")


def _reading_no_price(program: Program, code_ids: Iterable[str], what: str) -> Iterator[Fault]:
    yield from fixed_price(program, what)
    if program.reads and {ORIG_PRICE_ID, *code_ids}.isdisjoint(program.reads):
        message = f"The formula reads neither orig_price nor a code, so it replaces {what}."
        yield Fault("replaces-price", "", message)


def _asked(model: Model, buyer: Buyer) -> Override[Strategy]:
    return buyer.strategy or Override(model.policy.strategy, "project")


def _formula_in_force(model: Model, buyer: Buyer) -> Program | None:
    if buyer.formula is None:
        return model.policy.formula
    try:
        return model.outside_formula(buyer.formula.value, True)
    except FormulaError:
        return None
