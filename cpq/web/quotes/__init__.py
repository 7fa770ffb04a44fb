"""Quotes: making and changing them, and showing them as JSON, a page and a PDF."""
