"""`Project` and `load`: a document with its compiled model, as the Python API gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from cpq.document.compiler import compile_document
from cpq.document.document_file import read_path, unwrapped
from cpq.document.normalize import normalize
from cpq.document.schemas.project import Document
from cpq.pricing.model.model import Model
from cpq.pricing.result import Price
from cpq.storefront.list_note import calculate_with_note


@dataclass(frozen=True, slots=True)
class Project:
    """One product: its document, and the model that prices it."""

    document: Document = field(repr=False)
    """In its stored form: every id filled in, and formulas as tokens."""
    model: Model = field(repr=False)

    def calculate(
        self,
        selections: Mapping[str, object] | None = None,
        variables: Mapping[str, object] | None = None,
        *,
        locale: str | None = None,
        tax_region: str | None = None,
        billing_period: str | None = None,
        prices: Mapping[str, object] | None = None,
        strict: bool = False,
    ) -> Price:
        """Price a configuration, or raise ConfigurationError with all that is wrong with it."""
        body = {
            "selections": selections,
            "variables": variables,
            "locale": locale,
            "taxRegion": tax_region,
            "billingPeriod": billing_period,
            "prices": prices,
            "strict": strict,
        }
        return calculate_with_note(self.model, body)

    def __repr__(self) -> str:
        return f"<Project {self.model.id!r}: {self.model.name}>"


def load(source: Mapping[str, object] | str | PathLike[str]) -> Project:
    """Read a project document, or the JSON file at a path. A faulty one raises CpqError."""
    if isinstance(source, Mapping):
        return read_document(source)
    return read_document(unwrapped(read_path(Path(source)).decode()))


def read_document(data: object) -> Project:
    """Check and compile JSON, or raise InvalidInputError with every fault found."""
    return Project(*compile_document(normalize(data)))
