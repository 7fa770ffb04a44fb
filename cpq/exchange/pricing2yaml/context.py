"""Reads a file's values as text, numbers or flags, and collects the faults and warnings."""

import re
from collections.abc import Collection
from decimal import Decimal

from cpq.document.fields import MAX_FAULTS
from cpq.errors import Fault, InvalidInputError, did_you_mean, quoted
from cpq.exact_json import Json
from cpq.formula.numbers import UNSIGNED_NUMBER, NumberError, read_number

MAX_NAME = 200
MAX_DESCRIPTION = 2000
MAX_WARNINGS = 200

_NUMBER = re.compile(f"[+-]?{UNSIGNED_NUMBER}")
_INFINITY = re.compile(r"\+?\.?inf(inity)?|unlimited", re.I)
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


def is_unset(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_infinite(value: object) -> bool:
    return isinstance(value, str) and _INFINITY.fullmatch(value.strip()) is not None


def as_flag(value: object) -> bool | None:
    return _FLAGS.get(value.strip().lower()) if isinstance(value, str) else None


def is_number(value: object) -> bool:
    return isinstance(value, str) and _NUMBER.fullmatch(_digits(value)[:100]) is not None


def _digits(text: str) -> str:
    return re.sub(r"(?<=\d)_+(?=\d)", "", text.strip()).replace("−", "-")


class ImportContext:
    """The faults and warnings of one import, with the readers of single values that add to them."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []

    def refuse(self, path: str, message: str, code: str = "invalid") -> None:
        self.faults.append(Fault(code, path, f"{path}: {message}" if path else message))
        if len(self.faults) >= MAX_FAULTS:
            self.stop_if_faulty()

    def stop_if_faulty(self) -> None:
        if self.faults:
            raise InvalidInputError(*self.faults)

    def warn(self, code: str, path: str, message: str) -> None:
        if len(self.warnings) < MAX_WARNINGS:
            self.warnings.append(Fault(code, path, f"{path}: {message}" if path else message))
        elif len(self.warnings) == MAX_WARNINGS:
            self.warnings.append(Fault("more-warnings", "", "There are more warnings than these."))

    def hint(self, name: str, known: Collection[str]) -> str:
        """Finding a near name is slow, so a file full of unknown ones gets only a few."""
        return did_you_mean(name, known) if len(self.warnings) < MAX_WARNINGS else ""

    def check_keys(self, entry: Json, path: str, known: Collection[str]) -> None:
        for key in entry:
            if key not in known:
                message = f"This key is not known, and was left out.{self.hint(key, known)}"
                self.warn("unknown-key", f"{path}.{key}".removeprefix("."), message)

    def mapping(self, value: object, path: str) -> Json:
        if isinstance(value, dict):
            return value
        if not is_unset(value) and value != []:
            self.refuse(path, "Expected names, each with a colon and what belongs to it.")
        return {}

    def named(self, value: object, path: str, most: int) -> Json:
        """A section whose keys become names in the project."""
        entries, earlier = self.mapping(value, path), len(self.faults)
        if len(entries) > most:
            self.refuse(path, f"May have {most:,} entries at most, not {len(entries):,}.")
        for name in entries:
            if name in ("", "*") or len(name) > MAX_NAME or _UNPRINTABLE.search(name):
                rule = f"A name is 1 to {MAX_NAME} characters of text, and not *."
                self.refuse(path, f"{quoted(name)} cannot be a name. {rule}")
        if len(self.faults) > earlier:
            self.stop_if_faulty()
        return entries

    def text(self, value: object, path: str, longest: int = MAX_NAME) -> str | None:
        if is_unset(value):
            return None
        if not isinstance(value, str):
            self.refuse(path, "Expected text.")
            return None
        text = _UNPRINTABLE.sub("", value).strip()
        if len(text) > longest:
            self.warn("shortened", path, f"This was cut to {longest:,} characters.")
        return text[:longest] or None

    def names(self, value: object, path: str, longest: int = MAX_NAME) -> list[str]:
        """A list of names, or one on its own."""
        items = value if isinstance(value, list) else [value]
        return list(dict.fromkeys(filter(None, (self.text(item, path, longest) for item in items))))

    def flag(self, value: object, path: str) -> bool | None:
        if as_flag(value) is None and not is_unset(value):
            self.refuse(path, f"Expected true or false, not {quoted(value)}.")
        return as_flag(value)

    def number(self, value: object, path: str) -> Decimal | None:
        if is_unset(value):
            return None
        try:
            return read_number(_digits(value) if isinstance(value, str) else value)
        except NumberError as error:
            self.refuse(path, str(error))
            return None
