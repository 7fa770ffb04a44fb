"""Exports a plan's or an add-on's price, whatever the project's formula is."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from cpq.document.blocks import price_table
from cpq.document.schemas.project import Document
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.context import ImportContext
from cpq.exchange.pricing2yaml.names import Keys, is_per_user
from cpq.exchange.pricing2yaml.prices import JAVASCRIPT, PriceReader, misuses_logic
from cpq.formula import FormulaError
from cpq.formula.compiler import Options
from cpq.formula.numbers import ONE, WIDE, as_result, plain
from cpq.formula.program import Program, compile_formula
from cpq.formula.tokens import TokenType, usual_space
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.model import Model
from cpq.pricing.money.billing import BillingPeriod
from cpq.pricing.outcomes import ON_REQUEST_LABEL
from cpq.storefront.list_prices import ListPrice

PriceOf = Callable[[str | None, Decimal], ListPrice]
"""What it costs in a period, for so many users."""

_JAVASCRIPT = {ours: theirs for theirs, ours in JAVASCRIPT.items() if "=" not in ours}
_JAVASCRIPT |= {"=": "==", "<>": "!=", "CEILING": "Math.ceil"}
_TOLERANCE = Decimal("1e-15")
_ONE_ARGUMENT = ("ROUND", "CEIL", "CEILING", "FLOOR")


@dataclass(frozen=True, slots=True)
class PriceWriter:
    model: Model
    document: Document
    periods: Sequence[BillingPeriod]
    """Empty where the project has none."""
    constants: Mapping[str, Variable]
    """By id."""

    def entry(self, price_of: PriceOf, option_id: str | None, value: str, unit: str | None) -> Json:
        """Its `price`, its `unit`, and `periodPrices` where the factors do not give them."""
        keys = [period.key for period in self.periods]
        usual = price_of(next(iter(keys), None), ONE)
        prices = {key: price_of(key, ONE) for key in keys}
        own = {}
        for period in self.periods:
            charged = _times(prices[period.key], period.factor)
            if not _same(charged, _times(usual, writable_factor(period))):
                own[period.key] = _written(charged)
        paid = next((key for key, price in prices.items() if _is_amount(price)), None)
        if _is_amount(once := prices[paid] if paid else usual):
            unit = _unit(unit, _same(price_of(paid, Decimal(2)), _times(once, Decimal(2))))
        price = self._expression(option_id, value, usual) or _written(usual)
        return {"price": price, "periodPrices": own, "unit": unit or "/month"}

    def _expression(self, option_id: str | None, value: str, price: ListPrice) -> str | None:
        """The formula of its row, where that is over constants alone and gives its whole price."""
        values = {key: variable.default for key, variable in self.constants.items()}
        blocks = self.document["pricingBlocks"] if self.constants else []
        for table in price_table.TYPE.among(blocks):
            columns = table["tableColumns"]
            ids = [column["id"] for column in columns if column.get("optionBlockId") == option_id]
            for row in table["tableRows"] if ids else ():
                if row["cells"].get(ids[0]) == value and "priceFormula" in row:
                    program = compile_formula(row["priceFormula"], self.model.names, Options())
                    is_constant = program.reads and self.constants.keys() >= set(program.reads)
                    if is_constant and _gives(program, values, price):
                        return self._in_javascript(program)
        return None

    def _in_javascript(self, program: Program) -> str | None:
        for node in program.tree.nodes:
            name = node.token.value
            if node.token.type is TokenType.FUNCTION and (
                name not in _JAVASCRIPT or (name in _ONE_ARGUMENT and len(node.arguments) > 1)
            ):
                return None
        if misuses_logic(program.tree):
            return None
        text = ""
        for index, token in enumerate(program.tokens):
            text += usual_space(list(program.tokens[max(index - 2, 0) : index]), token)
            if token.type is TokenType.BLOCK:
                text += f"#{self.constants[token.value].key}"
            else:
                text += _JAVASCRIPT.get(token.value, token.value)
        return text if self._is_filled_in_elsewhere(text) else None

    def _is_filled_in_elsewhere(self, text: str) -> bool:
        """Pricing4TS fills each variable in once, at the first #name that starts like its own."""
        for variable in self.constants.values():
            found = re.search(rf"#{re.escape(variable.key)}(\w*)", text)
            if found and found[1]:
                return False
            text = text.replace(f"#{variable.key}", "1", 1)
        return "#" not in text


def writable_factor(period: BillingPeriod) -> Decimal:
    """The syntax knows only discounts."""
    return min(period.factor, ONE)


def _gives(program: Program, values: dict[str, Decimal | None], price: ListPrice) -> bool:
    try:
        return _same(as_result(program.run(values)), price)
    except FormulaError:
        return False


def _same(one: ListPrice, other: ListPrice) -> bool:
    """A price such as 100 / 12 is cut off after 28 digits, so twice it may differ in the last."""
    if isinstance(one, Decimal) and isinstance(other, Decimal):
        return WIDE.subtract(one, other).copy_abs() < _TOLERANCE
    return one == other


def _is_amount(price: ListPrice) -> bool:
    return isinstance(price, Decimal) and price != 0


def _times(price: ListPrice, factor: Decimal) -> ListPrice:
    return as_result(WIDE.multiply(price, factor)) if isinstance(price, Decimal) else price


def _written(price: ListPrice) -> Decimal | str:
    """A label that would be read back as anything else cannot be kept. A # marks a formula."""
    if isinstance(price, Decimal):
        return Decimal(plain(price)) if price >= 0 else ON_REQUEST_LABEL
    context = ImportContext()
    reader = PriceReader(context, None, Keys(), syntax="3.0", is_fragment=False)
    if price and "#" not in price and reader.read(price, "") == price and not context.faults:
        return price
    return ON_REQUEST_LABEL


def _unit(unit: str | None, grows_with_users: bool) -> str | None:
    if grows_with_users == is_per_user(unit):
        return unit
    return "user/month" if grows_with_users else None
