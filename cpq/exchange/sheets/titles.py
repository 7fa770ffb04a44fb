"""Reads from sheets' names and blocks' captions what the prices are for."""

import re
from collections import Counter

from cpq.exchange.sheets.blocks import Block
from cpq.exchange.sheets.keys import ChoiceKey
from cpq.exchange.sheets.words import PRICE, heading, squashed

_TITLE_DIVIDER = re.compile(r"\s[-–—]\s|[:,;/()|]")
_NUMBERING = re.compile(r"^(?:\d\d?[._]|0?\d )(?= ?[^\W\d])")
_UNNAMED_SHEET = re.compile(r"(?:sheet|tabelle|feuil|hoja|foglio|blad)? ?\d*", re.I)
_TITLE_FILLER = re.compile(
    r"(?:19|20)\d\d|list|table|grid|pricelist|preisliste|for|in|[cm]m|inch(?:es)?"
)


def from_titles(block: Block, key: ChoiceKey) -> set[str]:
    """The choices that the corner, the captions and the sheet's name are of."""
    own = {word for name in key.names for word in heading(name).words} | PRICE
    found = set()
    for title in (block.corner if block.run else "", *block.captions, block.sheet.name):
        for part in (title, *_TITLE_DIVIDER.split(_NUMBERING.sub("", title[:300]))):
            words = [
                w
                for w in part.split()
                if squashed(w) not in own and not _TITLE_FILLER.fullmatch(squashed(w))
            ]
            if value := key.value_of(part.strip()) or key.value_of(" ".join(words)):
                found.add(value)
                break
    return found


def titles_of(blocks: list[Block]) -> dict[Block, str]:
    """What sets each block apart from the others: its sheet's name, its corner or its caption."""
    per_sheet = Counter(block.sheet.name for block in blocks)
    has_own_corner = len({block.corner for block in blocks}) > 1

    def title(block: Block) -> str:
        name = block.sheet.name
        if per_sheet[name] == 1 and len(blocks) > 1 and not _UNNAMED_SHEET.fullmatch(name):
            return name
        own = block.corner if block.run and has_own_corner else next(iter(block.captions), "")
        return own.rpartition(":")[2].strip()[:200] or name or block.start.reference

    return {block: title(block) for block in blocks}
