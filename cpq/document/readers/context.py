"""What the readers share while one document compiles."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, TypeVar

from cpq.document.fields import MAX_FAULTS, NumberJson
from cpq.errors import Fault, InvalidInputError
from cpq.formula.compiler import Options
from cpq.formula.errors import FormulaError
from cpq.formula.names import Names
from cpq.formula.program import Source, compile_formula
from cpq.formula.scope import Scope
from cpq.formula.token_json import tokens_to_json
from cpq.pricing.customers.codes import STANDARD_CODES, by_id
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option

if TYPE_CHECKING:
    from cpq.document.blocks.variable import VariableJson
    from cpq.document.schemas.project import Document

_Part = TypeVar("_Part")


class Context:
    """The document, the faults found so far, and what the compiler has read of it already."""

    def __init__(self, document: "Document", before: Model | None) -> None:
        self.document = document
        self.before = before
        """The model of the draft that this document is an edit of."""
        self.faults: list[Fault] = []
        self.options: dict[str, Option] = {}
        self.names = Names(())
        self.formulas: list[tuple[str, PlacedFormula]] = []
        """Every formula compiled so far, with its path."""
        self.reads_undeclared = False
        self.codes = by_id([*STANDARD_CODES, *document["settings"].get("priceCodes", ())])
        self.variables_by_key: Mapping[str, VariableJson] = {}
        self.members: dict[str | None, list[str]] = defaultdict(list)
        """By group, the blocks that count towards its sum. None stands for the top level."""
        self.blocks = with_paths("pricingBlocks", document["pricingBlocks"])
        self.rules = with_paths("rules", document["rules"])

    def refuse(self, path: str, message: str, code: str = "invalid") -> None:
        self.add(Fault(code, path, message))

    def add(self, fault: Fault) -> None:
        self.faults.append(fault)
        if len(self.faults) >= MAX_FAULTS:
            self.stop_if_faulty()

    def stop_if_faulty(self) -> None:
        if self.faults:
            raise InvalidInputError(*self.faults)

    def formula(
        self,
        source: Source,
        path: str,
        place: str,
        *,
        is_price: bool = False,
        scope: Scope | None = None,
    ) -> PlacedFormula | None:
        """The compiled formula, or None and a fault. `is_price` marks the project's own."""
        options = Options(self.document["settings"]["divisionByZero"] == "zero", traced=is_price)
        try:
            program = compile_formula(source, scope or self.names, options)
        except FormulaError as error:
            self.add(error.as_fault(path, "" if is_price else f"In {place}: "))
            return None
        formula = PlacedFormula(program, place)
        self.formulas.append((path, formula))
        return formula


def with_paths(field: str, parts: Iterable[_Part]) -> list[tuple[str, _Part]]:
    """Each entry of a list in the document, after its path."""
    return [(f"{field}[{index}]", part) for index, part in enumerate(parts)]


def as_tokens(formula: PlacedFormula | None) -> list[dict[str, str]]:
    """A formula in its stored form."""
    return tokens_to_json(formula.program.tokens) if formula else []


def is_blank(source: object) -> bool:
    """Whether a formula field says nothing."""
    return not (source.strip() if isinstance(source, str) else source)


def optional_number(number: NumberJson | None) -> Decimal | None:
    """A checked number as a Decimal. True counts as 1."""
    return None if number is None else Decimal(number)
