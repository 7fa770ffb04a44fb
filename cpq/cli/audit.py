"""`cpq audit`: tries what shoppers can choose in a file, and prints the findings."""

from pathlib import Path

import click
from rich.console import Console
from rich.progress import Progress
from rich.text import Text

import cpq
from cpq import exact_json
from cpq.audit import Report
from cpq.audit import audit as audit_project
from cpq.audit.budget import LARGEST_BUDGET, SMALLEST_BUDGET
from cpq.cli.open_project import FILE, open_project
from cpq.errors import counted


@click.command()
@click.argument("file", type=FILE)
@click.option("--json", "as_json", is_flag=True, help="Print the reply that the API gives.")
@click.option(
    "--budget",
    type=click.IntRange(SMALLEST_BUDGET, LARGEST_BUDGET),
    metavar="N",
    help="Past N calculations, try a sample instead of everything.",
)
def audit(file: Path, as_json: bool, budget: int | None) -> None:
    """Try what shoppers can choose in FILE, a project document or Pricing2Yaml.

    Exits with 1 on a finding or a failed check.
    """
    try:
        project = open_project(file)
    except cpq.CpqError as error:
        if as_json:
            click.echo(exact_json.encode_indented({"success": False, "error": error.to_json()}))
        raise
    errors = Console(stderr=True)
    with Progress(console=errors, transient=True, disable=not errors.is_terminal) as bar:
        task = bar.add_task("Auditing", total=None)
        report = audit_project(
            project,
            budget=budget,
            progress=lambda done, total: bar.update(task, completed=done, total=total),
        )
    if as_json:
        click.echo(exact_json.encode_indented({"success": True, "audit": report.to_json()}))
    else:
        _print(project.model.name, report)
    if not report.passed:
        raise SystemExit(1)


def _print(name: str, report: Report) -> None:
    console = Console(highlight=False, soft_wrap=True)
    count = counted(report.configurations, "configuration")
    heading = f"{name}: {count if report.exhaustive else f'at least {count}'}"
    if report.cheapest and report.dearest:
        heading += f", from {report.cheapest['formatted']} to {report.dearest['formatted']}"
    console.print(Text(heading, "bold"), Text(report.coverage), sep="\n", end="\n\n")
    failed = [check for check in report.checks if not check["passed"]]
    problems = [
        *((f.code.value, f.message, f.example, f.id) for f in report.findings),
        *(("failed check", f"{c['name']}: {c['message']}", c["example"], c["id"]) for c in failed),
    ]
    for kind, message, example, key in problems:
        console.print(Text.assemble((kind, "bold red"), f"  {message}"))
        details = f"  example  {exact_json.encode(example).decode()}\n  id       {key}\n"
        console.print(Text(details, "dim"))
    verdict = counted(len(report.findings), "finding") if report.findings else "No findings"
    if report.dismissed:
        verdict += f" ({len(report.dismissed)} dismissed)"
    if report.checks:
        passed = len(report.checks) - len(failed)
        verdict += f". {passed} of {counted(len(report.checks), 'saved check')} passed"
    console.print(Text(f"{verdict}.", "bold green" if report.passed else "bold red"))
