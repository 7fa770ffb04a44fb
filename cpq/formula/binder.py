"""Gives each reference in a tree its symbol, and refuses text and options used as numbers."""

from decimal import Decimal

from cpq.errors import closest, quoted
from cpq.formula import arithmetic
from cpq.formula.errors import FormulaError
from cpq.formula.names import mention
from cpq.formula.numbers import NumberError, read_number
from cpq.formula.operations import Form
from cpq.formula.scope import Kind, Scope, Symbol
from cpq.formula.tokens import CONSTANTS, TokenType, quote
from cpq.formula.tree import Node, Tree


def bind(tree: Tree, scope: Scope) -> None:
    """Set `symbol` on every reference, and swap its token for the one to store."""
    for node in tree.root.walk(_number_arguments):
        if node.operation is None:
            _bind_number(node, scope)
        elif comparison := text_comparison(node):
            _bind_comparison(*comparison, scope)
        elif node.operation.form is Form.OPTION:
            _bind_option_call(node, scope)
        elif takes_candidates(node):
            _bind_candidates(node, scope)
    for node in tree.nodes:
        if node.operation and node.operation.name in ("SEGMENT", "TIER"):
            _check_written_breaks(node)


def text_comparison(node: Node) -> tuple[Node, Node] | None:
    """The option and the text of `@Wood == "oak"`, in that order."""
    if not node.operation or node.operation.name not in ("==", "!="):
        return None
    left, right = node.arguments
    if right.token.type is TokenType.STRING:
        return left, right
    return (right, left) if left.token.type is TokenType.STRING else None


def takes_candidates(node: Node) -> bool:
    if node.operation and node.operation.name == "AVG":
        return len(node.arguments) == 1 and _is_reference(node.arguments[0])
    return node.operation is not None and node.operation.form is Form.CANDIDATES


def written_number(node: Node) -> Decimal:
    if node.token.type is TokenType.NAME:
        return arithmetic.truth(node.token.value == "true")
    try:
        return read_number(node.token.value)
    except NumberError as error:
        raise node.error("number-out-of-range", str(error)) from None


def _number_arguments(node: Node) -> tuple[Node, ...]:
    takes_option = node.operation and node.operation.form is Form.OPTION
    return () if takes_option or takes_candidates(node) or text_comparison(node) else node.arguments


def _is_reference(node: Node) -> bool:
    if node.token.type is TokenType.NAME:
        return node.token.value not in CONSTANTS
    return node.token.type in (TokenType.BLOCK, TokenType.MENTION)


def _look_up(node: Node, wanted: Kind, scope: Scope) -> Symbol:
    try:
        node.symbol, node.token = scope.bind(node.token, wanted)
    except FormulaError as error:
        raise error.at(node.index, node.token.position) from None
    return node.symbol


def _bind_number(node: Node, scope: Scope) -> None:
    if node.token.type is TokenType.STRING:
        raise _text_as_number(node)
    if _is_reference(node) and (symbol := _look_up(node, Kind.NUMBER, scope)).kind.is_option:
        message = f"{quoted(symbol.name)} is an option, not a number. Write {_usage(symbol)}."
        raise node.error("option-as-number", message)


def _text_as_number(node: Node) -> FormulaError:
    message = (
        f"{quoted(node.token.value)} is text, not a number. "
        'Text can only be compared with an option on its own, as in 5 + (@Wood == "oak").'
    )
    return node.error("text-as-number", message)


def _usage(option: Symbol) -> str:
    name, value = mention(option.name), quote(next(iter(option.offers or ()), "value"))
    if option.kind is Kind.TEXT:
        return f"LEN({name})"
    return f"{name} == {value}" if option.kind is Kind.ONE_CHOICE else f"HAS({name}, {value})"


def _bind_comparison(option: Node, text: Node, scope: Scope) -> None:
    symbol = _look_up(option, Kind.ONE_CHOICE, scope) if _is_reference(option) else None
    if not symbol or not symbol.kind.is_option:
        raise _text_as_number(text)
    if symbol.kind is Kind.MANY_CHOICES:
        message = f"{quoted(symbol.name)} can hold several choices. Write {_usage(symbol)}."
        raise option.error("wrong-option-type", message)
    _check_offered(text, symbol)


def _bind_option_call(call: Node, scope: Scope) -> None:
    name, (option, *values) = call.token.value, call.arguments
    wanted = Kind.TEXT if name == "LEN" else Kind.MANY_CHOICES
    symbol = _look_up(option, wanted, scope) if _is_reference(option) else None
    if not symbol or not symbol.kind.is_option:
        raise option.error("option-expected", f"The first argument of {name} must be an option.")
    if (symbol.kind is Kind.TEXT) != (wanted is Kind.TEXT):
        message = f"{name} does not work on {quoted(symbol.name)}. Write {_usage(symbol)}."
        raise option.error("wrong-option-type", message)
    for value in values:
        if value.token.type is not TokenType.STRING:
            message = f"{name} needs one of the option's values here, in quotes."
            raise value.error("text-expected", message)
        _check_offered(value, symbol)


def _check_offered(text: Node, option: Symbol) -> None:
    if option.offers is not None and text.token.value not in option.offers:
        near = closest(text.token.value, option.offers)
        message = f"{quoted(option.name)} has no value {quoted(text.token.value)}."
        raise text.error("unknown-value", message, near and quote(near))


def _bind_candidates(call: Node, scope: Scope) -> None:
    (code,) = call.arguments
    kind = _look_up(code, Kind.CANDIDATES, scope).kind if _is_reference(code) else None
    if call.token.value == "AVG" and kind is not Kind.CANDIDATES:
        _bind_number(code, scope)
    elif kind is not Kind.CANDIDATES:
        message = f"{call.token.value} needs a price code. For other values, use MIN or MAX."
        raise code.error("code-expected", message)


def _check_written_breaks(call: Node) -> None:
    breaks = [node for node in call.arguments[2::2] if node.token.type is TokenType.NUMBER]
    try:
        arithmetic.check_breaks([written_number(node) for node in breaks])
    except arithmetic.UndefinedError as error:
        raise call.error("invalid-argument", str(error)) from None
