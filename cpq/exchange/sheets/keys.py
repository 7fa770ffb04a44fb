"""A table's key columns, and how a file's headings and cells are matched to them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import IntEnum

from cpq.exchange.sheets.bands import band_in
from cpq.exchange.sheets.cells import Cell, digits, shown
from cpq.exchange.sheets.words import ANY, SYNONYMS, heading, squashed
from cpq.pricing.blocks.table_index import Match
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.model.options import Option, OptionType

_SPACING = re.compile(r"(?<!\d)[\s_]+|[\s_]+(?!\d)|(?<=[^\W\d])-(?=[^\W\d])|[\u200b-\u200f\u00ad]")
_PRICE_OF = re.compile(r"(.+?)[ _](?:price|preis)|(?:price|preis|prix)[ _:(]+(.+?)\)?", re.I)


def loose(text: str) -> str:
    """A choice without its case and spacing. Unlike in a heading, 1.5 is not 15 here."""
    return _SPACING.sub("", unicodedata.normalize("NFKC", text).casefold())


def is_wildcard(cell: object) -> bool:
    return isinstance(cell, str) and (cell == "*" or squashed(cell) in ANY)


class Fit(IntEnum):
    """How well a heading names something."""

    NONE = 0
    MENTIONS = 1
    SYNONYM = 2
    SAME_NAME = 3
    EXACT = 4


def fit(text: str, names: Iterable[str]) -> Fit:
    found = heading(text)
    own = [heading(name) for name in names]
    if found.whole and any(found.whole == name.whole for name in own):
        return Fit.EXACT
    cores = {name.name for name in own if name.name}
    if found.name in cores or found.name.removesuffix("s") in cores:
        return Fit.SAME_NAME
    if found.unbracketed and any(found.unbracketed == name.unbracketed for name in own):
        return Fit.SAME_NAME
    if any(found.name in group and not cores.isdisjoint(group) for group in SYNONYMS):
        return Fit.SYNONYM
    is_mentioned = len(found.words) <= 3 and not cores.isdisjoint(found.words)
    return Fit.MENTIONS if is_mentioned and not found.is_price else Fit.NONE


@dataclass(eq=False)
class Key:
    column_id: str
    names: tuple[str, ...]
    """What a heading may call it. Messages use the first."""

    @property
    def name(self) -> str:
        return self.names[0]

    def recognises(self, cell: Cell | None) -> bool:
        raise NotImplementedError


@dataclass(eq=False)
class ChoiceKey(Key):
    option: Option | None = None
    """With none, or one that is typed, any text is a choice."""
    labels: dict[str, str] = field(default_factory=dict)
    """By value: the option's variants, and whatever else the table has rows for."""
    added: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._exact: dict[str, str] = {}
        self._loose: dict[str, str] = {}
        by_label = [(label, value) for value, label in self.labels.items()]
        for pairs in (by_label, [(value, value) for value in self.labels]):  # a value goes first
            self._exact |= _unique([(name.strip(), value) for name, value in pairs])
            self._loose |= _unique([(loose(name), value) for name, value in pairs])

    @property
    def is_open(self) -> bool:
        return self.option is None or self.option.type is OptionType.TEXT_INPUT

    def value_of(self, cell: Cell | None) -> str | None:
        text = shown(cell)
        value = self._exact.get(text) or self._loose.get(loose(text))
        if value or self.is_open or not (priced := _PRICE_OF.fullmatch(text[:200])):
            return value
        return self._loose.get(loose(priced[1] or priced[2]))

    def recognises(self, cell: Cell | None) -> bool:
        return self.value_of(cell) is not None

    def taken_in(self, text: str) -> str:
        """The value of this choice, which is added if it is new."""
        if value := self.value_of(text):
            return value
        self.added.append(text)
        self.labels[text] = self._exact[text] = self._loose[loose(text)] = text
        return text


def _unique(pairs: list[tuple[str, str]]) -> dict[str, str]:
    counts = Counter(name for name, _ in pairs)
    return {name: value for name, value in pairs if name and counts[name] == 1}


@dataclass(eq=False)
class SizeKey(Key):
    variable: Variable | None = None
    """None while it is still to be made from the file, which then also sets the next two."""
    match: Match | None = None
    unit: str = ""
    breaks: frozenset[Decimal] = frozenset()
    """Those that the table has now."""
    is_whole: bool = False
    """Whether the variable that is to be made takes whole numbers only."""

    def __post_init__(self) -> None:
        choices = (self.variable.choices if self.variable else None) or {}
        flags = {"true": Decimal(1), "false": Decimal(0)} if set(choices) == {0, 1} else {}
        values = set(map(digits, choices))  # a value goes before a label that reads the same
        labels = {loose(label): value for value, label in choices.items() if label not in values}
        self._labelled = flags | labels

    def labelled(self, cell: Cell | None) -> Decimal | None:
        """The value of a select or a yes-or-no variable that the cell names."""
        return self._labelled.get(loose(shown(cell))) if self._labelled else None

    def recognises(self, cell: Cell | None) -> bool:
        return band_in(cell) is not None or self.labelled(cell) is not None

    def suits(self, sizes: list[Decimal]) -> bool:
        """60, 90 and 120 are hardly millimetres of something that is 400 to 3000 mm wide."""
        variable, breaks = self.variable, self.breaks
        if variable is None or set(sizes) <= breaks:
            return True
        least = variable.minimum or (min(breaks) / 3 if breaks else (variable.default or 0) / 8)
        most = variable.maximum or (max(breaks) * 3 if breaks else None)
        smallest = min((size for size in sizes if size), default=0)
        return max(sizes) >= least and (most is None or len(sizes) == 1 or smallest <= most)

    def show(self, size: Decimal) -> str:
        return self.variable.show(size) if self.variable else f"{digits(size)} {self.unit}".strip()


def choice_key(column_id: str, option: Option, *names: str) -> ChoiceKey:
    labels = {value: variant.label for value, variant in option.variants.items()}
    return ChoiceKey(column_id, (*names, option.name, option.id), option, labels)


def size_key(column_id: str, variable: Variable, *names: str) -> SizeKey:
    return SizeKey(
        column_id, (*names, variable.name, variable.key), variable, None, variable.unit or ""
    )
