"""Pricing2Yaml, the format for SaaS pricings, syntax 1.0 to 3.1.

bytes --yaml_reader--> content --layout, offers, billing--> plans and add-ons --importer--> project
project --exporter, conformance--> content --yaml_writer--> text
"""
