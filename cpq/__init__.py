"""Configure, price, quote. As a library it needs no server and no database."""

from cpq.document.project import Project, load
from cpq.errors import CpqError, Fault, InvalidInputError
from cpq.formula import Formula, FormulaError
from cpq.pricing.explain.breakdown import Adjustment
from cpq.pricing.money.amounts import Amounts
from cpq.pricing.result import ConfigurationError, Price

__version__ = "0.2.0"

__all__ = [
    "Adjustment",
    "Amounts",
    "ConfigurationError",
    "CpqError",
    "Fault",
    "Formula",
    "FormulaError",
    "InvalidInputError",
    "Price",
    "Project",
    "load",
]
