"""What the readers share while one document compiles."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from cpq.document.fields import MAX_FAULTS, Json
from cpq.errors import Fault, InvalidInputError
from cpq.formula.compiler import Options
from cpq.formula.errors import FormulaError
from cpq.formula.names import Names, fold
from cpq.formula.program import Source, compile_formula
from cpq.formula.scope import Scope
from cpq.formula.token_json import tokens_to_json
from cpq.pricing.customers.codes import STANDARD_CODES, by_id
from cpq.pricing.evaluation import PlacedFormula
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import Option


class Context:
    def __init__(self, document: Json, before: Model | None) -> None:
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
        variables = [block for _, block in self.blocks("variable")]
        former = {fold(key): v for v in variables for key in v.get("variableFormerKeys", ())}
        self.variables_by_key = former | {fold(v["variableKey"]): v for v in reversed(variables)}
        self.members: dict[str | None, list[str]] = defaultdict(list)
        """By group, the blocks that count towards its sum. None stands for the top level."""
        for block in document["pricingBlocks"]:
            if block["type"] != "variable":
                self.members[block.get("groupId")].append(block["id"])

    def parts(self, collection: str) -> Iterator[tuple[str, Json]]:
        """Each entry of one of the document's lists, with its path."""
        return ((f"{collection}[{i}]", part) for i, part in enumerate(self.document[collection]))

    def blocks(self, block_type: str) -> Iterator[tuple[str, Json]]:
        return (entry for entry in self.parts("pricingBlocks") if entry[1]["type"] == block_type)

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


def as_tokens(formula: PlacedFormula | None) -> list[dict[str, str]]:
    """A formula in its stored form."""
    return tokens_to_json(formula.program.tokens) if formula else []


def is_blank(source: object) -> bool:
    """Whether a formula field says nothing."""
    return not (source.strip() if isinstance(source, str) else source)


def optional_number(part: Json, field: str) -> Decimal | None:
    """A checked number. Stored JSON gives whole ones back as ints, and true counts as 1."""
    return None if part.get(field) is None else Decimal(part[field])
