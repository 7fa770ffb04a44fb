"""Rearranges a file of any syntax version into one layout, and fills in its templates."""

import re

from cpq.errors import quoted
from cpq.exact_json import Json
from cpq.exchange.pricing2yaml.context import ImportContext, is_unset
from cpq.exchange.pricing2yaml.yaml_reader import MAX_VALUES

PRICE_KEYS = ("price", "monthlyPrice", "annualPrice")
SYNTAXES = ("1.0", "1.1", "2.0", "2.1", "3.0", "3.1")
LONE_PLAN = "STANDARD"
MAX_TEMPLATE_CHAIN = 64

SECTIONS = ("features", "usageLimits", "plans", "addOns")
_IDENTIFYING_KEYS = ("saasName", "syntaxVersion", "plan", "templates", *SECTIONS, *PRICE_KEYS)
_TOP_KEYS = (
    *SECTIONS, "saasName", "syntaxVersion", "version", "createdAt", "day", "month", "year",
    "starts", "ends", "url", "tags", "currency", "hasAnnualPayment", "billing", "variables",
    "templates", "bundles", "custom",
)  # fmt: skip
_TEMPLATE_KEYS = ("extends", "useTemplate")


def is_pricing(content: object) -> bool:
    """Whether a file's content is Pricing2Yaml, be it only a fragment."""
    return isinstance(content, dict) and any(key in content for key in _IDENTIFYING_KEYS)


def usual_layout(context: ImportContext, written: Json) -> Json:
    file = dict(written)
    if "plan" in file:
        _move(context, file, "plans", file.pop("plan"))
    if isinstance(inner := file.get("plans"), dict):
        nested = [key for key in ("billing", "plans") if _is_section(inner.get(key))]
        file["plans"] = {name: plan for name, plan in inner.items() if name not in nested}
        for key in nested:
            _move(context, file, key, inner[key])
    if not file.get("plans") and any(key in file for key in PRICE_KEYS):
        lone = [key for key in (*PRICE_KEYS, "unit", "description") if key in file]
        file["plans"] = {LONE_PLAN: {key: file.pop(key) for key in lone}}
        context.warn("no-plan", "", f"The price belongs to no plan, so it is now {LONE_PLAN}'s.")
    context.check_keys(file, "", _TOP_KEYS)
    return file


def _is_section(value: object) -> bool:
    """Whether it is a section, and not a plan that happens to be called billing or plans."""
    return isinstance(value, dict) and not any(k in value for k in (*PRICE_KEYS, *_TEMPLATE_KEYS))


def _move(context: ImportContext, file: Json, key: str, section: object) -> None:
    if file.get(key) and section:
        context.refuse(key, "This section is given in two places. Keep the one that is meant.")
    file[key] = file.get(key) or section


def read_syntax(context: ImportContext, file: Json) -> str:
    """The file's syntax version. Up to 2.0 that is its `version`, which later is only a label."""
    written = context.text(file.get("syntaxVersion"), "syntaxVersion")
    if written is None:
        return str(file["version"]) if file.get("version") in SYNTAXES[:3] else SYNTAXES[0]
    syntax = f"{written}.0" if re.fullmatch(r"\d", written) else written
    if syntax not in SYNTAXES:
        message = f"Syntax {SYNTAXES[0]} to {SYNTAXES[-1]} can be read, not {quoted(written)}."
        context.refuse("syntaxVersion", message)
    return syntax


class Templates:
    """An entry takes from the templates that it names whatever it does not say itself."""

    def __init__(self, context: ImportContext, section: object) -> None:
        self._context = context
        self._written = context.mapping(section, "templates")
        self._filled: dict[str, Json] = {}
        self._weights: dict[str, int] = {}
        self._spent = 0

    def fill_in(self, entry: object, path: str, chain: tuple[str, ...] = ()) -> Json:
        own = self._context.mapping(entry, path)
        filled: Json = {}
        for key in _TEMPLATE_KEYS:
            for name in self._context.names(own.get(key), f"{path}.{key}"):
                _overlay(filled, self._template(name, f"{path}.{key}", chain))
        _overlay(filled, {key: value for key, value in own.items() if key not in _TEMPLATE_KEYS})
        return filled

    def _template(self, name: str, path: str, chain: tuple[str, ...]) -> Json:
        if name not in self._written:
            hint = self._context.hint(name, self._written)
            self._context.refuse(path, f"There is no template {quoted(name)}.{hint}")
        elif name in chain:
            circle = " -> ".join(map(quoted, (*chain[chain.index(name) :], name)))
            self._context.refuse(path, f"These templates use each other in a circle: {circle}.")
        elif len(chain) >= MAX_TEMPLATE_CHAIN:
            self._context.refuse(path, f"Templates may go {MAX_TEMPLATE_CHAIN} deep at most.")
        elif name not in self._filled:
            written = self._written[name]
            self._filled[name] = self.fill_in(written, f"templates.{name}", (*chain, name))
            self._weights[name] = _weight(self._filled[name])
        self._spent += self._weights.get(name, 0)
        if self._spent > MAX_VALUES:  # templates multiply a file as aliases do
            self._context.refuse(path, "With its templates filled in, the file is too large.")
            self._context.stop_if_faulty()
        return self._filled.get(name, {})


def _weight(template: Json) -> int:
    """How many values it has. A long text counts as several."""
    weight = 0
    pending: list[object] = [template]
    while pending:
        value = pending.pop()
        weight += 1 + (len(value) // 32 if isinstance(value, str) else 0)
        if isinstance(value, dict | list):
            pending += value.values() if isinstance(value, dict) else value
    return weight


def _overlay(entry: Json, above: Json) -> None:
    if any(not is_unset(above.get(key)) for key in PRICE_KEYS[:2]):
        for key in PRICE_KEYS[:2]:  # two names for one price, so either replaces both
            entry.pop(key, None)
    for key, value in above.items():
        if isinstance(value, dict) and isinstance(entry.get(key), dict):
            entry[key] = entry[key] | value
        elif value is not None or key not in entry:
            entry[key] = value
