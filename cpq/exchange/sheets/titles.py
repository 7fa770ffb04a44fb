"""What the names of sheets, and the captions over blocks, say the prices are for."""

import re

from cpq.exchange.sheets.blocks import Block
from cpq.exchange.sheets.keys import ChoiceKey
from cpq.exchange.sheets.words import PRICE, heading, squashed

_TITLE_DIVIDER = re.compile(r"\s[-–—]\s|[:,;/()|]")
_TITLE_FILLER = re.compile(r"(?:19|20)\d\d|list|table|grid|pricelist|preisliste|for|in")


def from_titles(block: Block, key: ChoiceKey) -> set[str]:
    """The choices that the corner, the captions and the sheet's name are of."""
    own = {word for name in key.names for word in heading(name).words} | PRICE
    found = set()
    for title in (block.corner if block.run else "", *block.captions, block.sheet.name):
        for part in (title, *_TITLE_DIVIDER.split(title[:300])):
            words = [
                w
                for w in part.split()
                if squashed(w) not in own and not _TITLE_FILLER.fullmatch(squashed(w))
            ]
            if value := key.value_of(part.strip()) or key.value_of(" ".join(words)):
                found.add(value)
                break
    return found


def title_of(block: Block, blocks: list[Block]) -> str:
    """What sets a block apart from the others: its sheet's name, or else its caption."""
    is_alone = sum(other.sheet.name == block.sheet.name for other in blocks) == 1
    is_telling = is_alone and not re.fullmatch(
        r"(?:sheet|tabelle|feuil|hoja|foglio|blad)? ?\d*", block.sheet.name, re.I
    )
    if is_telling and len(blocks) > 1:
        return block.sheet.name
    corners = {other.corner for other in blocks}
    own = block.corner if block.run and len(corners) > 1 else next(iter(block.captions), "")
    return own.rpartition(":")[2].strip()[:200] or block.sheet.name or block.start.reference
