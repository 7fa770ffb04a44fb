"""Parses tokens into a tree, by Dijkstra's shunting-yard algorithm."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cpq.errors import closest, quoted
from cpq.formula.errors import FormulaError
from cpq.formula.functions import FUNCTIONS, Function
from cpq.formula.operations import Operation
from cpq.formula.operators import CONDITIONAL, INFIX, PREFIX, Operator
from cpq.formula.tokens import Token, TokenType, ends_value
from cpq.formula.tree import Node, Tree

MAX_BRACKET_DEPTH = 100


@dataclass(slots=True)
class _Waiting:
    """An operator that waits for its right side."""

    index: int
    operator: Operator


@dataclass(slots=True)
class _Bracket:
    index: int
    function: Function | None
    operands_before: int


@dataclass(slots=True)
class _Question:
    """A "?" that waits for its ":"."""

    index: int


def parse(tokens: Sequence[Token]) -> Tree:
    if not tokens:
        raise FormulaError("empty", "The formula is empty.")
    return _ShuntingYard(tokens).run()


class _ShuntingYard:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens = tokens
        self.siding: list[_Waiting | _Bracket | _Question] = []
        self.operands: list[Node] = []
        self.depth = 0
        self.tree = Tree([], {})

    def run(self) -> Tree:
        for index, token in enumerate(self.tokens):
            if ends_value(self.before(index)):
                self.after_value(index, token)
            else:
                self.before_value(index, token)
        last = len(self.tokens) - 1
        if not ends_value(self.tokens[last]):
            message = f"The formula ends after {self.show(last)}. Add a value, or remove it."
            raise self.error("missing-value", message, last)
        if bracket := self.innermost_bracket():
            message = 'This bracket is never closed. Add a ")".'
            raise self.error("unclosed-bracket", message, bracket.index)
        return self.tree

    def before_value(self, index: int, token: Token) -> None:
        if ends_value(token) and token.type is not TokenType.PAREN:
            self.emit(index, None, 0)
        elif token.type is TokenType.FUNCTION:
            self.check_call(index, token)
        elif token.type is TokenType.OPERATOR and token.value in PREFIX:
            self.siding.append(_Waiting(index, PREFIX[token.value]))
        elif token.value == "(":
            self.open_bracket(index)
        elif token.value == ")" and (self.closes_empty_call(index) or not self.depth):
            self.close_bracket(index)
        else:
            message = f"A value is missing before {self.show(index)}. Add a block or a number."
            raise self.error("missing-value", message, index)

    def after_value(self, index: int, token: Token) -> None:
        if token.type is TokenType.OPERATOR and token.value != "!":
            self.infix(index, token.value)
        elif token.type is TokenType.PAREN and token.value == ")":
            self.close_bracket(index)
        elif token.type is TokenType.COMMA:
            bracket = self.innermost_bracket()
            if not bracket or not bracket.function:
                message = "A comma only separates a function's arguments. Write decimals as 2.5."
                raise self.error("unexpected-comma", message, index)
            if self.splits_a_number(index):
                message = "This comma splits a number in two. Write 1000 or 2.05, with no comma."
                raise self.error("unexpected-comma", message, index)
        else:
            message = f"An operator is missing before {self.show(index)}. Add one, such as + or *."
            raise self.error("missing-operator", message, index)

    def infix(self, index: int, symbol: str) -> None:
        if symbol == ":":
            self.release(0)
            question = self.siding.pop() if self.siding else None
            if not isinstance(question, _Question):
                raise self.error("unexpected-colon", 'This ":" has no "?" before it.', index)
            self.siding.append(_Waiting(question.index, CONDITIONAL))
            return
        if symbol == "%" and self.reads_as_percent(index):
            message = "% is the remainder of a division, not percent. For 10% of x, write x * 0.1."
            raise self.error("percent-sign", message, index)
        operator = CONDITIONAL if symbol == "?" else INFIX[symbol]
        self.release(operator.precedence + operator.groups_right)
        self.siding.append(_Question(index) if symbol == "?" else _Waiting(index, operator))

    def splits_a_number(self, index: int) -> bool:
        """Whether this comma is a thousands mark, as in `MAX(x, 1,000)`."""
        before, *_, after = self.tokens[index - 1 : index + 2]
        is_between_numbers = before.type is after.type is TokenType.NUMBER
        return is_between_numbers and after.space == "" and bool(re.match(r"0\d", after.value))

    def reads_as_percent(self, index: int) -> bool:
        """Whether this % is meant as percent, as in `10% * x` or `10% + 3`."""
        following = self.tokens[index + 1 : index + 3]
        if not following or following[0].type is TokenType.COMMA:
            return True
        if following[0].type not in (TokenType.OPERATOR, TokenType.PAREN):
            return False
        if following[0].value in ("+", "-"):
            is_spaced_as_infix = following[0].space is None and bool(following[-1].space)
            return self.tokens[index].space == "" and is_spaced_as_infix
        return following[0].value not in ("(", "!")

    def check_call(self, index: int, token: Token) -> None:
        if token.value not in FUNCTIONS:
            message = f"There is no function {quoted(token.spelling or token.value)}."
            near = closest(token.value, FUNCTIONS)
            if not near:
                message += " To multiply, put * before the bracket."
            raise FormulaError("unknown-function", message, index, token.position, near)
        following = [(after.type, after.value) for after in self.tokens[index + 1 : index + 2]]
        if following != [(TokenType.PAREN, "(")]:
            message = f"{token.value} needs brackets: {FUNCTIONS[token.value].signature}."
            raise self.error("missing-bracket", message, index)

    def open_bracket(self, index: int) -> None:
        self.depth += 1
        if self.depth > MAX_BRACKET_DEPTH:
            message = f"Brackets may be nested {MAX_BRACKET_DEPTH} levels deep at most."
            raise self.error("too-deep", message, index)
        before = self.before(index)
        is_call = before and before.type is TokenType.FUNCTION
        function = FUNCTIONS[before.value] if before and is_call else None
        self.siding.append(_Bracket(index, function, len(self.operands)))

    def closes_empty_call(self, index: int) -> bool:
        top = self.siding[-1] if self.siding else None
        return isinstance(top, _Bracket) and top.index == index - 1 and top.function is not None

    def close_bracket(self, index: int) -> None:
        bracket = self.innermost_bracket() if self.depth else None
        if not bracket:
            message = 'This bracket was never opened. Remove it, or add a "(".'
            raise self.error("unopened-bracket", message, index)
        self.siding.pop()
        self.depth -= 1
        if function := bracket.function:
            count = len(self.operands) - bracket.operands_before
            if not function.accepts(count):
                given = "1 argument" if count == 1 else f"{count} arguments"
                message = f"{function.name} cannot take {given}. Write {function.signature}."
                raise self.error("argument-count", message, bracket.index - 1)
            self.emit(bracket.index - 1, function, count)
        self.tree.brackets[bracket.index] = self.operands[-1]

    def innermost_bracket(self) -> _Bracket | None:
        """Finish everything that began since the last open bracket."""
        self.release(0)
        top = self.siding[-1] if self.siding else None
        if isinstance(top, _Question):
            message = 'This "?" has no ":". Write condition ? value : other value.'
            raise self.error("missing-colon", message, top.index)
        return top if isinstance(top, _Bracket) else None

    def release(self, precedence: int) -> None:
        """Apply the waiting operators that bind at least this tightly."""
        while self.siding:
            top = self.siding[-1]
            if not isinstance(top, _Waiting) or top.operator.precedence < precedence:
                return
            self.siding.pop()
            self.emit(top.index, top.operator, top.operator.operands)

    def emit(self, index: int, operation: Operation | None, argument_count: int) -> None:
        first = len(self.operands) - argument_count
        node = Node(index, self.tokens[index], operation, tuple(self.operands[first:]))
        self.operands[first:] = [node]
        self.tree.nodes.append(node)

    def before(self, index: int) -> Token | None:
        return self.tokens[index - 1] if index else None

    def show(self, index: int) -> str:
        token = self.tokens[index]
        return "this block" if token.type is TokenType.BLOCK else quoted(token.value)

    def error(self, code: str, message: str, index: int) -> FormulaError:
        return FormulaError(code, message, index, self.tokens[index].position)
