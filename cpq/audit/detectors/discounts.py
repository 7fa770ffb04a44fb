"""Tells the numbers that are meant to lower the price from sizes and quantities."""

import re
import unicodedata

from cpq.audit.space.axes import Axis
from cpq.formula.numbers import plain
from cpq.pricing.blocks.variable import Variable
from cpq.units import unit_named

# In lower case and without accents. Plurals that count what is sold, such as credits, are left out.
_ENGLISH = (
    r"percent(age)?|per cent|pct|discounts?|rebates?|reduction|coupons?|vouchers?|promo(tion)?"
    r"|gift card|credit|cashback|(loyalty|reward|bonus) points|loyalty|trade ?ins?|part exchange"
    r"|deposit|down ?payment|prepayment|deductible|excess$|lead ?time|turnaround|notice"
    r"|(delivery|shipping|production|lead) (time|days|weeks)|term|commitment|contract"
)
_GERMAN = (
    r"prozent\w*|\w*(rabatt|nachlass|gutschein|gutschrift|guthaben|anzahlung)\w*|skonto"
    r"|erma(e?)ssigung|(treue|bonus)punkte|inzahlungnahme|eintausch\w*|kaution"
    r"|selbstbe(halt|teiligung)|(liefer|vorlauf|produktions)(zeit|tage)|vorlauf|\w*frist"
    r"|(mindest)?(vertrags)?laufzeit|vertrags(dauer|bindung)"
)
_FRENCH = (
    r"pour ?cent(age)?|remises?|rabais|ristourne|escompte|bon d achat|avoir|fidelite|reprise"
    r"|acompte|arrhes|apport|depot de garantie|franchise|delai|preavis|engagement|contrat"
)
_SPANISH = (
    r"por ?ciento|porcentaje|descuentos?|dto|rebaja|bonificacion|reembolso|cupon(es)?|vale"
    r"|credito|saldo|fidelidad|canje|parte de pago|deposito|anticipo|pago inicial|enganche"
    r"|franquicia|deducible|plazo|(tiempo|dias) de entrega|preaviso|antelacion|permanencia|contrato"
)
_DISCOUNT = re.compile(rf"%|\b({_ENGLISH}|{_GERMAN}|{_FRENCH}|{_SPANISH})\b")
_MAY_BE_A_DISCOUNT = ("time", "minutes", "count", "share")


def has_order(variable: Variable) -> bool:
    """Whether a list's values are amounts, as its labels show, and not mere codes or factors."""
    return all(
        re.sub(r"\D", "", label) == plain(value).replace(".", "")
        for value, label in (variable.choices or {}).items()
    )


def is_discount(axis: Axis) -> bool:
    """Whether it is a percentage, or is named as money off, a wait or a commitment."""
    texts = [axis.subject.name, axis.name]
    if variable := axis.variable:
        unit = unit_named((variable.unit or "").strip("()[] "), rare_too=True)
        if unit and unit.measures not in _MAY_BE_A_DISCOUNT:  # a notice board's width is not
            return False
        texts += [variable.unit or "", *(variable.choices or {}).values()]
    return any(_DISCOUNT.search(_folded(text)) for text in texts)


def _folded(text: str) -> str:
    """Reduce a name to plain words: "Délai_livraison" becomes "delai livraison"."""
    letters = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)).casefold()
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+|%", bare))
