"""Which numbers are sizes or quantities. The price may well fall as a discount rises."""

import re

from cpq.audit.space.axes import Axis
from cpq.formula.numbers import plain
from cpq.pricing.blocks.variable import Variable

_SIZES = re.compile(
    r"\b(width|height|length|depth|drop|size|area|volume|weight|thickness|diameter|qty|quantity"
    r"|copies|pages|units|users|seats|storage|[mck]?m[23²³]?|inch(es)?|ft|k?g|lbs?|[mgt]b|pcs)\b",
    re.IGNORECASE,
)
_TERMS = re.compile(
    r"\b(discount|rebate|coupon|voucher|deposit|credit|points|loyalty|age|term|commitment|contract"
    r"|lead|notice|delivery|turnaround|days?|weeks?|months?|years?)\b",
    re.IGNORECASE,
)


def may_be_size(axis: Axis) -> bool:
    """The values of a list are often mere codes or factors. Sizes show in their labels."""
    variable = axis.subject
    if not isinstance(variable, Variable):
        return True
    if variable.choices is None:
        return (variable.unit or "").strip() != "%"
    return all(
        re.sub(r"\D", "", label) == plain(value).replace(".", "") and "%" not in label
        for value, label in variable.choices.items()
    )


def is_size_though_only_falling(axis: Axis, falls_by_steps: bool) -> bool:
    """With no rise to go by, its name decides, or else whether it has breaks."""
    subject = axis.subject
    if not isinstance(subject, Variable):
        return falls_by_steps
    words = f"{subject.name} {subject.unit or ''}".replace("_", " ")
    return not _TERMS.search(words) and (falls_by_steps or bool(_SIZES.search(words)))
