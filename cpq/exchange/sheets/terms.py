"""What the words around prices say of them: that they are in cents, say, or include tax."""

import re
from decimal import Decimal

from cpq.errors import quoted
from cpq.exchange.sheets.blocks import Block, lone_text
from cpq.exchange.sheets.inquiry import Inquiry, question
from cpq.exchange.sheets.target import Target
from cpq.exchange.sheets.words import SCALED, squashed, tax_said
from cpq.pricing.tax import TaxMode

_FOOTNOTE_ROWS = 10
_SMALL_OR_LARGE = (
    r"(?:(?:(?:euro?|usd?)[ -]?)?cents?|ct|centimes|pence|thousands|tausend|milliers)\b"
    r"|[kt](?:eur|usd|gbp|chf|[€$£])|1[,.]?000 (?-i:[A-Z]{3})\b"
)
_SCALED_NOTE = re.compile(
    rf"(?:\b(?:in|en) |\(|: ?)(?:{_SMALL_OR_LARGE})|\b(?:prices?|preise?) (?:\w+ ){{0,2}}"
    r"(?:per|pro|je) (?:(?:pack|box) of )?(?:1[0,.]+|hundred|thousand)",
    re.I,
)
_SCALES = {
    "1": "As they are written",
    "0.01": "Divided by 100",
    "0.001": "Divided by 1,000",
    "1000": "Times 1,000",
}


def states_terms(text: str) -> bool:
    return bool(_SCALED_NOTE.search(text) or tax_said(text))


def _words_around(block: Block) -> list[str]:
    footnotes = [lone_text(block.sheet.rows[n]) or "" for n in block.body[-_FOOTNOTE_ROWS:]]
    general = [notice.text for notice in block.notices if notice.is_general]
    corner = block.corner if block.run else ""
    return [*block.captions, block.sheet.name, *footnotes, corner, *general]


def scale_of(block: Block, price_heading: str, target: Target, inquiry: Inquiry) -> Decimal:
    """Asks where the prices are said to be in cents, in thousands, or per hundred."""
    said = [text for text in _words_around(block) if _SCALED_NOTE.search(text)]
    if SCALED.search(price_heading) and price_heading != target.price_name:
        said.insert(0, price_heading)
    if said:
        text = f"The file says {quoted(said[0])}. How are its prices to be taken?"
        return Decimal(inquiry.insist(question("scale", text, _SCALES, squashed(said[0])[:40])))
    if said := [notice.text for notice in block.notices if _SCALED_NOTE.search(notice.text)]:
        text = f"One part of the file says {quoted(said[0])}. How are the other prices to be taken?"
        return Decimal(inquiry.insist(question("scale", text, _SCALES, "others"), block.start))
    return Decimal(1)


def note_tax_around(block: Block, price_heading: str, target: Target, inquiry: Inquiry) -> None:
    for text in (price_heading, *_words_around(block)):
        note_tax(text, target, inquiry)


def note_tax(text: str, target: Target, inquiry: Inquiry) -> None:
    tax = target.model.settings.tax
    if tax.enabled and tax_said(text) not in (None, tax.mode):
        own = "include tax" if tax.mode is TaxMode.INCLUSIVE else "have tax added"
        inquiry.warn("tax", f"The file says {quoted(text)}, but this project's prices {own}.")
