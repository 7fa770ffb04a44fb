"""The model: a compiled project, which is all that a calculation reads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any

from cpq import exact_json
from cpq.formula.compiler import Options
from cpq.formula.names import Names, fold
from cpq.formula.operations import Form
from cpq.formula.program import Program, compile_formula
from cpq.formula.tree import Node
from cpq.pricing.blocks.base_price import BasePrice
from cpq.pricing.blocks.block import Block
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.blocks.variable import Variable
from cpq.pricing.customers.codes import CodeScope
from cpq.pricing.customers.policy import Policy
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.model.dependencies import Plan
from cpq.pricing.model.drawing import DrawingJson
from cpq.pricing.model.options import Option
from cpq.pricing.model.pricing_page import Page, Preset
from cpq.pricing.model.rules import Rule
from cpq.pricing.model.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Model:
    """A compiled project. It never changes, so any number of threads may price with it."""

    id: str
    name: str
    description: str | None
    image_url: str | None
    drawing: DrawingJson | None
    settings: Settings
    options: Mapping[str, Option]
    blocks: Mapping[str, Block]
    rules: tuple[Rule, ...]
    formula: PlacedFormula
    """The project's own formula or, where it has none, the sum of its blocks."""
    policy: Policy
    page: Page | None
    presets: tuple[Preset, ...]
    names: Names
    plan: Plan
    reads_undeclared: bool
    """Whether a block is priced by an option that the project does not declare."""

    @cached_property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(block for block in self.blocks.values() if isinstance(block, Variable))

    @cached_property
    def variables_by_id(self) -> Mapping[str, Variable]:
        return {variable.id: variable for variable in self.variables}

    @cached_property
    def tables(self) -> Mapping[str, PriceTable]:
        """The price tables by id, enabled or not."""
        return {key: block for key, block in self.blocks.items() if isinstance(block, PriceTable)}

    @cached_property
    def variables_by_key(self) -> Mapping[str, Variable]:
        """By folded key. A former key counts until another variable takes it."""
        former = {fold(key): v for v in self.variables for key in v.former_keys}
        return former | {fold(variable.key): variable for variable in self.variables}

    @cached_property
    def keys(self) -> Mapping[str, str]:
        """Each variable's key, by its folded and former spellings."""
        return {folded: variable.key for folded, variable in self.variables_by_key.items()}

    @cached_property
    def conditions(self) -> tuple[Node, ...]:
        """The conditions of the price formula's branches."""
        nodes = self.formula.program.tree.nodes
        return tuple(
            n.arguments[0] for n in nodes if n.operation and n.operation.form is Form.BRANCH
        )

    @cached_property
    def routes(self) -> dict[object, Any]:
        """The cache of `breakdown_path`."""
        return {}

    @cached_property
    def price_varies(self) -> bool:
        """Whether the price depends on any option or variable that can be sent."""
        pending, seen = list(self.formula.program.reads), set()
        while pending:
            block = self.blocks.get(pending.pop())
            if block is None or block.is_input:
                return True
            if block.enabled and block.id not in seen:
                seen.add(block.id)
                pending += block.reads
        return self.reads_undeclared

    @cached_property
    def base_lineage(self) -> tuple[str, ...]:
        """The id of the base price, then those of the groups that pass its value on."""
        lineage = []
        current: Block | None = next(
            (block for block in self.blocks.values() if isinstance(block, BasePrice)), None
        )
        while current and current.enabled:
            lineage.append(current.id)
            current = self.blocks[current.group_id] if current.group_id else None
        return tuple(lineage)

    @cached_property
    def outside_formula(self) -> Callable[[str, bool], Program]:
        """Compiles the JSON of a price entry's formula or, with True, of a customer's.

        An entry's may name `orig_price` but no other code, as it is itself a code's price.
        """
        options = Options(self.settings.zero_on_division_by_zero)
        return lru_cache(maxsize=256)(partial(_compile_outside, self.names, self.keys, options))

    def name_of(self, block_id: str) -> str:
        return (self.options.get(block_id) or self.blocks[block_id]).name


def _compile_outside(
    names: Names, keys: Mapping[str, str], options: Options, source: str, any_code: bool
) -> Program:
    scope = CodeScope(names, keys, None if any_code else {})
    return compile_formula(exact_json.decode_trusted(source), scope, options)
