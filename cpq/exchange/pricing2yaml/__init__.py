"""Imports and exports Pricing2Yaml, a YAML format for SaaS pricings, syntax 1.0 to 3.1.

Start at `importer.py` for one direction, and at `exporter.py` for the other.
"""
