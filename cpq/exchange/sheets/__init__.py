"""Suppliers' spreadsheets into price tables, and tables back out. Start at `reading.py`.

A file passes through: `formats` (bytes -> sheets), `layout` (-> blocks), `plans` (where each key
is), `entries` (one for each price), `rows` (-> values), and `importing` (-> a project).
"""

from cpq.exchange.sheets.exporting import MEDIA_TYPES, export_table
from cpq.exchange.sheets.importing import Imported, import_table
from cpq.exchange.sheets.new_table import import_new_table

__all__ = ["MEDIA_TYPES", "Imported", "export_table", "import_new_table", "import_table"]
