"""Decides which of a list's columns holds the prices."""

import re

from cpq.errors import listed, quoted
from cpq.exchange.sheets.amounts import is_amount
from cpq.exchange.sheets.blocks import Block, Line
from cpq.exchange.sheets.currencies import currencies_named
from cpq.exchange.sheets.import_context import ImportContext, question, refusal
from cpq.exchange.sheets.keys import Fit, fit
from cpq.exchange.sheets.target import Extra, Target
from cpq.exchange.sheets.words import CODES, NO_SIZES, PRICE, SYNONYMS, Heading, heading, squashed
from cpq.units import unit_named

_MOST_OFFERED = 50
_QUALIFIER = re.compile(
    r"unit|unitaire|list|base|sales?|selling|new|our|(?:in|ex)[ck]?l?|zzgl|vat|tax|mwst|ust|btw|"
    r"iva|moms|ht|ttc|k|t|\d+"
)
_WITH_OR_WITHOUT = re.compile(r"(?:price|preis) (?:in[ck]|ex)", re.I)
_TERMS = re.compile(
    r"new|old|current|previous|next|last|this|year|was|now|sale|promo|offer|special|dealer|list|"
    r"reseller|member|neue?r?|alte?r?|aktuell|bisher|aktion|händler|nouveau|ancien|nuevo|nuovo|"
    r"nieuw|oud|ht|ttc|(?:in|ex)[ck]?l?|vat|tax|mwst|20\d\d|"
    r"sell(?:ing)?|sales|resale|customer|client|public|shop|web|online|verkauf|kunde|vente|venta"
)
_JUST_PRICE = frozenset(["price", "prices", "preis", "prix", "precio", "prezzo", "prijs", "pris"])
_BESIDE_THE_PRICE = frozenset(
    "surcharge aufpreis fee charge vat tax mwst year shipping delivery freight setup".split()  # noqa: SIM905
)
_NOT_MONEY = frozenset(
    "weight gewicht group band code id no change increase difference total margin".split()  # noqa: SIM905
)
_NEVER_PRICES = (_BESIDE_THE_PRICE | _NOT_MONEY | CODES | NO_SIZES).union(*SYNONYMS) - {"total"}
_MAY_BE_NO_SELLING_PRICE = re.compile(
    r"costs?|purchase|buy(?:ing)?|supplier|trade|wholesale|net(?:to)?|amount|rate|fee|charge|"
    r"ek|(?:einkaufs?|bezugs)(?:preis)?|achat|compra|acquisto|inkoop(?:prijs)?|zakupu"
)


def list_columns(
    block: Block, free: list[Line], target: Target, context: ImportContext
) -> tuple[Line, dict[Extra, int]]:
    """The prices, and the columns of the table's notes and billing periods."""
    extras: dict[Extra, Line] = {}
    for extra in target.extras:
        fits = {
            line: _extra_fit(line, extra, target) for line in free if line not in extras.values()
        }
        if fits and max(fits.values()) >= Fit.SAME_NAME:
            extras[extra] = max(fits, key=lambda line: fits[line])
    others = [line for line in free if line not in extras.values()]
    period = next((extra for extra in extras if extra.kind == "period"), None)
    if period and not any(_is_clear(line, target) for line in others):
        price = extras.pop(period)  # there is only "Monthly" and "Yearly"
    else:
        price = _price_line(block, others, target, context)
    return price, {extra: line.index for extra, line in extras.items()}


def _extra_fit(line: Line, extra: Extra, target: Target) -> Fit:
    if extra.kind == "period":
        forms = ("{0} ({1})", "{0} {1}", "{1} {0}")
        prices = ("Price", target.price_name)
        wholes = {squashed(f.format(p, n)) for f in forms for p in prices for n in extra.names}
        if squashed(line.name) in wholes:
            return Fit.EXACT
    own = fit(line.name, extra.names)
    return own if own >= fit(line.name, [target.price_name]) else Fit.NONE


def _is_clear(line: Line, target: Target) -> bool:
    """Unlike "Net weight" or "Price group"."""
    found = heading(line.name)
    is_plain = all(word in PRICE or _QUALIFIER.fullmatch(word) for word in found.words)
    is_plain |= bool(_WITH_OR_WITHOUT.match(line.name))
    is_named = fit(line.name, [target.price_name]) >= Fit.SAME_NAME
    return is_named or (found.is_price and (is_plain or found.name.endswith(("price", "preis"))))


def _price_line(block: Block, free: list[Line], target: Target, context: ImportContext) -> Line:
    for line in free:
        if line.name == target.price_heading:
            return line
    clear = [line for line in free if _is_clear(line, target)]
    offered = [line for line in free if line in clear or any(map(is_amount, line.sample))]
    if not offered:
        names = listed(quoted(name) for name in block.headings.values() if name)
        raise refusal("no-prices", f"No column holds prices ({block.title}). There is {names}.")
    exact = [line for line in clear if fit(line.name, [target.price_name]) is Fit.EXACT]
    named = [
        line for line in clear if fit(line.name, [target.price_name, "Price"]) >= Fit.SAME_NAME
    ]
    best = exact or named or clear
    currency = target.model.settings.currency
    best = [n for n in best if currency in currencies_named(heading(n.name).currency)] or best
    rivals = [line for line in offered if best and _is_rival(line, best[0], block, target)]
    is_plain = bool(best) and not rivals and all(_agree(block, best[0], n) for n in best)
    if is_plain and len(best) == len(clear):
        return best[0]
    offered = ([n for n in offered if n in clear or n in rivals] or offered)[:_MOST_OFFERED]
    choices = {line.id: line.with_examples for line in (*best[:1], *offered)}
    names = ",".join(squashed(line.name)[:20] for line in offered[:8])
    asked = question("prices", "Which column holds the prices?", choices, names)
    answer = context.assume(asked, best[0].id) if is_plain else context.insist(asked, block.start)
    return next(line for line in free if line.id == answer)


def _agree(block: Block, one: Line, other: Line) -> bool:
    return one is other or all(
        block.cell(n, one.index) == block.cell(n, other.index) for n in block.body
    )


def _is_rival(line: Line, best: Line, block: Block, target: Target) -> bool:
    """Whether it holds the same prices on other terms: old and new, net and gross, or trade."""
    if not any(map(is_amount, line.sample)) or _agree(block, best, line):
        return False
    found, chosen = heading(line.name), heading(best.name)
    is_wanted = squashed(target.price_name) == chosen.whole and chosen.whole not in _JUST_PRICE
    if is_wanted and chosen.name not in found.name and found.is_price:
        return False  # the table asks for "Trade price", and this is "List price"
    if found.name == "cost" and chosen.name in _JUST_PRICE:
        return False  # what the merchant pays
    own = target.model.settings.currency
    is_foreign = bool(found.currency) and own not in currencies_named(found.currency)
    if is_foreign and own in currencies_named(chosen.currency):
        return False
    is_no_price = found.unit or not _NEVER_PRICES.isdisjoint([found.name, *found.words])
    if not is_wanted and _leaves_doubt(chosen, target) and not is_no_price:
        return True
    if found.words and all(map(_TERMS.fullmatch, found.words)):
        return not _BESIDE_THE_PRICE.issuperset(found.words)
    is_priced = found.is_price or found.name.endswith(("price", "preis", "prijs", "pris"))
    is_beside = not _BESIDE_THE_PRICE.isdisjoint(found.words) and chosen.name not in found.words
    return is_priced and not is_beside and _NOT_MONEY.isdisjoint(found.words)


def _leaves_doubt(chosen: Heading, target: Target) -> bool:
    """Beside "Cost", "Motor price" or "Price per metre", any column may be what shoppers pay."""
    own = PRICE.union(heading(target.model.name).words, heading(target.price_name).words)
    stems = (re.sub(r"(?<=.)s?(?:preis|prijs)$", "", w) for w in chosen.words if w not in own)
    if not all(_QUALIFIER.fullmatch(stem) or _TERMS.fullmatch(stem) for stem in stems):
        return True
    unit = unit_named(chosen.unit)
    is_a_rate = unit is not None and unit.measures not in ("count", "time")
    return is_a_rate or any(map(_MAY_BE_NO_SELLING_PRICE.fullmatch, chosen.words))
