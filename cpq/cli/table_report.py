"""Prints what `cpq table import` read and changed, or why it refused the file."""

import shlex

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from cpq.errors import InvalidInputError
from cpq.exchange.sheets.changes import KINDS, ImportChanges
from cpq.exchange.sheets.importing import ImportReport

_MOST_SHOWN = 10


def refusal_text(error: InvalidInputError) -> str:
    """Return each fault's message and, under a question, the flags that answer it."""
    lines = []
    for fault in error.faults:
        lines.append(fault.message)
        if asked := fault.facts.get("question"):
            lines += [
                f"  {_flag(asked['id'], choice['value'])}  {choice['label']}"
                for choice in asked["choices"]
            ]
    return "\n".join(lines)


def _flag(question_id: str, value: str) -> str:
    return f"--answer {shlex.quote(f'{question_id}={value}')}"


def print_report(report: ImportReport, is_dry_run: bool) -> None:
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    for part in report["reading"]["parts"]:
        sheet = f"{part['sheet']}: " if part["sheet"] else ""
        keys = "".join(f"; {key['name']}: {key['source']}" for key in part["keys"])
        console.print(f"{sheet}a {part['layout']} of {part['prices']:,} prices{keys}")
    for decision in report["decisions"]:
        label = next(c["label"] for c in decision["choices"] if c["value"] == decision["answer"])
        console.print(f"{decision['text']} {label} ({_flag(decision['id'], decision['answer'])})")
    for warning in report["warnings"]:
        console.print(f"Note: {warning['message']}")
    changes = report["changes"]
    if any(changes[kind]["count"] for kind in KINDS):
        console.print(_table_of(changes))
    counts = [f"{changes[kind]['count']:,} {kind}" for kind in KINDS if changes[kind]["count"]]
    outcome = "Nothing was changed." if is_dry_run else "Imported."
    counts.append(f"{changes['unchanged']:,} the same")
    console.print(f"{', '.join(counts)}. {outcome}")


def _table_of(changes: ImportChanges) -> Table:
    amounts = [Column(name, justify="right") for name in ("Before", "After", "")]
    table = Table("", *(Column(Text(name)) for name in changes["keyNames"]), *amounts, box=None)
    for kind in KINDS:
        for change in changes[kind]["prices"][:_MOST_SHOWN]:
            sides = [
                str(*side.values()) if side else "" for side in (change["before"], change["after"])
            ]
            percent = "" if change["percent"] is None else f"{change['percent']:+}%"
            name = f"{kind} ({change['period']})" if change["period"] else kind
            table.add_row(*map(Text, (name, *change["keys"], *sides, percent)))
    return table
