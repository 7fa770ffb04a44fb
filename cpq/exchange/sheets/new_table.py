"""Makes a table, with its options and variables, from a file alone."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from functools import partial

from cpq.document import fields
from cpq.document.blocks.price_table import PriceTableSchema
from cpq.document.blocks.variable import VariableSchema
from cpq.document.gc_pause import gc_paused
from cpq.document.project import Project
from cpq.document.schemas.options import OptionBlockSchema
from cpq.errors import quoted
from cpq.exact_json import Json
from cpq.exchange.sheets.import_context import ImportContext, Progress
from cpq.exchange.sheets.importing import Imported, applied
from cpq.exchange.sheets.keys import ChoiceKey, SizeKey
from cpq.exchange.sheets.new_keys import find_keys
from cpq.exchange.sheets.reading import read_file
from cpq.exchange.sheets.rows import Rows
from cpq.exchange.sheets.target import Target, period_extras
from cpq.formula.names import fold
from cpq.formula.tokens import CONSTANTS
from cpq.pricing.blocks.table_index import Match
from cpq.pricing.customers.codes import ORIG_PRICE_ID, code_id


@gc_paused()
def import_new_table(
    project: Project,
    name: str,
    data: bytes,
    answers: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> Imported:
    """As `import_table`, but the file also says what the table is keyed by."""
    context = ImportContext(answers or {}, progress)
    table = fields.load(PriceTableSchema(), {"type": "price-table", "name": name})
    target = Target(project.model, [], period_extras(project.model), price_id="price")
    reading = read_file(data, target, context, partial(find_keys, context=context))
    taken = set(project.model.variables_by_key)
    parts, columns = [], []
    for index, key in enumerate(target.keys):
        column = {"id": key.column_id, "label": key.name}
        if isinstance(key, SizeKey):
            variable_key = key.variable.key if key.variable else _free_key(key.name, taken, project)
            column |= {"type": "variable-ref", "variableKey": variable_key, "match": str(key.match)}
            parts += [] if key.variable else [_variable(key, variable_key, index, reading.rows)]
        elif isinstance(key, ChoiceKey):
            parts += [] if key.option else [_option(key)]
            column |= {
                "type": "option-ref",
                "optionBlockId": key.option.id if key.option else parts[-1]["id"],
            }
        columns.append(column)
    columns += [
        {"id": e.id, "label": e.names[0], "type": "text"} for e in target.extras if e.kind == "text"
    ]
    columns.append({"id": "price", "label": "Price", "type": "number"})
    rows = list(reading.rows.by_keys.values())
    table = fields.load(PriceTableSchema(), {**table, "tableColumns": columns})
    if project.document["formulaTokens"]:
        context.warn(
            "not-charged", f"{quoted(name)} is not charged until the price formula uses it."
        )
    return applied(project, [*parts, {**table, "tableRows": rows}], [], reading, target, context)


def _free_key(name: str, taken: set[str], project: Project) -> str:
    codes = (*project.model.policy.codes, ORIG_PRICE_ID)
    stem = re.sub(r"\W+", "_", unicodedata.normalize("NFKC", name).lower()).strip("_")[:80]
    stem = stem if stem[:1].isalpha() else f"n_{stem}"
    key, count = stem, 1
    while fold(key) in taken or key in CONSTANTS or code_id(key) in codes:
        count += 1
        key = f"{stem}_{count}"
    taken.add(fold(key))
    return key


def _first_priced(rows: Rows, index: int) -> str | Decimal | None:
    """The defaults are those of one row that has a price, so that the product opens with one."""
    priced = (keys for keys, row in rows.by_keys.items() if "unavailable" not in row)
    return next(priced, next(iter(rows.by_keys)))[index]


def _option(key: ChoiceKey) -> Json:
    variants = [{"value": value} for value in key.added]
    return fields.load(
        OptionBlockSchema(), {"type": "dropdown", "name": key.name, "variants": variants}
    )


def _variable(key: SizeKey, variable_key: str, index: int, rows: Rows) -> Json:
    ranges = rows.ranges[key]
    breaks = sorted({size for keys in rows.by_keys if isinstance(size := keys[index], Decimal)})
    block: Json = {
        "type": "variable",
        "name": key.name,
        "variableKey": variable_key,
        "variableUnit": key.unit or None,
    }
    if key.match is Match.EXACT:
        block |= {"variableType": "select", "variableOptions": [{"value": size} for size in breaks]}
    else:
        is_up_to = key.match is Match.UP_TO
        lows = [one.low if one.grain or not is_up_to else None for one in ranges]
        highs = [one.high if one.grain or is_up_to else None for one in ranges]
        block["variableMin"] = min(
            (Decimal(0) if low is None else low for low in lows), default=None
        )
        block["variableMax"] = None if None in highs else max(filter(None, highs), default=None)
        if breaks and block["variableMin"] > breaks[0]:
            block["variableMin"] = breaks[0]
        if key.is_whole:
            block["variableStep"] = 1
    default = _first_priced(rows, index)
    block["variableDefaultValue"] = next(iter(breaks), 1) if default is None else default
    return fields.load(VariableSchema(), block)
