"""Parses YAML into dicts, lists and text, within limits on size and depth.

PyYAML parses, but its constructor is not used: that would make floats of prices, true of a
template called `on` and 8 of `010`, let a repeated key win silently, and recurse.
"""

import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import yaml
from babel import Locale

from cpq.document.document_file import MAX_DOCUMENT_BYTES
from cpq.errors import quoted
from cpq.exact_json import MAX_NESTING, UnreadableError
from cpq.exchange.sheets.formats.encodings import decoded
from cpq.exchange.sheets.import_context import ImportContext

MAX_VALUES = 2_000_000

_PARSER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_TOO_DEEP = f"The YAML is nested more than {MAX_NESTING} levels deep."
_NULLS = ("", "~", "null", "Null", "NULL")
_CORE_TAG = re.compile(r"!|tag:yaml\.org,2002:(str|int|float|bool|null|timestamp|seq|map)")
_LINE_END = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
_INDENT = re.compile("^[ \t]+")
_FENCED = re.compile(r"\s*+```\w*+(.*)```\s*+", re.DOTALL)
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}
_WESTERN = re.compile("[\xc0-\xff£€–’]")
_NAME_AS_COMMENT = re.compile(r"[ \t]*#([^\W\d]\w*)")


class Unquoted(str):
    """A value written without quotes. Its place in the file says whether it is a number."""

    lost_name: str | None = None
    """The x of `5 * #x`, which YAML takes for the start of a comment."""


def decode(data: bytes) -> tuple[str, str | None]:
    """The text, and its code page if that had to be guessed."""
    with suppress(UnicodeDecodeError):
        return data.decode(json.detect_encoding(data)), None
    text = data.decode("utf-8-sig", errors="surrogateescape")
    _check_length(text)
    strays = len(text) - len(data.decode("utf-8-sig", errors="ignore"))
    # Other scripts' bytes often make a few odd characters of UTF-8 by chance.
    is_mostly_utf8 = strays * 5 <= len(text) - len(text.encode("ascii", errors="ignore"))
    if not is_mostly_utf8 and strays > len(_WESTERN.findall(text)):
        with suppress(UnreadableError):
            return decoded(data, (), Locale("en"), ImportContext({}))
    return text.translate(_STRAY_BYTES), "cp1252"


def read_yaml(text: str) -> object:
    _check_length(text)
    # Text that was copied from a page comes with no-break spaces, or in a Markdown code block.
    text = text.rstrip("\x00\x1a").lstrip("\ufeff").replace("\xa0", " ")
    lines = _LINE_END.split(fenced[1] if (fenced := _FENCED.fullmatch(text)) else text)
    odd = [number for number, line in enumerate(lines, 1) if _indent(line).strip(" ")]
    if not odd:
        return _read_lines(lines)
    if any(line.startswith("\t") for line in lines):
        with suppress(UnreadableError):  # they may stand inside brackets or quotes
            return _read_lines(lines)
    is_mixed = len({line[0] == "\t" for line in lines if _indent(line)}) > 1
    readings, errors = [], []
    for tab_width in (2, 4, 8) if is_mixed else (2,):
        try:
            readings.append(_read_lines([_with_spaces(line, tab_width) for line in lines]))
        except UnreadableError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if any(reading != readings[0] for reading in readings):
        raise UnreadableError(
            f"Line {odd[0]} is indented with tabs and others with spaces, so what belongs to "
            "what depends on how wide a tab is. Indent with spaces only."
        )
    return readings[0]


def _check_length(text: str) -> None:
    """Parsing as far as the limit takes many seconds, and the punctuation tells at once."""
    if not text.isascii() and len(text.encode(errors="surrogatepass")) > MAX_DOCUMENT_BYTES:
        raise UnreadableError("The YAML is too large: as UTF-8, it may have 64 MB at most.")
    lines = max(map(text.count, "\r\n\x85\u2028\u2029"))
    values = text.count(",") + text.count("- ") + text.count(": ")
    if max(lines, values) > MAX_VALUES:
        raise UnreadableError(
            f"The YAML is too large: it may have {MAX_VALUES:,} values and as many lines at most."
        )


def _indent(line: str) -> str:
    found = _INDENT.match(line)
    return found[0] if found and line.strip() else ""


def _with_spaces(line: str, tab_width: int) -> str:
    return _INDENT.sub(lambda found: " " * len(found[0].expandtabs(tab_width)), line)


def _read_lines(lines: list[str]) -> object:
    builder = _Builder(lines)
    try:
        for event in yaml.parse("\n".join(lines), _PARSER):
            builder.take(event)
    except yaml.MarkedYAMLError as error:
        if "nesting depth" in str(error.problem):  # its scanner runs ahead, with a limit of its own
            raise UnreadableError(_TOO_DEEP) from None
        mark = error.problem_mark
        place = f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        raise UnreadableError(f"This is not valid YAML: {error.problem}{place}.") from None
    except (yaml.YAMLError, ValueError):
        raise UnreadableError("This is not YAML: it holds characters that are not text.") from None
    if len(builder.documents) > 1:
        count = len(builder.documents)
        raise UnreadableError(f"The file holds {count} YAML documents. Import one at a time.")
    return builder.documents[0] if builder.documents else None


@dataclass(slots=True)
class _Node:
    """A value, and how large it would be with its aliases written out."""

    value: Any
    anchor: str | None = None
    size: int = 2
    count: int = 1
    depth: int = 0
    key: str | None = None
    """In a mapping, the key that awaits its value."""
    merged: list[dict[str, Any]] = field(default_factory=list)


class _Builder:
    def __init__(self, lines: list[str]) -> None:
        self.documents: list[object] = []
        self._lines = lines
        self._open: list[_Node] = []
        self._anchors: dict[str | None, _Node] = {}
        self._line = 1

    def take(self, event: Any) -> None:
        self._line = event.start_mark.line + 1
        if (tag := getattr(event, "tag", None)) and not _CORE_TAG.fullmatch(tag):
            raise self._error(f"The tag {quoted(tag)} is not read. Write plain values.")
        if isinstance(event, yaml.ScalarEvent):
            self._close(_Node(self._scalar(event), event.anchor, size=len(event.value) + 2))
        elif isinstance(event, yaml.CollectionStartEvent):
            is_mapping = isinstance(event, yaml.MappingStartEvent)
            self._open.append(_Node({} if is_mapping else [], event.anchor, depth=1))
            self._check_limits(self._open[-1])
        elif isinstance(event, yaml.CollectionEndEvent):
            node = self._open.pop()
            for merged in node.merged:
                node.value = merged | node.value
            self._close(node)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise self._error(f"The alias {quoted(event.anchor)} names nothing before it.")
            self._close(self._anchors[event.anchor])

    def _error(self, message: str) -> UnreadableError:
        return UnreadableError(f"Line {self._line}: {message}")

    def _scalar(self, event: Any) -> str | None:
        parent = self._open[-1] if self._open else None
        is_key = parent and isinstance(parent.value, dict) and parent.key is None
        if is_key or event.style or (event.tag or "").endswith(":str"):
            return str(event.value)
        end = event.end_mark
        line = self._lines[end.line] if end.line < len(self._lines) else ""
        lost = _NAME_AS_COMMENT.match(line, end.column)
        if event.value in _NULLS and (event.value or not lost):
            return None
        text = Unquoted(event.value)
        if lost:
            text.lost_name = lost[1]
        return text

    def _close(self, node: _Node) -> None:
        if node.anchor:
            self._anchors[node.anchor] = node
        if not self._open:
            self.documents += [node.value] if node.value else []
            return
        parent = self._open[-1]
        parent.size += node.size
        parent.count += node.count
        parent.depth = max(parent.depth, node.depth + 1)
        self._check_limits(parent)
        if isinstance(parent.value, list):
            parent.value.append(node.value)
        elif parent.key is not None:
            self._put(parent, parent.key, node.value)
            parent.key = None
        elif isinstance(node.value, str):
            parent.key = node.value.strip()
        else:
            raise self._error("A key must be text.")

    def _check_limits(self, node: _Node) -> None:
        if len(self._open) - 1 + node.depth > MAX_NESTING:
            raise self._error(_TOO_DEEP)
        if node.size > MAX_DOCUMENT_BYTES or node.count > MAX_VALUES:
            raise self._error(
                "The YAML is too large: with its aliases expanded, it may have 64 MB "
                f"and {MAX_VALUES:,} values at most."
            )

    def _put(self, mapping: _Node, key: str, value: object) -> None:
        if key == "<<":
            merged: list[Any] = value if isinstance(value, list) else [value]
            if not all(isinstance(one, dict) for one in merged):
                raise self._error("Only mappings can be merged with <<.")
            mapping.merged += merged
        elif mapping.value.setdefault(key, value) != value:
            raise self._error(f"{quoted(key)} is given twice, with different values.")
