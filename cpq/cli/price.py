"""`cpq price`: prices a configuration of a file, with no server."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

import cpq
from cpq import exact_json
from cpq.cli.open_project import FILE, open_project, warn
from cpq.errors import Fault, InvalidInputError, did_you_mean, listed, quoted
from cpq.formula.names import fold
from cpq.formula.numbers import plain
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import SELECTION_MAPS, Option, OptionType


@click.command()
@click.argument("file", type=FILE)
@click.option(
    "--set",
    "assignments",
    multiple=True,
    metavar="NAME=VALUE",
    help="A variable by its key, or an option by its id or name: "
    "width=160, wood=oak, extras=lamp,tray or walls=glass:2,slats:1.",
)
@click.option("--locale", help="Format the amounts for this locale, such as de_DE.")
@click.option("--tax-region", help="Tax at the rate of one of the project's regions.")
@click.option("--billing-period", help="Price one of the project's billing periods.")
@click.option("--json", "as_json", is_flag=True, help="Print the reply that the API gives.")
def price(
    file: Path,
    assignments: list[str],
    locale: str | None,
    tax_region: str | None,
    billing_period: str | None,
    as_json: bool,
) -> None:
    """Price a configuration of FILE, a project document or Pricing2Yaml, with no server."""
    try:
        project = open_project(file)
        selections, variables = _configuration(project.model, assignments)
        result = project.calculate(
            selections,
            variables,
            locale=locale,
            tax_region=tax_region,
            billing_period=billing_period,
        )
    except cpq.CpqError as error:
        if as_json:
            click.echo(exact_json.encode_indented({"success": False, "error": error.to_json()}))
        raise
    if as_json:
        click.echo(exact_json.encode_indented({"success": True, **result.to_json()}))
        return
    warn(result.warnings)
    Console().print(_breakdown(project.model, result))


def _configuration(model: Model, assignments: Iterable[str]) -> tuple[dict[str, Any], ...]:
    selections: dict[str, dict[str, Any]] = defaultdict(dict)
    variables: dict[str, Any] = {}
    for assignment in assignments:
        name, equals, text = assignment.partition("=")
        if not equals:
            raise _invalid(f"Write {quoted(assignment)} as NAME=VALUE.")
        if variable := model.variables_by_key.get(fold(name)):
            _set_once(variables, variable.key, text)
            continue
        option = _option(model, name)
        chosen = selections[SELECTION_MAPS[option.type]]
        items = [item.strip() for item in text.split(",") if item.strip()]
        if option.type is OptionType.CHECKBOX:
            chosen.setdefault(option.id, []).extend(_value(option, item) for item in items)
        elif option.type is OptionType.MODULAR:
            for item in items:
                module, _, count = (item if ":" in item else f"{item}:1").rpartition(":")
                _set_once(chosen.setdefault(option.id, {}), _value(option, module), count)
        else:
            _set_once(chosen, option.id, _value(option, text))
    return selections, variables


def _set_once(values: dict[str, Any], name: str, value: str) -> None:
    if values.setdefault(name, value) != value:
        raise _invalid(f"{quoted(name)} is set twice, to {values[name]} and to {value}.")


def _value(option: Option, text: str) -> str:
    """Return the value of the variant that a text names, by its value or its label."""
    labelled = [v.value for v in option.variants.values() if fold(v.label) == fold(text)]
    return labelled[0] if len(labelled) == 1 and text not in option.variants else text


def _option(model: Model, name: str) -> Option:
    if name in model.options:
        return model.options[name]
    named = [option for option in model.options.values() if fold(option.name) == fold(name)]
    if len(named) == 1:
        return named[0]
    if named:
        raise _invalid(f"{quoted(name)} fits {listed(o.id for o in named)}. Use one of these ids.")
    known = [*(v.key for v in model.variables), *(o.name for o in model.options.values())]
    hint = did_you_mean(name, known) or f" It has {listed(known, most=30) or 'none'}."
    raise _invalid(f"The project has no variable or option {quoted(name)}.{hint}")


def _invalid(message: str) -> InvalidInputError:
    return InvalidInputError(Fault("invalid", "--set", message))


def _breakdown(model: Model, result: cpq.Price) -> Table:
    rows = [("Base price", result.formatted_base_price)] if result.base_price else []
    rows += zip(
        (line.block_name for line in result.adjustments), result.formatted_adjustments, strict=True
    )
    if result.amounts and result.tax_enabled:
        tax = f"{result.tax_label} {plain(result.tax_rate)}%"
        rows += [("Net", result.formatted_subtotal), (tax, result.formatted_tax)]
    table = Table(Column(Text(model.name)), Column(justify="right", no_wrap=True), box=None)
    for name, amount in rows:
        table.add_row(Text(name), Text(amount or ""))
    table.add_row("Total", Text(result.formatted), style="bold")
    if result.billing and result.billing.formatted_due and result.billing.period.months > 1:
        table.add_row(
            f"Due for {result.billing.period.months} months", Text(result.billing.formatted_due)
        )
    return table
