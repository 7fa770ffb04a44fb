"""Writes dicts, lists, text and Decimals as YAML."""

import re
import textwrap
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import yaml

INFINITY = Decimal("Infinity")

_TAG = "tag:yaml.org,2002:"
# PyYAML quotes what YAML 1.1 would not read as text, but not 1e3 or 0o7, which 1.2 would not.
_NUMBER_LIKE = re.compile(r"[-+.]?\d")


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)


def _number(dumper: _Dumper, number: Decimal) -> yaml.ScalarNode:
    written = ".inf" if number == INFINITY else f"{number:f}"
    return dumper.represent_scalar(_TAG + ("float" if "." in written else "int"), written)


def _text(dumper: _Dumper, text: str) -> yaml.ScalarNode:
    needs_quotes = _NUMBER_LIKE.match(text) or not text.isprintable() or "#" in text
    return dumper.represent_scalar(_TAG + "str", text, '"' if needs_quotes else None)


_Dumper.add_representer(Decimal, _number)
_Dumper.add_representer(str, _text)


def write_yaml(content: object, comments: Iterable[str]) -> str:
    printable = ("".join(c if c.isprintable() else " " for c in text) for text in comments)
    head = "".join(
        textwrap.fill(text, 100, initial_indent="# ", subsequent_indent="#   ") + "\n"
        for text in printable
    )
    return head + yaml.dump(content, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=100)
