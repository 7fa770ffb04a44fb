"""Amounts: rounding, tax, billing periods and formatting."""
