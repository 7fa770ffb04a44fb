"""Opens a file as a project. Its content tells whether it is a document or Pricing2Yaml."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from cpq import exact_json
from cpq.document.document_file import DocumentFile, read_path, unwrapped
from cpq.document.gc_pause import gc_paused
from cpq.document.project import Project, read_document
from cpq.errors import Fault
from cpq.exact_json import UnreadableError
from cpq.exchange.pricing2yaml.context import ImportContext
from cpq.exchange.pricing2yaml.importer import to_project
from cpq.exchange.pricing2yaml.layout import is_pricing
from cpq.exchange.pricing2yaml.yaml_reader import decode, read_yaml

_DOCUMENT_KEYS = {"formatVersion", "name", "optionBlocks", "pricingBlocks"}


@dataclass(frozen=True, slots=True)
class Opened:
    project: Project
    warnings: tuple[Fault, ...] = ()


def open_file(path: str | PathLike[str]) -> Opened:
    return read_file(read_path(Path(path)))


@gc_paused()
def read_file(file: DocumentFile | bytes) -> Opened:
    """Read a file's bytes as a project. A faulty one raises CpqError."""
    file = file if isinstance(file, DocumentFile) else DocumentFile(file)
    text, code_page = decode(file.data)
    if not text.strip():
        raise UnreadableError("The file is empty.")
    try:
        saved = file.decode()
    except UnreadableError as not_json:
        looks_like_json = text.lstrip().startswith(("{", "["))
        if looks_like_json and "saasName" not in text:
            raise not_json from None
    else:
        if not is_pricing(saved) or ("saasName" not in saved and _DOCUMENT_KEYS & saved.keys()):
            return Opened(read_document(unwrapped(saved)))
        text = exact_json.encode(saved).decode()  # without the escapes that YAML lacks
    content = read_yaml(text)
    if not isinstance(content, dict) or not is_pricing(content):
        raise UnreadableError(
            "This is neither a project document, which is JSON, nor a Pricing2Yaml file, "
            "which has saasName, plans or addOns."
        )
    context = ImportContext()
    if code_page:
        message = f"Its code page was taken to be {code_page}. If it is garbled, save it as UTF-8."
        context.warn("encoding", "", message)
    return Opened(to_project(context, content), tuple(context.warnings))
