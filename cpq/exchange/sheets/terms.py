"""Asks about words that may change the prices: that they are in cents, say, or include tax."""

from collections.abc import Container
from decimal import Decimal

from cpq.errors import quoted
from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.blocks import Block
from cpq.exchange.sheets.currencies import currencies_named
from cpq.exchange.sheets.import_context import ImportContext, question
from cpq.exchange.sheets.plans import Plan
from cpq.exchange.sheets.price_notes import (
    currency_said,
    is_scaled,
    lot_said,
    may_state_terms,
    says_rate,
    without_lot,
)
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import SCALED, heading, squashed, tax_said
from cpq.pricing.money.tax import TaxMode
from cpq.units import unit_named

_MOST_SHOWN = 5
_ASKED = "The file says {}. How are its prices to be taken?"
_ASKED_OF_OTHERS = "One part of the file says {}. How are the other prices to be taken?"
_SCALES = {
    "1": "As they are written",
    "0.01": "Divided by 100",
    "0.001": "Divided by 1,000",
    "1000": "Times 1,000",
}


def ask_about_terms(plan: Plan, target: Target, context: ImportContext) -> None:
    """Ask about each note that may change a block's prices, or else show it."""
    own = "" if plan.price_heading == target.price_name else plan.price_heading
    around = _words_around(plan)
    beside = [t for t in _words_beside(plan) if t not in around and t not in plan.price_heading]
    notices = [notice.text for notice in plan.block.notices]
    plan.scale = _scale(plan.block, own, around, context)
    if plan.qualifiers.divisor is None:
        plan.lot = _lot(plan.block, [own, *around], context)
    elif said := next(filter(lot_said, [own, *around, *notices]), None):
        message = f"The file says {quoted(said)}. Each price was divided only by its row's number."
        context.warn("price-note", message)
    for text in (plan.price_heading, *around):
        note_tax(text, target, context)
    for text in [text for text in beside if is_scaled(text) or lot_said(text)][:_MOST_SHOWN]:
        message = f"A cell says {quoted(text)}, but the prices were read as they are written."
        context.warn("price-note", message)
    notes = [*around, *beside, *notices]
    rates = filter(says_rate, [own, *notes] if unit_named(heading(own).unit) else notes)
    for text in list(dict.fromkeys(rates))[:_MOST_SHOWN]:
        message = f"The file says {quoted(text)}. The price formula has to allow for that."
        context.warn("price-per-unit", message)
    for text in notes:
        _note_currency(text, target, context)


def _words_around(plan: Plan) -> list[str]:
    """The titles, footnotes and cover notes that hold for all of a block."""
    block = plan.block
    general = [notice.text for notice in block.notices if notice.is_general]
    grid = [block.corner, *_texts(block, [*block.above, *block.below])] if block.run else []
    return [*block.captions, block.sheet.name, *plan.remarks, *grid, *general]


def _words_beside(plan: Plan) -> list[str]:
    """The texts in cells that are not read, which may be of one row or column, or of all."""
    block = plan.block
    read = {*plan.prices, *plan.qualifiers.columns}
    read |= {s.line.index for s in plan.sources if s.line and not s.line.is_across}
    in_header = _texts(block, [*block.above, *block.below])
    in_body = filter(may_state_terms, _strings(block, block.body, read))
    return [*in_header, *(text for text in in_body if not is_amount(text))]


def _texts(block: Block, rows: list[int]) -> list[str]:
    return [text for text in _strings(block, rows) if not is_amount(text)]


def _strings(block: Block, rows: list[int], skipped: Container[int] = ()) -> list[str]:
    cells = (cell for n in rows for c, cell in block.sheet.rows[n].items() if c not in skipped)
    return [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)]


def _scale(block: Block, price_heading: str, around: list[str], context: ImportContext) -> Decimal:
    """Asks where the prices are said to be in cents, in thousands, or per hundred."""
    said = list(filter(is_scaled, around))
    if SCALED.search(without_lot(price_heading)):
        said.insert(0, price_heading)
    if said:
        text = _ASKED.format(quoted(said[0]))
        return Decimal(context.insist(question("scale", text, _SCALES, squashed(said[0])[:40])))
    if said := [notice.text for notice in block.notices if is_scaled(notice.text)]:
        text = _ASKED_OF_OTHERS.format(quoted(said[0]))
        return Decimal(context.insist(question("scale", text, _SCALES, "others"), block.start))
    return Decimal(1)


def _lot(block: Block, own: list[str], context: ImportContext) -> int:
    """Asks where the prices are said to be for some other number of pieces, such as a dozen."""
    for said in (*own, *(notice.text for notice in block.notices)):
        if lot := lot_said(said):
            text, about = (
                (_ASKED, f"per{lot}") if said in own else (_ASKED_OF_OTHERS, f"others{lot}")
            )
            choices = {"1": _SCALES["1"], "each": f"Divided by {lot:,}"}
            answer = context.insist(question("scale", text.format(quoted(said)), choices, about))
            if answer == "each":
                return lot
    return 1


def _note_currency(text: str, target: Target, context: ImportContext) -> None:
    own, sign = target.model.settings.currency, currency_said(text)
    if sign and own not in currencies_named(sign):
        message = f"The file says {quoted(text)}. Its prices are not converted to {own}."
        context.warn("other-currency", message)


def note_tax(text: str, target: Target, context: ImportContext) -> None:
    tax = target.model.settings.tax
    if tax.enabled and tax_said(text) not in (None, tax.mode):
        own = "include tax" if tax.mode is TaxMode.INCLUSIVE else "have tax added"
        context.warn("tax", f"The file says {quoted(text)}, but this project's prices {own}.")
