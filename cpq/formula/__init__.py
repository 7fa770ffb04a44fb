"""The formula language: lexer, parser and compiler. It knows nothing of prices.

text --lexer--> tokens --parser--> tree --binder--> tree with symbols --compiler--> closures
"""

from cpq.formula.errors import FormulaError
from cpq.formula.standalone import Formula

__all__ = ["Formula", "FormulaError"]
