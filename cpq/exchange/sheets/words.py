"""The words that price lists use, and the parsing of a heading."""

import re
import unicodedata
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from cpq.exchange.sheets.currencies import currencies_named
from cpq.pricing.money.tax import TaxMode
from cpq.units import unit_named


class Bound(StrEnum):
    """Which end of a band a number is."""

    LOWER = "from"
    UPPER = "up-to"
    EXACT = "exact"


_BETWEEN_WORDS = re.compile(r"[\s_\-.:*\u00ad\u200b-\u200f\ufeff]+")
_TOKEN = re.compile(r"[^\W_]+|[^\w\s]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")


def squashed(text: str) -> str:
    """What is left of a name when case, spacing and light punctuation do not matter."""
    return _BETWEEN_WORDS.sub("", unicodedata.normalize("NFKC", text).casefold())


def _words(text: str) -> frozenset[str]:
    return frozenset(map(squashed, text.split()))


PRICE = _words(
    "price prices pricing cost costs amount rate fee charge surcharge rrp msrp srp net gross "
    "retail trade wholesale listprice unitprice priceadjustment preis preise aufpreis listenpreis "
    "einzelpreis stückpreis netto brutto vk ek uvp prix tarif precio pvp prezzo prijs preço "
    "pris hinta cena ár fiyat цена ціна стоимость τιμή 价格 価格 가격"
)
_LEAST_QUANTITY = _words("moq mindestmenge mindestabnahme mindestbestellmenge abmenge")
QUANTITY = _LEAST_QUANTITY | _words(
    "quantity units pieces qty menge anzahl stückzahl quantité qté cantidad quantità aantal ilość"
)
COUNTS = QUANTITY | _words(
    "quantities count number copies copy pcs items printrun sheets pages prints packs boxes "
    "sets pairs users seats licences licenses people persons guests stück stk auflage exemplare "
    "seiten exemplaires pièces unidades copias copie pezzi stuks oplage antal"
)
TIERS = _words("break breaks staffel staffelmenge mengenstaffel")
SYNONYMS = (
    _words("width widths w wide breite b largeur ancho larghezza breedte bredd szerokość ширина"),
    _words(
        "drop drops height h high höhe hoehe hauteur alto altura altezza hoogte wysokość высота "
        "höjd højde høyde"
    ),
    _words("length long länge laenge longueur largo lunghezza lengte długość длина"),
    _words("depth deep tiefe profondeur profundidad profondità diepte głębokość глубина"),
    _words("weight gewicht poids peso vikt vægt vekt waga вес"),
    _words("colour color farbe couleur colore kleur kolor цвет"),
    _words("fabric fabrics stoff tissu tela tessuto stof tkanina ткань"),
    QUANTITY,
)
NOTES = _words(
    "note notes comment comments remark remarks description bemerkung hinweis beschreibung"
)
CODES = _words("sku id code ean upc gtin ref no nr pos artnr artikelnummer number date updated")
NO_SIZES = _words(
    "stock bestand lager lagerbestand leadtime lieferzeit year jahr page seite article artikel "
    "item product produkt model part position discount rabatt vat tax mwst margin total"
)
PAGES = _words("page sheet tab seite blatt feuille página")
CURRENCY = _words("currency curr cur ccy währung waehrung whg devise moneda valuta waluta валюта")
UNIT = _words("unit units uom um unitofmeasure einheit me unité unidad unità eenheid enhet jm")
PER = _words(
    "per pro je par por pe preiseinheit preisbasis preisper preispro preisje priceunit priceper "
    "pricebasis pricingunit priceqty pricequantity perqty perquantity perunit basis soldper"
)
PACK = _words("pack packqty packsize packquantity packof boxqty ve vpe verpackungseinheit")
NUMBER_WORDS = {
    "dozen": 12, "doz": 12, "dutzend": 12, "douzaine": 12, "docena": 12, "gross": 144,
    "c": 100, "hundred": 100, "hundert": 100, "thousand": 1000, "tausend": 1000, "mille": 1000,
}  # fmt: skip
ANY = _words("any all anyother alle")
NOT_MADE = _words(
    "x na n/a nv n/v nd n/d none notavailable unavailable notmade cannotbemade notpossible "
    "nichtlieferbar nichtmöglich entfällt indisponible nodisponible nvt"
)
ON_REQUEST = _words(
    "poa por onrequest uponrequest priceonrequest priceuponrequest priceonapplication "
    "onapplication call callus callforprice ask quote contactus contactsales aufanfrage aa "
    "preisaufanfrage surdemande surdevis nousconsulter consultar aconsultar surichiesta "
    "opaanvraag nazapytanie позапросу"
)
BOUNDS = {
    **dict.fromkeys(
        _words("from min minimum ab von dès partir desde vanaf od от ≥ >"), Bound.LOWER
    ),
    **dict.fromkeys(_words("to upto max maximum bis hasta tot до ≤ <"), Bound.UPPER),
    **dict.fromkeys(_words("exact exactly"), Bound.EXACT),
}
_FILLERS = _words("in up en per")
VOCABULARY = PRICE.union(*SYNONYMS, NOT_MADE, ON_REQUEST, _words("zł kč руб грн € £ 円 元 원 – —"))
SCALED = re.compile(
    r"\b(?:cents?|ct|pence|k|thousands?|'?000s?|tsd|mio|millions?|[kt](?:eur|usd|gbp|chf))\b"
    r"|(?<![&.])\bp\b(?![&./])|\bt€|(?:per|pro|je|/) ?1[0,.]+|%",
    re.I,
)
"""In a heading or beside a number: the number is not the price as it stands."""
_TAX = r"(?:[\d.,]+ ?% )?(?:vat|tax|gst|mwst|ust|btw|iva|tva|moms)\b"
TAX_WORDS = {
    TaxMode.INCLUSIVE: re.compile(
        rf"(?<!not )\bin[ck][a-z.]* {_TAX}|\b(?:gross|brutto|ttc)\b", re.I
    ),
    TaxMode.EXCLUSIVE: re.compile(
        rf"(?:\b(?:ex|zzgl|plus|not inc)[a-z.]* |\+ ?){_TAX}|\b(?:net|netto|(?-i:HT))\b", re.I
    ),
}


def tax_said(text: str) -> TaxMode | None:
    modes = [mode for mode, words in TAX_WORDS.items() if words.search(text[:300])]
    return modes[0] if len(modes) == 1 else None


class Heading(NamedTuple):
    """Such as "Max. width (mm)"."""

    whole: str
    unbracketed: str
    name: str
    """Without its unit, currency, bound and anything in brackets."""
    words: tuple[str, ...]
    unit: str
    currency: str
    bound: Bound | None

    @property
    def is_price(self) -> bool:
        is_bare_currency = bool(self.currency) and not self.name
        return is_bare_currency or self.name in PRICE or not PRICE.isdisjoint(self.words)


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    text = _CAMEL_HUMP.sub(" ", unicodedata.normalize("NFC", text[:300].replace("¹", "")))
    tokens = _TOKEN.findall(text)
    units = [token for token in tokens if _is_unit(token, tokens)]
    currencies = [token for token in tokens if _is_currency(token) and token not in units]
    bounds = {BOUNDS[word] for token in tokens if (word := squashed(token)) in BOUNDS}
    if not bounds and any(squashed(token) in _LEAST_QUANTITY for token in tokens):
        bounds = {Bound.LOWER}
    words = tuple(
        word
        for token in _TOKEN.findall(_BRACKETED.sub(" ", text))
        if token[0].isalnum() and token not in units and token not in currencies
        if (word := squashed(token)) not in BOUNDS and word not in _FILLERS
    )
    return Heading(
        whole=squashed(text),
        unbracketed=squashed(_BRACKETED.sub("", text)),
        name="".join(words),
        words=words,
        unit=units[-1] if units else "",
        currency=currencies[-1] if currencies else "",
        bound=bounds.pop() if len(bounds) == 1 else None,
    )


def _is_unit(token: str, tokens: list[str]) -> bool:
    unit = unit_named(token)
    if unit is None or token in ("H", "L", "T", "G", "'", "’"):  # initials, and apostrophes
        return False
    if token == tokens[0] and len(token) > 3 and unit.measures in ("count", "time"):
        return False  # Item and Hours are names
    return token.casefold() != "in" or all(
        not t.isalnum() for t in tokens[tokens.index(token) + 1 :]
    )


def _is_currency(token: str) -> bool:
    """Codes count in capitals only, as "all", "top" and "try" are codes too."""
    is_word = token.isascii() and token.isalpha()
    is_usual = token.casefold() in ("eur", "euro", "usd", "gbp", "chf")
    is_code = len(token) == 3 and token.isupper() and token not in ("ALL", "TOP")
    return (not is_word or is_usual or is_code) and bool(currencies_named(token))
