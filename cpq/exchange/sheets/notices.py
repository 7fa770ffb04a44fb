"""Finds the titles, footnotes and cover notes that may bear on more than the block beside them."""

import re
from collections.abc import Iterator
from itertools import islice

from cpq.exchange.sheets.blocks import Block, Notice
from cpq.exchange.sheets.cells import Row
from cpq.exchange.sheets.price_notes import states_terms
from cpq.exchange.sheets.unit_notes import sizes_said_in

_OF_EVERYTHING = re.compile(r"\b(?:all|alle|sämtliche|tous|toutes|tod[ao]s|tutt[ei])\b", re.I)
_COVER = re.compile(r"info|cover|notes|read ?me|intro|general|hinweis|deckblatt|allgemein", re.I)
"""A sheet of another name, such as Packaging, may speak of sizes of its own."""
_MOST_ROWS = 200
_MOST_NOTICES = 50


def hand_out_notices(blocks: list[Block], outside: dict[str, dict[int, Row]]) -> None:
    """`outside` has each sheet's rows that are in no block."""
    on_sheet: dict[str, list[Block]] = {name: [] for name in outside}
    for block in blocks:
        on_sheet[block.sheet.name].append(block)
    telling = (
        (name, notice)
        for name, own in on_sheet.items()
        for notice in dict.fromkeys(_notices(own, outside[name]))
        if states_terms(notice.text) or sizes_said_in(notice.text)
    )
    found = list(islice(telling, _MOST_NOTICES))
    covers = {name for name, own in on_sheet.items() if not own and _COVER.search(name)}
    for block in blocks:
        block.notices = [
            Notice(text, is_general and (name == block.sheet.name or name in covers))
            for name, (text, is_general) in found
        ]


def _notices(blocks: list[Block], outside: dict[int, Row]) -> Iterator[Notice]:
    """One that stands right over or under one of several blocks may be meant for that alone."""
    beside = [text for block in blocks for text in (*block.captions[:1], *_footnotes(block))]
    beside += [text for block in blocks[1:] for text in block.captions]
    for text in beside:
        yield Notice(text, len(blocks) == 1 or bool(_OF_EVERYTHING.search(text)))
    for row in islice(outside.values(), _MOST_ROWS):
        text = " ".join(cell for cell in dict.fromkeys(row.values()) if isinstance(cell, str))
        if text not in beside:
            yield Notice(text, is_general=True)


def _footnotes(block: Block) -> Iterator[str]:
    for number in reversed(block.body[-_MOST_ROWS:]):
        if not (text := block.text_of(number)):
            return
        yield text
