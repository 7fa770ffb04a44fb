"""Imports and exports other formats: spreadsheets and Pricing2Yaml."""
