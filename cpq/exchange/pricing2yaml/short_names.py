"""Pads and restores names such as XL, which are too short for the format.

Export pads them, and lists them under `custom` for import to put back.
"""

import re
from collections.abc import Callable, Iterator, Mapping

from cpq.errors import Fault, listed, quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.layout import SECTIONS
from cpq.exchange.pricing2yaml.names import SHORTEST_NAME, unused_name
from cpq.pricing.model.pricing_page import GRANTS

_NAMING = (*GRANTS, "availableFor", "dependsOn", "excludes", "linkedFeatures")
_LOOKED_UP = re.compile(r"""(?<=\[['"])[^'"\[]*(?=['"]\])""")
_ORIGINALS = "originalNames"


def pad_names(file: Json) -> Iterator[Fault]:
    """Rename what is too short, or has spaces around it, which other tools would strip."""
    names = dict.fromkeys([file["saasName"], *(n for key in SECTIONS for n in file.get(key, ()))])
    taken, padded = set(names), {}
    for name in names:
        if len(name) < SHORTEST_NAME or name != name.strip():
            padded[name] = unused_name(name, taken)
            taken.add(padded[name])
    if padded:
        file |= _renamed(file, padded)
        file["custom"] = {_ORIGINALS: {new: old for old, new in padded.items()}}
        changes = listed(f"{quoted(old)} is {quoted(new)}" for old, new in padded.items())
        message = (
            f"Pricing2Yaml takes names of {SHORTEST_NAME} characters or more, with no space "
            f"around them, so in the file {changes}. Importing it puts them back."
        )
        yield Fault("adapted", "custom", message)


def with_original_names(file: Json) -> Json:
    """A name is not put back where the file has since given it to something else."""
    custom = file.get("custom")
    originals = custom.get(_ORIGINALS) if isinstance(custom, dict) else None
    if not isinstance(originals, dict):
        return file
    taken = {name for key in SECTIONS if isinstance(file.get(key), dict) for name in file[key]}
    free = {old: new for new, old in originals.items() if isinstance(old, str) and old not in taken}
    return file | _renamed(file, {new: old for old, new in free.items()})


def _renamed(file: Json, names: Mapping[str, str]) -> Json:
    """The parts of a file that hold names. Those of the wrong shape stay, to be refused later."""

    def name(text: object) -> object:
        return names.get(text, text) if isinstance(text, str) else text

    def all_in(part: object) -> object:
        if isinstance(part, dict):
            return {name(key): value for key, value in part.items()}
        return list(map(name, part)) if isinstance(part, list) else name(part)

    def field(key: str, value: object) -> object:
        if key in ("expression", "serverExpression") and isinstance(value, str):
            return _LOOKED_UP.sub(lambda found: names.get(found[0], found[0]), value)
        return all_in(value) if key in _NAMING else value

    parts = {
        key: all_in(_changed(file.get(key), lambda _, entry: _changed(entry, field)))
        for key in SECTIONS
    }
    parts["bundles"] = _changed(file.get("bundles"), lambda _, members: all_in(members))
    parts["saasName"] = name(file.get("saasName"))
    return {key: part for key, part in parts.items() if key in file}


def _changed(part: object, change: Callable[[str, object], object]) -> object:
    return {k: change(k, value) for k, value in part.items()} if isinstance(part, dict) else part
