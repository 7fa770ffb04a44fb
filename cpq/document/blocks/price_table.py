"""A price table in a document: its schema, and the reader that ties its columns to their inputs."""

from collections.abc import Sequence
from typing import NotRequired, Required, TypedDict

from marshmallow.fields import Nested

from cpq.document import fields
from cpq.document.blocks.block import BlockJson, BlockSchema, BlockType, common_fields
from cpq.document.blocks.variable import VariableJson
from cpq.document.fields import RecordSchema, one_of
from cpq.document.readers.context import Context, with_paths
from cpq.document.readers.table_rows import MAX_ROWS, TableRowJson, TableRowSchema, check_rows
from cpq.errors import did_you_mean, listed, quoted
from cpq.formula.names import fold
from cpq.formula.scope import Kind
from cpq.pricing.blocks.price_table import NoMatch, OptionColumn, PriceTable, VariableColumn
from cpq.pricing.blocks.table_index import Match
from cpq.pricing.model.options import Option


class TableColumnJson(TypedDict, total=False):
    id: Required[str]
    label: str
    type: Required[str]
    optionBlockId: str
    variableKey: str
    match: str


class TableColumnSchema(RecordSchema[TableColumnJson]):
    id = fields.Id("col")
    label = fields.Text()
    type = fields.Text(
        required=True, validate=one_of(["option-ref", "variable-ref", "number", "text"])
    )
    optionBlockId = fields.Id()
    variableKey = fields.Text()
    match = fields.Text(validate=one_of(Match))


class PriceTableJson(BlockJson):
    tableColumns: list[TableColumnJson]
    tableRows: Sequence[TableRowJson]
    tableNoMatch: NotRequired[str]


class PriceTableSchema(BlockSchema[PriceTableJson]):
    type = fields.Text(required=True, validate=one_of(["price-table"]))
    tableColumns = fields.ListOf(Nested(TableColumnSchema), 100, load_default=list)
    # The table's reader checks these, many times faster than a schema would.
    tableRows = fields.UncheckedList(Nested(TableRowSchema), MAX_ROWS, load_default=list)
    tableNoMatch = fields.Text(validate=one_of(NoMatch))


def _read(context: Context, path: str, block: PriceTableJson) -> tuple[PriceTableJson, PriceTable]:
    columns = with_paths(f"{path}.tableColumns", block["tableColumns"])
    seen: set[str] = set()
    for column_path, column in columns:
        if column["id"] in seen:
            context.refuse(f"{column_path}.id", f"Two columns have the id {quoted(column['id'])}.")
        seen.add(column["id"])
    rows = check_rows(context, path, block)
    index = rows.table_index
    no_match = NoMatch(block.get("tableNoMatch", NoMatch.ERROR))

    option_columns: list[OptionColumn] = []
    variable_columns, stored_columns = [], []
    for column_path, column in columns:
        stored = column
        if column["type"] == "variable-ref":
            stored, size = _variable_column(context, column_path, column, block)
            variable_columns.append(size)
        elif column["type"] == "option-ref":
            cells = {choices[len(option_columns)] for choices in index.grids}
            stored, read = _option_column(context, column_path, column, block, cells)
            if read.option and any(other.option is read.option for other in option_columns):
                context.refuse(column_path, f"Two columns both stand for {read.option.name}.")
            if no_match is NoMatch.ZERO or None in cells:
                _check_spelling(context, f"{path}.tableRows", block, read)
            option_columns.append(read)
        stored_columns.append(stored)
    return {**block, "tableColumns": stored_columns, "tableRows": rows.stored}, PriceTable(
        **common_fields(block),
        option_columns=tuple(option_columns),
        variable_columns=tuple(variable_columns),
        index=index,
        no_match=no_match,
        formula_reads=rows.formula_reads,
    )


def _variable_column(
    context: Context, path: str, column: TableColumnJson, table: PriceTableJson
) -> tuple[TableColumnJson, VariableColumn]:
    key = column.get("variableKey", "")
    variable = _former_variable(context, table, column) or context.variables_by_key.get(fold(key))
    if variable:
        column = {**column, "variableKey": variable["variableKey"]}  # follows a rename
    else:
        hint = did_you_mean(key, context.variables_by_key)
        message = f"There is no variable {quoted(key)}.{hint}" if key else "Name its variableKey."
        context.refuse(f"{path}.variableKey", message, "unknown-name")
    match = Match(column.get("match", Match.UP_TO))
    return column, VariableColumn(column["id"], variable["id"] if variable else "", match)


def _former_variable(
    context: Context, table: PriceTableJson, column: TableColumnJson
) -> VariableJson | None:
    """A column that an edit left alone stays with its variable, even if keys were swapped."""
    former = _former_table(context, table)
    if context.before is None or former is None:
        return None
    named = context.before.variables_by_key.get(fold(column.get("variableKey", "")))
    bound = {c.id: c.variable_id for c in former.variable_columns}
    if named is None or bound.get(column["id"]) != named.id:
        return None
    return next((v for v in context.variables_by_key.values() if v["id"] == named.id), None)


def _option_column(
    context: Context,
    path: str,
    column: TableColumnJson,
    table: PriceTableJson,
    cells: set[str | None],
) -> tuple[TableColumnJson, OptionColumn]:
    values = frozenset(cell for cell in cells if cell is not None)
    if "optionBlockId" in column:
        option = _named_option(context, path, column)
    else:
        option = _inferred_option(context, path, column, values)
        former = _former_column(context, table, column)
        if former and former.option and _has_drifted(former, option, values):
            column = {**column, "optionBlockId": former.option.id}
            option = _named_option(context, path, column)
    context.reads_undeclared |= option is None
    label = option.name if option else column.get("label") or column["id"]
    return column, OptionColumn(column["id"], label, option, values)


def _named_option(context: Context, path: str, column: TableColumnJson) -> Option | None:
    option_id = column["optionBlockId"]
    option = context.options.get(option_id)
    if option is None:
        message = (
            f"There is no option {quoted(option_id)}.{did_you_mean(option_id, context.options)}"
        )
        context.refuse(f"{path}.optionBlockId", message, "unknown-name")
    return option


def _inferred_option(
    context: Context, path: str, column: TableColumnJson, values: frozenset[str]
) -> Option | None:
    """The one option that offers all of the column's values or, failing that, some of them."""
    some = [option for option in context.options.values() if not values.isdisjoint(option.variants)]
    fitting = [option for option in some if values <= option.variants.keys()] or some
    if len(fitting) > 1:
        message = (
            f"The values of the column {quoted(column.get('label') or column['id'])} are offered "
            f"by {listed(quoted(option.name) for option in fitting)}. Name its optionBlockId."
        )
        context.refuse(f"{path}.optionBlockId", message, "ambiguous-column")
    return fitting[0] if fitting else None


def _former_table(context: Context, table: PriceTableJson) -> PriceTable | None:
    return context.before.tables.get(table["id"]) if context.before else None


def _former_column(
    context: Context, table: PriceTableJson, column: TableColumnJson
) -> OptionColumn | None:
    former = _former_table(context, table)
    columns = former.option_columns if former else ()
    return next((c for c in columns if c.id == column["id"]), None)


def _has_drifted(former: OptionColumn, option: Option | None, values: frozenset[str]) -> bool:
    """Whether an edit would quietly cut a column loose from its option, or tie it to another."""
    if option is None or former.option is None:
        return True
    return option.id != former.option.id and values == former.cells


def _check_spelling(
    context: Context, path: str, table: PriceTableJson, column: OptionColumn
) -> None:
    """Where a variant with no row is priced anyway, a misspelt cell would be a wrong price."""
    if not column.option or column.option.type.kind is Kind.TEXT:
        return
    without_row = column.option.variants.keys() - column.cells
    strays = sorted(column.cells - column.option.variants.keys())
    for stray in strays if without_row else ():
        message = (
            f"{quoted(table['name'])} has a row for {quoted(stray)}, which {column.option.name} "
            f"does not offer.{did_you_mean(stray, without_row) or ' Correct or remove the row.'}"
        )
        context.refuse(path, message, "unknown-value")


TYPE = BlockType("price-table", PriceTable, PriceTableSchema(), _read)
