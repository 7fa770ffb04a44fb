"""Reads from a title or a footnote what the prices are in, or per."""

import re
from functools import lru_cache

from cpq.exchange.sheets.words import NUMBER_WORDS, heading, tax_said
from cpq.units import unit_named

_LONGEST = 500
_SMALL_OR_LARGE = (
    r"(?:(?:(?:euro?|usd?)[ -]?)?cents?|ct|centimes|pence|pennies|rappen|[öø]re|thousands|tausend"
    r"|milliers|[€$£]?'?000s?)\b|[kt](?:eur|usd|gbp|chf|[€$£])|1[,.]?000 (?-i:[A-Z]{3})\b"
)
_SCALED = re.compile(rf"(?:\b(?:in|en) |\(|: ?)(?:{_SMALL_OR_LARGE})", re.I)
_OF_PRICES = re.compile(
    r"^\W*per\b|pr(?:ic|eis|ix|eci|ezz|ij[sz])|tarif|[€$£]"
    r"|\b(?:rates?|costs?|figures|amounts|sold|charged|eur|usd|gbp|chf)\b",
    re.I,
)
# A space does not mark thousands in "per 6 750 ml bottles".
_THOUSANDS = r"[.,'’]\d{3}| 000|(?<=\b1) \d{3}| \d{3}(?! ?(?:[mc]l|g|mm)\b)"
# "Pro" with a capital is more likely a product.
_PER = re.compile(
    r"(?<!as )\b(?:per(?! cent\b)|(?-i:pro|PRO)|je|par|por|by the) (?:(?:[^\W\d]+ of|an?) )?"
    rf"(?:(?P<number>[1-9]\d{{0,2}}(?:{_THOUSANDS})+|[1-9]\d{{0,5}})(?![.,/-]?\d) ?)?"
    r"(?P<word>[^\W\d]\w*)?",
    re.I,
)
_OTHER_BASIS = re.compile(
    r"/ ?(?:l?m|kg|l|ft|yd|metre|meter|hour|day)\b"  # $/m
    r"|(?<!\d)(?<!\d )(?<!g/)\b(?:m[2²3³]|qm|sq|sqm|sqft)\b"  # Prix au m², but not 2 m² or g/m²
    r"|square (?:met|f|y|in)|meterpreis|\bin (?:hundreds|millions|lakhs)\b"
    r"|\bper \d+[.,]\d+ ?[a-z]"  # per 2.5 l
    r"|\b(?:for|für|pour) \d+ ?(?:pcs|pieces|units|items|stück|stk)"
    r"|[a-z€$£] ?[/x×] ?1[.,]?000?\b",  # Prices x 100
    re.I,
)
_ROUND_LOTS = (100, 1000)


def states_terms(text: str) -> bool:
    checks = (is_scaled, lot_said, says_rate, currency_said, tax_said)
    return any(check(text) for check in checks)


def may_state_terms(text: str) -> bool:
    """A quick first look, as a list may have a remark in each of 200,000 rows."""
    return bool(_of_prices(text) or _SCALED.search(text))


def is_scaled(text: str) -> bool:
    """Whether the prices are said to be in cents, in thousands, or per 100 or 1,000."""
    return bool(_SCALED.search(text)) or any(n in _ROUND_LOTS for n, _ in _bases(text))


def lot_said(text: str) -> int | None:
    """Any other number that a price is said to be for, such as the 12 of "Prices per dozen"."""
    return next((n for n, _ in _bases(text) if n not in (1, *_ROUND_LOTS)), None)


def without_lot(text: str) -> str:
    """The text less the "per 10" that `lot_said` finds in it. Any other "per" stays."""

    def unless_a_lot(per: re.Match[str]) -> str:
        is_lot = _basis(*per.groups(""))[0] not in (1, *_ROUND_LOTS)
        return (per["word"] or "") if is_lot else per[0]

    return _PER.sub(unless_a_lot, text) if lot_said(text) else text


def says_rate(text: str) -> bool:
    """Whether the prices are said to be for something other than one piece, such as a m²."""
    for number, word in _bases(text):
        unit = unit_named(word)
        if unit.measures != "count" if unit else word and number == 1:
            return True
    return bool(_OTHER_BASIS.search(_of_prices(text)))


def currency_said(text: str) -> str:
    """The sign or code in a note such as "Prices in USD"."""
    found = re.search(r"\b(?:in|en) (\S+)", _of_prices(text), re.I)
    return heading(found[1]).currency if found else ""


def _bases(text: str) -> list[tuple[int, str]]:
    """The number and the word after each "per"."""
    return [_basis(number, word) for number, word in _PER.findall(_of_prices(text))]


def _basis(number: str, word: str) -> tuple[int, str]:
    count = int(re.sub(r"\D", "", number) or 1)
    times = NUMBER_WORDS.get(word.casefold())
    return (count * times, "") if times else (count, word)


@lru_cache(maxsize=256)
def _of_prices(text: str) -> str:
    """The text with plain spaces, or nothing if it does not speak of prices."""
    plain = " ".join(text[:_LONGEST].replace("_", " ").split())
    return plain if _OF_PRICES.search(plain) else ""
