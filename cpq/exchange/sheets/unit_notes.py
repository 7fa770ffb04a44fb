"""Reads from a title or a footnote the unit of the sizes."""

import re
from itertools import pairwise

from cpq.exchange.sheets.words import QUANTITY, SYNONYMS
from cpq.units import Unit, is_small_length, unit_named

_CLAUSE_END = re.compile(r"[;,|\n]|\.(?:\s|$)|\s[-–—]\s|[()\[\]](?=[^)\]]*\s|$)")
_WORD = re.compile(r"[^\W_]+")
_SIZES = re.compile(
    r"size|measure|dimension|ma(?:ß|ss)|grö(?:ß|ss)e|mesure|medida|misur|maten|afmeting"
)
_UNIT = frozenset(["unit", "units", "einheit", "unité"])
_NAMES = frozenset().union(*SYNONYMS) - QUANTITY
_PLAIN_WORDS = re.compile(
    r"all|are|is|and|in|the|of|given|shown|stated|quoted|listed|below|above|note|nb|unless|"
    r"otherwise|alle|sind|und|angegeben|hinweis|en|et|les|sont|tous|toutes|las|tod[ao]s|le|tutte|"
    r"prices?|preise|prix|eur|euros?|gbp|usd|chf|20\d\d"
)


def is_only_a_unit(text: str) -> bool:
    """Such as "(cm)" or "Units: cm"."""
    words = [word for word in _WORD.findall(text[:100].casefold()) if word not in _UNIT]
    unit = unit_named(words[0]) if len(words) == 1 else None
    return unit is not None and is_small_length(unit)


def sizes_said_in(text: str) -> dict[Unit, bool]:
    """Each unit, and whether it is plainly of all the sizes: not so in "Carton sizes in cm"."""
    if is_only_a_unit(text) and (only := unit_named(_WORD.findall(text)[-1])):
        return {only: True}
    found: dict[Unit, bool] = {}
    for clause in _CLAUSE_END.split(text[:500].casefold()):
        words = _WORD.findall(clause)
        units = {
            word: unit
            for before, word in pairwise(words)
            if (unit := unit_named(word)) and unit.measures not in ("count", "time")
            if not before.isdigit() and before != "per" and (word != "in" or word == words[-1])
        }
        general = {word for word in words if _SIZES.match(word) or word in _UNIT}
        names = _NAMES.intersection(words)
        if general or names:
            rest = set(words).difference(general, names, units)
            is_plain = bool(general or len(names) > 1) and all(map(_PLAIN_WORDS.fullmatch, rest))
            found |= {unit: is_plain or found.get(unit, False) for unit in units.values()}
    return found
