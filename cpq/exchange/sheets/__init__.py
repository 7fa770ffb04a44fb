"""Imports suppliers' spreadsheets into price tables, and exports tables.

Start at `read_file` in `reading.py`, which takes a file through four stages:

1. Reading files: `formats` turns bytes into sheets of `cells`.
2. Finding layouts: `layout` finds the `blocks` (lists and grids) by their `headers`, and `plans`
   says where each has its keys (`sources`, `grid_sizes`, `joined_sizes`, `titles`), its prices
   (`price_columns`) and their units (`qualifiers`). `entries` then lists each price as written,
   and `terms` asks about the notes on them (`price_notes`).
3. Reading values: `choices`, `sizes` and `prices` read the entries, with `bands`, `amounts` and
   `numerals` for one cell, and `marks` and `size_units` for what only the whole file can tell.
4. Building rows: `tiers` and `breaks` give each band its number, and `rows` joins it all.

`importing` puts the rows into a project and reports the `changes`; `new_table` first makes the
table. Every stage reads for a `target`, and asks, warns and refuses through one `context`. The
vocabulary is in `words` and `units`.
"""

from cpq.exchange.sheets.exporting import MEDIA_TYPES, export_table
from cpq.exchange.sheets.importing import Imported, import_table
from cpq.exchange.sheets.new_table import import_new_table

__all__ = ["MEDIA_TYPES", "Imported", "export_table", "import_new_table", "import_table"]
