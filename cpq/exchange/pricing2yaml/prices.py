"""Imports one price: a number, an expression over the file's variables, or a label."""

import re
from dataclasses import dataclass
from decimal import Decimal

from cpq.document.schemas.project import MAX_BLOCKS
from cpq.errors import listed, quoted
from cpq.exchange.pricing2yaml.context import MAX_NAME, ImportContext, as_flag, is_number, is_unset
from cpq.exchange.pricing2yaml.names import Keys
from cpq.formula import Formula, FormulaError
from cpq.formula.lexer import KEY, tokenize
from cpq.formula.operations import Form
from cpq.formula.parser import parse
from cpq.formula.tokens import CONSTANTS, TokenType
from cpq.formula.tree import Node, Tree
from cpq.pricing.outcomes import ON_REQUEST_LABEL

JAVASCRIPT = {
    "Math.max": "MAX", "Math.min": "MIN", "Math.abs": "ABS", "Math.sqrt": "SQRT",
    "Math.pow": "POWER", "Math.round": "ROUND", "Math.ceil": "CEIL", "Math.floor": "FLOOR",
    "**": "^", "===": "==", "!==": "!=",
}  # fmt: skip

_JAVASCRIPT = re.compile("|".join(map(re.escape, JAVASCRIPT)))
_VARIABLE = re.compile(f"#({KEY})")
_NAME = re.compile(rf"#({KEY})|(?<![\w.])({KEY})(?!\s*\()")
_CUT_SHORT = re.compile(r"[\d)#].*\s[-+*/%^?:]$", re.DOTALL)
_RANGE = re.compile(r"[\d.]+[-–][\d.]+|[\d.]+ – [\d.]+")
_LOOKS_PRICED = re.compile(r"\W*\d|\w+\W*\d[\d.,]*\W*$|\w+\s*[*+]\s*\w")
_LOOKS_FREE = re.compile(
    r"\b(free|included|no (charge|cost)|zero|gratis|gratuite?|gratuito|kostenlos|inklusive)\b", re.I
)
_NO_AMOUNT = re.compile(r"[+-]?\.(inf|nan)|true|false", re.I)


@dataclass(frozen=True, slots=True)
class Expression:
    text: str
    """In our language."""
    value: Decimal


Price = Decimal | Expression | str


@dataclass(frozen=True, slots=True)
class Constant:
    key: str
    value: Decimal | bool


class _UnsupportedError(Exception):
    pass


class PriceReader:
    def __init__(
        self,
        context: ImportContext,
        variables: object,
        keys: Keys,
        *,
        syntax: str,
        is_fragment: bool,
    ) -> None:
        self._context = context
        self._is_javascript = syntax >= "3"
        self._declared = context.named(variables, "variables", MAX_BLOCKS)
        self._lacks_variables = is_fragment and not self._declared
        self.constants: dict[str, Constant] = {}
        for name, written in self._declared.items():
            path = f"variables.{name}"
            value = context.number(written, path) if is_number(written) else as_flag(written)
            if value is None:
                context.warn("left-out", path, "Only numbers, true and false are kept.")
            else:
                self.constants[name] = Constant(keys.new(name), value)

    def read(self, written: object, path: str) -> Price | None:
        """None where nothing is written. A faulty price is refused, and reads as on request."""
        if self._is_cut_short(written):
            self._context.refuse(
                path,
                f"YAML takes an unquoted # for the start of a comment, and so reads only "
                f'{quoted(written)}. Put the expression in quotes, as in "5 * #x".',
                "unquoted-expression",
            )
            return ON_REQUEST_LABEL
        if is_unset(written):
            return None
        if not isinstance(written, str) or _NO_AMOUNT.fullmatch(written):
            self._context.refuse(path, "A price is a number, an expression or a label.")
            return ON_REQUEST_LABEL
        price = self._context.number(written, path) if is_number(written) else None
        read = self._read_text(" ".join(written.split()), path) if price is None else price
        amount = read.value if isinstance(read, Expression) else read
        if isinstance(amount, Decimal) and amount < 0:
            self._context.refuse(path, f"A price cannot be below zero, and this is {amount}.")
        return read

    def _is_cut_short(self, written: object) -> bool:
        if not isinstance(written, str) or is_number(written):
            return False
        lost = getattr(written, "lost_name", None)
        is_unfinished = lost and (not written or written[-1] in "+-*/%^?:(,<>=&|")
        return bool(lost in self._declared or is_unfinished or _CUT_SHORT.match(written))

    def _read_text(self, text: str, path: str) -> Price:
        names = _VARIABLE.findall(text)
        if names and self._lacks_variables:
            message = (
                f"{quoted(text)} needs {listed(dict.fromkeys(names))}, and this fragment declares "
                "no variables. It is priced on request."
            )
            self._context.warn("no-price", path, message)
            return ON_REQUEST_LABEL
        try:
            return self._expression(text, path)
        except (FormulaError, _UnsupportedError) as error:
            if names or self._is_meant_as_expression(text):
                message = f"The expression {quoted(text)} cannot be used. {error}"
                self._context.refuse(path, message, "unsupported-expression")
            elif _LOOKS_PRICED.match(text[:MAX_NAME]):
                message = (
                    f"{quoted(text)} is neither a plain number nor an expression over declared "
                    "variables, so it is shown as a label and priced on request."
                )
                self._context.warn("label", path, message)
            elif _LOOKS_FREE.search(text):
                message = f"{quoted(text)} is a label, and so priced on request. Write 0 for free."
                self._context.warn("label", path, message)
        return self._context.text("".join(filter(str.isprintable, text)), path) or ON_REQUEST_LABEL

    def _is_meant_as_expression(self, text: str) -> bool:
        names = [name for _, name in _NAME.findall(_translated(text))]
        return bool(names) and all(name in self._declared for name in names)

    def _expression(self, text: str, path: str) -> Expression:
        if _RANGE.fullmatch(text):
            raise _UnsupportedError
        if self._is_javascript and "^" in text:
            raise _UnsupportedError("In JavaScript ^ is not a power. Write **.")
        ours = _NAME.sub(self._key, _translated(text))
        _check_meaning(ours)
        values = {constant.key: constant.value for constant in self.constants.values()}
        formula = Formula(ours)
        expression = Expression(ours, formula.evaluate(values))
        if not formula.names:
            self._context.warn("computed", path, f"{quoted(text)} was read as {expression.value}.")
        return expression

    def _key(self, found: re.Match[str]) -> str:
        name = found[1] or found[2]
        if name in self.constants:
            return self.constants[name].key
        if name in self._declared:
            raise _UnsupportedError(f"The variable {quoted(name)} is not a number, true or false.")
        if found[2] in CONSTANTS:
            return name
        hint = self._context.hint(name, self._declared)
        raise _UnsupportedError(f"There is no variable {quoted(name)}.{hint}")


def _translated(text: str) -> str:
    return _JAVASCRIPT.sub(lambda found: JAVASCRIPT[found[0]], text)


def _check_meaning(text: str) -> None:
    """Refuse what parses in our language, but would mean something else there."""
    tokens = tokenize(text)
    if any(
        token.type in (TokenType.STRING, TokenType.MENTION, TokenType.BLOCK) for token in tokens
    ):
        raise _UnsupportedError("Text cannot be computed with.")
    if misuses_logic(parse(tokens)):
        raise _UnsupportedError("&& and || can only join conditions. Write condition ? a : b.")


def misuses_logic(tree: Tree) -> bool:
    """Whether && or || gives a value: that is 1 or 0 here, but an operand in JavaScript."""
    forms = {node: node.operation.form for node in tree.nodes if node.operation}
    conditions: set[Node] = set()
    for node, form in forms.items():
        if form in (Form.ALL, Form.ANY) or node.token.value == "!":
            conditions.update(node.arguments)
        elif form is Form.BRANCH:
            conditions.add(node.arguments[0])
    return any(node.token.value in ("&&", "||") and node not in conditions for node in forms)
